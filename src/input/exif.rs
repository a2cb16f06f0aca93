//! How a picture is to be displayed: which way up, and how large.

use std::io::{Cursor, Read, Seek};

use image::DynamicImage;
use image::metadata::Orientation;

use super::ifd::{Directory, Tagged};
use super::{Error, Page, orientation};

const ORIENTATION: u16 = 274;
const RESOLUTIONS: [u16; 2] = [282, 283];
const RESOLUTION_UNIT: u16 = 296;

pub const CENTIMETRES_AN_INCH: f32 = 2.54;

#[derive(Clone, Copy)]
pub struct Display {
    pub orientation: Orientation,
    /// Across and down the picture as it is stored.
    pub resolution: Option<[f32; 2]>,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            orientation: Orientation::NoTransforms,
            resolution: None,
        }
    }
}

impl Display {
    /// What EXIF data says. Whatever is broken in it counts as not said.
    pub fn of_exif(exif: &[u8]) -> Self {
        let exif = exif.strip_prefix(b"Exif\0\0").unwrap_or(exif);
        let read = Tagged::open(Cursor::new(exif)).and_then(|mut file| {
            let directory = file.directory(file.first)?;
            Ok(Self::of_directory(&mut file, &directory))
        });
        read.unwrap_or_default()
    }

    pub fn of_directory(file: &mut Tagged<impl Read + Seek>, directory: &Directory) -> Self {
        let mut number = |tag| file.number(directory, tag).ok().flatten();
        let orientation = number(ORIENTATION)
            .and_then(|code| Orientation::from_exif(code.try_into().ok()?))
            .unwrap_or(Orientation::NoTransforms);
        let units_an_inch = match number(RESOLUTION_UNIT) {
            None | Some(2) => Some(1.0),
            Some(3) => Some(CENTIMETRES_AN_INCH),
            Some(_) => None,
        };
        let [across, down] = RESOLUTIONS.map(|tag| match file.numbers(directory, tag).ok()?[..] {
            [dots, units] => Some(dots as f32 / units as f32 * units_an_inch?),
            _ => None,
        });
        Self {
            orientation,
            resolution: across.map(|across| [across, down.unwrap_or(across)]),
        }
    }

    /// The resolution across the picture as it is displayed.
    pub fn dpi(self) -> Option<f32> {
        let axis = usize::from(orientation::swaps_axes(self.orientation));
        self.resolution.map(|resolution| resolution[axis])
    }

    pub fn page(self, stored: DynamicImage) -> Result<Page, Error> {
        let upright = orientation::apply(stored, self.orientation)?;
        Ok(Page::new(upright).with_dpi(self.dpi()))
    }
}
