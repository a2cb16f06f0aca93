//! Pictures from the samples that decoders give.

use image::{DynamicImage, ImageBuffer};

use super::{Error, guard};

/// Grey, grey and alpha, RGB or RGBA, by the number of channels.
pub fn picture_8(
    (width, height): (u32, u32),
    channels: usize,
    samples: Vec<u8>,
) -> Result<DynamicImage, Error> {
    let picture = match channels {
        1 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma8),
        2 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA8),
        3 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb8),
        _ => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgba8),
    };
    picture.ok_or(Error::TRUNCATED)
}

/// Like [`picture_8`], for deep samples.
pub fn picture_16(
    (width, height): (u32, u32),
    channels: usize,
    samples: Vec<u16>,
) -> Result<DynamicImage, Error> {
    let picture = match channels {
        1 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma16),
        2 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA16),
        3 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb16),
        _ => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgba16),
    };
    picture.ok_or(Error::TRUNCATED)
}

/// A deep sample from each pair of bytes.
pub fn pairs(bytes: &[u8], sample: impl Fn([u8; 2]) -> u16) -> Result<Vec<u16>, Error> {
    let mut samples = Vec::new();
    guard::reserve(&mut samples, bytes.len() as u64 / 2)?;
    samples.extend(bytes.as_chunks().0.iter().copied().map(sample));
    Ok(samples)
}

/// RGB from cyan, magenta, yellow and black. A fifth channel is alpha.
pub fn picture_of_inks(
    size: (u32, u32),
    channels: usize,
    mut inks: Vec<u8>,
) -> Result<DynamicImage, Error> {
    let (pixels, kept) = (inks.len() / channels, channels - 1);
    for (from, to) in (0..pixels).map(|pixel| (channels * pixel, kept * pixel)) {
        let paper = u16::from(!inks[from + 3]);
        for ink in 0..3 {
            inks[to + ink] = (u16::from(!inks[from + ink]) * paper / 255) as u8;
        }
        if kept == 4 {
            inks[to + 3] = inks[from + 4];
        }
    }
    inks.truncate(kept * pixels);
    picture_8(size, kept, inks)
}
