//! What a reader is likely to make of a logo's own darks and lights.

use glam::{Vec2, vec2};
use image::RgbaImage;

use super::fit::{Cover, Placing};
use crate::encode::Code;
use crate::render::{Color, Correction, Style};
use crate::symbol::{Layout, Role, Version};

const PIXELS_A_MODULE: f32 = 3.0;
/// Readers look for an alignment pattern up to two modules from its place; this is in pixels.
const SEARCH: i32 = 6;
/// A match that lies fewer pixels from its place does no harm.
const HARMLESS: i32 = 2;
/// Of a pattern's 25 modules, ZBar lets so many be wrong.
const MISMATCHES: usize = 6;

/// A logo in a symbol of one version.
pub(super) struct Look<'a> {
    style: &'a Style,
    cover: Cover,
    corner: Vec2,
    picture: RgbaImage,
}

impl<'a> Look<'a> {
    pub fn new(placing: Placing<'_>, style: &'a Style) -> Self {
        let (version, extent) = (placing.version, placing.extent());
        let size = (extent * PIXELS_A_MODULE).round().max(Vec2::ONE).as_uvec2();
        Self {
            style,
            cover: placing.cover(),
            corner: (vec2(version.width() as f32, version.height() as f32) - extent) / 2.0,
            picture: placing.logo.resized(size.x, size.y),
        }
    }

    /// The correction that is left in the worst block, where hidden modules may happen to look right.
    pub fn correction_left(&self, code: &Code) -> Option<isize> {
        let is_wrong = |x, y| {
            self.cover.hides(x, y)
                && (self.ink_at(code, centre(x, y)) > 0.5) != code.matrix().is_dark(x, y)
        };
        Correction::after(code.version(), code.level(), is_wrong).map(Correction::left)
    }

    /// Whether a reader that misses a hidden alignment pattern would find a likeness of it nearby,
    /// and bend its grid to that.
    pub fn has_decoy(&self, code: &Code) -> bool {
        let inks = self
            .picture
            .pixels()
            .map(|pixel| self.ink_of(pixel.0.into()));
        // Within a large logo, a reader's threshold follows the logo's own shades.
        let local = inks.sum::<f32>() / self.picture.pixels().len() as f32 + 0.02;
        let mut hidden = self.hidden_patterns(code.version());
        hidden.any(|place| {
            [0.5, local]
                .iter()
                .any(|&cut| self.misleads(code, place, cut))
        })
    }

    /// The centres of the alignment patterns of which the logo hides any part.
    fn hidden_patterns(&self, version: Version) -> impl Iterator<Item = Vec2> {
        let layout = Layout::of(version);
        let places = (2..version.height() - 2)
            .flat_map(move |y| (2..version.width() - 2).map(move |x| (x, y)));
        let hidden = places.filter(move |&(x, y)| {
            let modules = || pattern().map(|(dx, dy, is_dark)| (x + dx - 2, y + dy - 2, is_dark));
            modules().all(|(x, y, is_dark)| layout.role(x, y) == Role::Fixed(is_dark))
                && modules().any(|(x, y, _)| self.cover.hides(x, y))
        });
        hidden.map(|(x, y)| centre(x, y))
    }

    fn misleads(&self, code: &Code, place: Vec2, cut: f32) -> bool {
        let mismatches = |(x, y): (i32, i32)| {
            let corner = place + vec2(x as f32, y as f32) / PIXELS_A_MODULE - 2.0;
            let is_inked = |dx, dy| self.ink_at(code, corner + vec2(dx as f32, dy as f32)) > cut;
            pattern()
                .filter(|&(dx, dy, is_dark)| is_inked(dx, dy) != is_dark)
                .count()
        };
        let to_beat = mismatches((0, 0)).min(MISMATCHES + 1);
        let shifts = (-SEARCH..=SEARCH).flat_map(|y| (-SEARCH..=SEARCH).map(move |x| (x, y)));
        let mut harmful = shifts.filter(|&(x, y)| x.abs().max(y.abs()) >= HARMLESS);
        harmful.any(|shift| mismatches(shift) < to_beat)
    }

    /// How a point of the symbol looks, from 0 for the background to 1 for the foreground.
    fn ink_at(&self, code: &Code, at: Vec2) -> f32 {
        let (x, y) = (at.x as usize, at.y as usize);
        if !self.cover.hides(x, y) {
            return code.matrix().is_dark(x, y).into();
        }
        let pixel = ((at - self.corner) * PIXELS_A_MODULE).floor().as_ivec2();
        let pixel = self
            .picture
            .get_pixel_checked(pixel.x as u32, pixel.y as u32);
        pixel.map_or(0.0, |pixel| self.ink_of(pixel.0.into()))
    }

    fn ink_of(&self, color: Color) -> f32 {
        let [ink, paper] =
            [self.style.foreground, self.style.background].map(|own| own.over(Color::WHITE));
        (color.over(paper).luma() - paper.luma()) / (ink.luma() - paper.luma())
    }
}

fn centre(x: usize, y: usize) -> Vec2 {
    vec2(x as f32, y as f32) + 0.5
}

/// The modules of an alignment pattern from its top left, and whether each is dark.
fn pattern() -> impl Iterator<Item = (usize, usize, bool)> {
    (0..25_usize).map(|index| {
        let (x, y) = (index % 5, index / 5);
        (x, y, x.abs_diff(2).max(y.abs_diff(2)) != 1)
    })
}
