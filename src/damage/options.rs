//! The kinds of wear, their limits, and the order in which they are applied.

use glam::Vec2;
use image::{DynamicImage, RgbImage};

use super::chance::Chance;
use super::surface::Surface;
use super::{blur, marks, patches};
use crate::scan::Scanner;
use crate::scan::flatten;

/// Far past the point at which nothing of a code is left.
const MAX_BLUR: f32 = 10.0;
const MAX_SCRATCHES: usize = 1000;

/// Wear to put on a code, to see what it survives.
///
/// All of it follows the symbol's own size and perspective, and the same seed gives the same wear.
///
/// ```
/// use qrmend::{Damage, Encoder, Level, Scanner};
///
/// let clean = Encoder::new().level(Level::H).encode("https://example.org")?.to_image(8);
/// let worn = Damage::new().blot(12.0).seed(7).apply(&clean.into())?;
/// let found = Scanner::new().scan(&worn.into());
/// assert_eq!(found[0].text(), Some("https://example.org"));
/// assert!(found[0].repairs().total() > 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Damage {
    flips: usize,
    blot: f32,
    tear: f32,
    scratches: usize,
    blur: f32,
    defocus: f32,
    motion: f32,
    seed: u64,
}

/// Why [`Damage`] could not be applied.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DamageError {
    /// The picture has no code that can be read.
    #[error("found no readable code to damage; start from a picture that decodes")]
    NoCode,
    /// An amount is negative, too large or not a number.
    #[error("{kind} must be from 0 to {limit}")]
    #[non_exhaustive]
    OutOfRange {
        /// The name of the amount, such as `blot`.
        kind: &'static str,
        /// The most that it may be.
        limit: f32,
    },
    /// More flips were asked for than the code has data modules.
    #[error("this code has only {limit} data modules to flip; ask for fewer")]
    #[non_exhaustive]
    TooManyFlips {
        /// How many it has.
        limit: usize,
    },
}

impl Damage {
    /// No wear yet, and seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns this many different modules of data or parity to the other colour.
    pub fn flip(self, modules: usize) -> Self {
        Self {
            flips: modules,
            ..self
        }
    }

    /// Spills ink near the middle, over this percentage of the symbol on top of any that is torn off.
    pub fn blot(self, percent: f32) -> Self {
        Self {
            blot: percent,
            ..self
        }
    }

    /// Tears off this percentage of the symbol, from the corner opposite its top left.
    pub fn tear(self, percent: f32) -> Self {
        Self {
            tear: percent,
            ..self
        }
    }

    /// Scrapes the ink off along this many lines, at most 1,000, each up to a module wide.
    pub fn scratch(self, lines: usize) -> Self {
        Self {
            scratches: lines,
            ..self
        }
    }

    /// Blurs the whole picture, with a standard deviation of this many modules, at most 10.
    pub fn blur(self, modules: f32) -> Self {
        Self {
            blur: modules,
            ..self
        }
    }

    /// Puts the whole picture out of focus, over a disc with a radius of this many modules, at most 10.
    pub fn defocus(self, modules: f32) -> Self {
        Self {
            defocus: modules,
            ..self
        }
    }

    /// Smears the whole picture along a line of this many modules, at most 20. The seed chooses its
    /// direction.
    pub fn motion(self, modules: f32) -> Self {
        Self {
            motion: modules,
            ..self
        }
    }

    /// Chooses the places and shapes.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// A copy of the picture with every code in it worn.
    ///
    /// # Errors
    ///
    /// If an amount is out of range, or no code in the picture can be read.
    pub fn apply(&self, picture: &DynamicImage) -> Result<RgbImage, DamageError> {
        self.check()?;
        let found = Scanner::new().scan(picture);
        let clean = flatten(picture);
        let surfaces: Vec<Surface> = found
            .iter()
            .filter_map(|f| Surface::new(f, &clean))
            .collect();
        let module_pixels = surfaces.first().ok_or(DamageError::NoCode)?.module_pixels;

        let mut worn = clean;
        let mut seeds = Chance::new(self.seed);
        for surface in &surfaces {
            // A generator each, so that adding one kind of wear leaves the others where they were.
            let [flips, scratches, tear, blot] = [(); 4].map(|()| Chance::new(seeds.next()));
            marks::flip(&mut worn, surface, self.flips, flips)?;
            marks::scratch(&mut worn, surface, self.scratches, scratches);
            let tear = patches::Tear::new(surface, self.tear / 100.0, tear);
            patches::Blot::new(surface, self.blot / 100.0, &tear, blot).paint(&mut worn, surface);
            tear.paint(&mut worn, surface);
        }
        let direction =
            Vec2::from_angle((seeds.next() % 180) as f32 * std::f32::consts::PI / 180.0);
        let worn = blur::defocus(worn, self.defocus * module_pixels);
        let worn = blur::motion(worn, direction * self.motion * module_pixels);
        Ok(blur::blur(worn, self.blur * module_pixels))
    }

    fn check(&self) -> Result<(), DamageError> {
        let amounts = [
            ("blot", self.blot, 100.0),
            ("tear", self.tear, 100.0),
            ("scratch", self.scratches as f32, MAX_SCRATCHES as f32),
            ("blur", self.blur, MAX_BLUR),
            ("defocus", self.defocus, MAX_BLUR),
            ("motion", self.motion, 2.0 * MAX_BLUR),
        ];
        match amounts
            .into_iter()
            .find(|(_, amount, limit)| !(0.0..=*limit).contains(amount))
        {
            Some((kind, _, limit)) => Err(DamageError::OutOfRange { kind, limit }),
            None => Ok(()),
        }
    }
}
