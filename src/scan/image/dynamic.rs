//! The `image` crate's pictures, of any depth, as the scanner and as people see them.

use image::{DynamicImage, Rgb, RgbImage};

use super::alpha;
use super::channels::Picture;
use super::frame::{Frame, PixelFormat};
use super::luma::{GreyPlane, Luma};

/// So many hot or dead pixels do not count towards a picture's range. Any symbol has more of each
/// colour.
const STRAY_PIXELS: usize = 32;

impl Picture for DynamicImage {
    fn brightness<'a>(&'a self, plane: &'a mut GreyPlane) -> Luma<'a> {
        if let Some(frame) = as_frame(self) {
            return frame
                .as_luma()
                .unwrap_or_else(|| frame.draw_brightness(plane));
        }
        plane.resize(self.width() as usize, self.height() as usize);
        let greys = &mut plane.pixels;
        match self {
            Self::ImageLumaA8(pairs) => {
                super::kernels::first_of_two(pairs, greys);
                alpha::flatten(greys, pairs.pixels().map(|pair| pair[1]));
            }
            Self::ImageLuma16(deep) => stretch(deep.iter().copied(), greys),
            _ => {
                let deep = self.to_luma_alpha16();
                stretch(deep.pixels().map(|pair| pair[0]), greys);
                alpha::flatten(greys, deep.pixels().map(|pair| (pair[1] >> 8) as u8));
            }
        }
        plane.luma()
    }

    fn chroma<'a>(&self, plane: &'a mut GreyPlane) -> Option<Luma<'a>> {
        match as_frame(self) {
            Some(frame) => frame.chroma(plane),
            None if self.color().has_color() => Self::from(self.to_rgb8()).chroma(plane),
            None => None,
        }
    }
}

fn as_frame(picture: &DynamicImage) -> Option<Frame<'_>> {
    let format = match picture {
        DynamicImage::ImageLuma8(_) => PixelFormat::Grey,
        DynamicImage::ImageRgb8(_) => PixelFormat::Rgb,
        DynamicImage::ImageRgba8(_) => PixelFormat::Rgba,
        _ => return None,
    };
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    Frame::with_format(
        picture.as_bytes(),
        width,
        height,
        width * format.bytes(),
        format,
    )
    .ok()
}

/// Spreads the range that deep pixels really use over eight bits.
fn stretch(deep: impl Iterator<Item = u16> + Clone, bytes: &mut [u8]) {
    let mut counts = vec![0_usize; 1 << 16];
    deep.clone()
        .for_each(|value| counts[usize::from(value)] += 1);
    let strays_passed = || {
        let mut seen = 0;
        move |&count: &usize| {
            seen += count;
            seen > STRAY_PIXELS
        }
    };
    let (low, high) = match (
        counts.iter().position(strays_passed()),
        counts.iter().rposition(strays_passed()),
    ) {
        (Some(low), Some(high)) if low < high => (low as f32, high as f32),
        _ => (0.0, f32::from(u16::MAX)),
    };
    for (byte, value) in bytes.iter_mut().zip(deep) {
        *byte = ((f32::from(value) - low) * (255.0 / (high - low)) + 0.5) as u8;
    }
}

/// Any picture as opaque 8-bit RGB, on the ground and with the range that the scanner sees.
pub(crate) fn flatten(picture: &DynamicImage) -> RgbImage {
    let color = picture.color();
    let mut flat = picture.to_rgb8();
    if color.bytes_per_pixel() > color.channel_count() {
        stretch(picture.to_rgb16().iter().copied(), &mut flat);
    }
    if color.has_alpha() {
        let pairs = picture.to_luma_alpha8();
        if let Some(ground) = alpha::ground(pairs.pixels().map(|pair| (pair[0], pair[1]))) {
            for (pixel, pair) in flat.pixels_mut().zip(pairs.pixels()) {
                *pixel = Rgb(pixel.0.map(|value| alpha::blend(value, pair[1], ground)));
            }
        }
    }
    flat
}
