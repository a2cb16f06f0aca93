//! The canvas on which the frames of a GIF or an animated PNG are painted.

use image::{DynamicImage, Pixel, RgbaImage};

use super::{Error, guard};

/// What becomes of a frame's rectangle once it has been shown.
#[derive(Clone, Copy, PartialEq)]
pub enum Disposal {
    Keep,
    Clear,
    Restore,
}

pub struct Patch {
    pub picture: RgbaImage,
    pub left: u32,
    pub top: u32,
    /// Whether it is laid over what is there, rather than put in its place.
    pub blends: bool,
    pub disposal: Disposal,
}

pub struct Canvas(RgbaImage);

impl Canvas {
    pub fn new((width, height): (u32, u32)) -> Result<Self, Error> {
        let pixels = guard::zeroed(4 * u64::from(width) * u64::from(height))?;
        let picture = RgbaImage::from_raw(width, height, pixels);
        picture.map(Self).ok_or(Error::TRUNCATED)
    }

    /// The frame that this patch makes.
    pub fn show(&mut self, patch: &Patch) -> Result<DynamicImage, Error> {
        guard::check_memory(self.0.len() as u64)?;
        let mut frame = self.0.clone();
        for (x, y, pixel) in patch.picture.enumerate_pixels() {
            let (x, y) = (x.saturating_add(patch.left), y.saturating_add(patch.top));
            let Some(shown) = frame.get_pixel_mut_checked(x, y) else {
                continue;
            };
            if patch.blends {
                shown.blend(pixel);
            } else {
                *shown = *pixel;
            }
            match patch.disposal {
                Disposal::Keep => self.0[(x, y)] = *shown,
                Disposal::Clear => self.0[(x, y)].0 = [0; 4],
                Disposal::Restore => {}
            }
        }
        Ok(frame.into())
    }
}
