//! Will a code that we read scan for other people too?
//!
//! The scanner has said where the symbol is and what it should be. This looks at the picture again
//! as an ordinary reader does, and counts what that gets wrong.

mod finder;
mod flaw;
mod forecast;
mod view;

use glam::{Vec2, vec2};
use image::DynamicImage;

use crate::render::{Correction, finder_centres};
use crate::scan::Found;
use crate::symbol::{Family, Format};
pub use flaw::Flaw;
use view::View;

/// Readers' thresholds take a smaller step from dark to light for noise.
const LEAST_CONTRAST: f32 = 0.2;
/// The symbol contrast of a grade C print in ISO/IEC 15415.
const GOOD_CONTRAST: f32 = 0.395;
/// How far, in modules, another reader's grid may lie from ours, which had more to go by.
const GRID_ERROR: f32 = 0.2;
/// A format word survives this many wrong modules.
const FORMAT_CORRECTION: usize = 3;
/// The share of a ring round the symbol that specks may take while it still counts as clear.
const SPECKS: f32 = 0.1;

/// How a symbol that was read looks to an ordinary reader: one that cuts at a single grey, takes
/// the symbol to be flat, samples each module once, and corrects errors only.
///
/// It is a forecast from one picture, and no ISO/IEC 15415 grade, which takes a calibrated verifier.
///
/// ```
/// use qrmend::{Check, Encoder, Scanner};
///
/// let picture = Encoder::new().encode("hello")?.to_image(4).into();
/// let found = Scanner::new().scan(&picture);
/// let check = Check::new(&picture, &found[0], Some(300.0));
/// assert!(check.passes());
/// assert_eq!(check.quiet_zone(), 4);
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    correction: Correction,
    contrast: f32,
    quiet_zone: usize,
    module_pixels: f32,
    module_millimetres: Option<f32>,
    inverted: bool,
    damaged_finders: usize,
    flaws: Vec<Flaw>,
}

impl Check {
    /// Measures a symbol that was found in `picture`, which has `dpi` pixels an inch if that is known.
    #[must_use]
    pub fn new(picture: &DynamicImage, found: &Found, dpi: Option<f32>) -> Self {
        let (version, level, matrix) = (found.version(), found.level(), found.code().matrix());
        let view = View::new(picture, found);
        let is_wrong = |x, y| view.module(x as isize, y as isize) != Some(matrix.is_dark(x, y));
        let fails_at = |shift: Vec2| {
            let seen = |x, y| view.is_inked(vec2(x as f32, y as f32) + 0.5 + GRID_ERROR * shift);
            let correction = Correction::after(version, level, |x, y| {
                seen(x, y) != Some(matrix.is_dark(x, y))
            });
            correction.is_none_or(|correction| correction.left() < 0)
        };
        let is_fragile = [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y]
            .into_iter()
            .any(fails_at);
        let finders = finder_centres(version).into_iter();
        let dpi = dpi.filter(|dpi| dpi.is_normal() && *dpi > 0.0);
        let mut check = Self {
            correction: Correction::after(version, level, is_wrong).expect("the symbol was read"),
            contrast: view.contrast(),
            quiet_zone: quiet_zone(&view, found),
            module_pixels: view.module_pixels(),
            module_millimetres: dpi.map(|dpi| view.module_pixels() / dpi * 25.4),
            inverted: found.is_inverted(),
            damaged_finders: finders
                .filter(|&centre| !finder::is_sound(&view, centre))
                .count(),
            flaws: Vec::new(),
        };
        let findings = [
            (Flaw::HoldsAnother, found.holds_another),
            (Flaw::Errors, check.correction.left() < 0),
            (
                Flaw::LittleCorrection,
                check.correction.left() >= 0 && !check.correction.is_ample(),
            ),
            (Flaw::Fragile, check.correction.is_ample() && is_fragile),
            (Flaw::Finder, check.damaged_finders > 0),
            (
                Flaw::Format,
                format_errors(found, is_wrong) > FORMAT_CORRECTION,
            ),
            (Flaw::LowContrast, check.contrast < LEAST_CONTRAST),
            (
                Flaw::WeakContrast,
                (LEAST_CONTRAST..GOOD_CONTRAST).contains(&check.contrast),
            ),
            (Flaw::Inverted, check.inverted),
            (Flaw::Mirrored, found.is_mirrored()),
        ];
        let found = findings
            .into_iter()
            .filter_map(|(flaw, holds)| holds.then_some(flaw));
        check.flaws.extend(found);
        check.flaws.extend(Flaw::of_layout(
            version,
            check.quiet_zone,
            [Some(check.module_pixels), check.module_millimetres],
        ));
        check.flaws.sort_by_key(|flaw| !flaw.is_fatal());
        check
    }

    /// Whether ordinary readers should read it: no flaw is fatal.
    pub fn passes(&self) -> bool {
        !self.flaws.iter().any(|flaw| flaw.is_fatal())
    }

    /// What is wrong with it, the fatal flaws first.
    pub fn flaws(&self) -> &[Flaw] {
        &self.flaws
    }

    /// The correction that is left in the worst block.
    pub fn correction(&self) -> Correction {
        self.correction
    }

    /// The step in brightness between a typical dark and a typical light module, from 0 to 1.
    pub fn contrast(&self) -> f32 {
        self.contrast
    }

    /// The clear modules all round the symbol, counted up to 4. The picture's edge ends them.
    pub fn quiet_zone(&self) -> usize {
        self.quiet_zone
    }

    /// A module's size in pixels, along the side of the symbol where it is least.
    pub fn module_pixels(&self) -> f32 {
        self.module_pixels
    }

    /// The same in millimetres, if the resolution is known.
    pub fn module_millimetres(&self) -> Option<f32> {
        self.module_millimetres
    }

    /// Whether it is light on dark.
    pub fn is_inverted(&self) -> bool {
        self.inverted
    }

    /// How many finders do not show their 1:1:3:1:1 across, down and aslant.
    pub fn damaged_finders(&self) -> usize {
        self.damaged_finders
    }
}

fn quiet_zone(view: &View, found: &Found) -> usize {
    let (width, height) = (
        found.version().width() as isize,
        found.version().height() as isize,
    );
    let is_clear = |&ring: &isize| {
        let (right, bottom) = (width - 1 + ring, height - 1 + ring);
        let rows = (-ring..=right).flat_map(|x| [(x, -ring), (x, bottom)]);
        let columns = (1 - ring..bottom).flat_map(|y| [(-ring, y), (right, y)]);
        let ring = Vec::from_iter(rows.chain(columns));
        let marks = ring
            .iter()
            .filter(|&&(x, y)| view.module(x, y) != Some(false));
        marks.count() as f32 <= SPECKS * ring.len() as f32
    };
    (1..=4).take_while(is_clear).count()
}

/// The wrong modules in the better copy of the format word.
fn format_errors(found: &Found, is_wrong: impl Fn(usize, usize) -> bool) -> usize {
    let format = Format {
        version: found.version(),
        level: found.level(),
        mask: found.mask(),
    };
    let wrong = Vec::from_iter(format.modules().map(|(x, y, _)| is_wrong(x, y)));
    let copies = if format.version.family() == Family::Micro {
        1
    } else {
        2
    };
    let errors = wrong
        .chunks(wrong.len() / copies)
        .map(|copy| copy.iter().filter(|&&wrong| wrong).count());
    errors.min().unwrap_or(0)
}
