//! Grey pictures of symbols, warped and spoiled.

use arbitrary::Arbitrary;
use glam::Vec2;
use qrmend::Matrix;
use qrmend::image::{GrayImage, imageops};

use crate::choice::Area;

/// Where and how a symbol is drawn. All zeros is upright, flat and in the middle.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Pose {
    shift: [i8; 2],
    zoom: i8,
    turn: u8,
    shear: i8,
    tilt: [i8; 2],
    wave: i8,
    mirrored: bool,
}

/// −1 to 1, and usually near 0, so that most pictures stay readable.
fn mild(number: i8) -> f32 {
    (f32::from(number) / 128.0).powi(3)
}

impl Pose {
    /// Draws a symbol with a quiet zone. Whatever falls outside the picture is cropped.
    pub fn draw(self, matrix: &Matrix, picture: &mut GrayImage) {
        let symbol = Vec2::new(matrix.width() as f32, matrix.height() as f32);
        let size = Vec2::new(picture.width() as f32, picture.height() as f32);
        let centre = size * (0.5 + 0.6 * Vec2::from(self.shift.map(mild)));
        let pitch = (0.7 * size / symbol).min_element() * 4.0_f32.powf(mild(self.zoom));
        let turn = Vec2::from_angle(f32::from(self.turn) / 256.0 * std::f32::consts::TAU);
        let tilt = 2.0 * Vec2::from(self.tilt.map(mild)) / symbol;
        let is_dark = |pixel: Vec2| {
            let mut at = turn.rotate(pixel - centre) / pitch;
            at /= 1.0 + tilt.dot(at);
            at.x += mild(self.shear) * at.y;
            at.y += 3.0 * mild(self.wave) * (at.x / 5.0).sin();
            at.x *= if self.mirrored { -1.0 } else { 1.0 };
            let inside = at.abs().cmplt(symbol / 2.0 + 2.0).all();
            let module = at + symbol / 2.0;
            inside.then(|| {
                module.min_element() >= 0.0 && matrix.is_dark(module.x as usize, module.y as usize)
            })
        };
        for (x, y, pixel) in picture.enumerate_pixels_mut() {
            let grey = |offset: f32| match is_dark(Vec2::new(x as f32, y as f32) + offset) {
                Some(true) => 0,
                Some(false) => 255,
                None => pixel[0],
            };
            pixel[0] = grey(0.25).midpoint(grey(0.75));
        }
    }
}

/// Something that happens to a picture.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Edit {
    Fill(Area, u8),
    Invert(Area),
    Noise(Area, u8),
    /// Brings each pixel three quarters of the way to a grey.
    Fade(Area, u8),
    Negative,
    Blur(u8),
}

impl Edit {
    pub fn apply(self, picture: &mut GrayImage) {
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let pixels: &mut [u8] = picture;
        let mut change = |area: Area, new: &mut dyn FnMut(u8) -> u8| {
            for position in area.positions(width, height) {
                pixels[position] = new(pixels[position]);
            }
        };
        match self {
            Self::Fill(area, grey) => change(area, &mut |_| grey),
            Self::Invert(area) => change(area, &mut |old| !old),
            Self::Noise(area, strength) => {
                let mut rng = fastrand::Rng::with_seed(strength.into());
                change(area, &mut |old| old ^ rng.u8(..=strength));
            }
            Self::Fade(area, grey) => change(area, &mut |old| old.midpoint(grey).midpoint(grey)),
            Self::Negative => imageops::invert(picture),
            Self::Blur(_) if width.min(height) == 0 => {}
            Self::Blur(amount) => {
                *picture = imageops::fast_blur(picture, 0.5 + f32::from(amount) / 100.0);
            }
        }
    }
}
