//! Pictures for Python, and wearing the codes in them.

use std::io::Cursor;

use pyo3::prelude::*;
use qrmend::image::{DynamicImage, ImageFormat};
use qrmend::{Damage, DamageError};

use crate::array::Array;
use crate::{call, errors};

/// The fields of the dataclass in `_picture.py`.
#[derive(IntoPyObject)]
pub struct Picture {
    width: u32,
    height: u32,
    channels: u8,
    pixels: Vec<u8>,
}

impl From<DynamicImage> for Picture {
    fn from(picture: DynamicImage) -> Self {
        let channels = picture.color().channel_count();
        Self {
            width: picture.width(),
            height: picture.height(),
            channels,
            pixels: match channels {
                1 => picture.into_luma8().into_raw(),
                2 => picture.into_luma_alpha8().into_raw(),
                3 => picture.into_rgb8().into_raw(),
                _ => picture.into_rgba8().into_raw(),
            },
        }
    }
}

/// Works on the pixels of a `Picture`, which was held to the limits when it was loaded.
pub fn with_pixels<T: Send>(
    pixels: &Bound<'_, PyAny>,
    work: impl FnOnce(DynamicImage) -> PyResult<T> + Send,
) -> PyResult<T> {
    let array = Array::new(pixels, false, u64::MAX)?;
    call::detached(pixels.py(), || work(array.picture()?))?
}

#[pyfunction]
pub fn to_png(pixels: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    with_pixels(pixels, |picture| {
        let mut png = Cursor::new(Vec::new());
        let written = picture.write_to(&mut png, ImageFormat::Png);
        written.map_err(errors::of_writing)?;
        Ok(png.into_inner())
    })
}

#[pyfunction]
#[pyo3(signature = (pixels, *, flip, blot, tear, scratch, blur, defocus, motion, seed))]
pub fn damage(
    pixels: &Bound<'_, PyAny>,
    flip: usize,
    blot: f32,
    tear: f32,
    scratch: usize,
    blur: f32,
    defocus: f32,
    motion: f32,
    seed: u64,
) -> PyResult<Picture> {
    let marks = Damage::new().flip(flip).blot(blot).tear(tear);
    let damage = marks.scratch(scratch).seed(seed);
    let damage = damage.blur(blur).defocus(defocus).motion(motion);
    with_pixels(pixels, |picture| match damage.apply(&picture) {
        Ok(worn) => Ok(DynamicImage::from(worn).into()),
        Err(error @ DamageError::NoCode) => Err(errors::of_reading(error)),
        Err(error) => Err(errors::of_argument(error)),
    })
}
