//! Makes a picture of a page's samples, whatever their depth and meaning.

use image::DynamicImage;

use super::layout::Layout;
use super::raster::{self, Faults, mask};
use super::{Tiff, tags};
use crate::input::ifd::Directory;
use crate::input::{Error, guard, samples};

pub fn picture(
    file: &mut Tiff,
    directory: &Directory,
    layout: &Layout,
) -> Result<(DynamicImage, Faults), Error> {
    let colours = match layout.photometric {
        tags::INDEXED => return indexed(file, directory, layout),
        tags::RGB if layout.channels >= 3 => 3,
        tags::INKS if layout.channels >= 4 => 4,
        tags::YCBCR
            if !layout.is_planar
                && layout.channels > 1
                && file.numbers(directory, tags::SUBSAMPLING)? != [1, 1] =>
        {
            return Err(Error::unsupported("TIFF with subsampled YCbCr and no JPEG"));
        }
        // YCbCr, Lab and further bands all begin with the brightness.
        ..=10 => 1,
        other if tags::CAMERA_RAW.contains(&other) => {
            return Err(Error::unsupported("a camera's raw file"));
        }
        other => {
            return Err(Error::unsupported(format_args!(
                "TIFF with colours of type {other}"
            )));
        }
    };
    let has_alpha = (layout.photometric <= tags::RGB || colours == 4)
        && layout.channels == colours + 1
        && file.number(directory, tags::EXTRA_CHANNELS)? != Some(0);
    let (size, kept) = (
        (layout.width, layout.height),
        colours + usize::from(has_alpha),
    );
    let is_negative =
        colours == 1 && matches!(layout.photometric, tags::WHITE_IS_ZERO | tags::INKS);

    let is_unsigned = !matches!(layout.format, tags::SIGNED | tags::FLOAT);
    let (mut bytes, faults) = if is_unsigned && layout.bits <= 8 {
        let step = (255 / mask(layout.bits)) as u8;
        raster::gather(file, layout, kept, |value| value as u8 * step)?
    } else {
        let (mut deep, faults) = deep_samples(file, layout, kept)?;
        if colours < 4 {
            deep.iter_mut()
                .step_by(kept)
                .filter(|_| is_negative)
                .for_each(|sample| *sample = !*sample);
            return Ok((samples::picture_16(size, kept, deep)?, faults));
        }
        guard::check_memory(deep.len() as u64)?;
        (
            Vec::from_iter(deep.iter().map(|sample| (sample >> 8) as u8)),
            faults,
        )
    };
    if is_negative {
        bytes
            .iter_mut()
            .step_by(kept)
            .for_each(|sample| *sample = !*sample);
    }
    let picture = match colours {
        4 => samples::picture_of_inks(size, kept, bytes),
        _ => samples::picture_8(size, kept, bytes),
    };
    Ok((picture?, faults))
}

fn deep_samples(
    file: &mut Tiff,
    layout: &Layout,
    kept: usize,
) -> Result<(Vec<u16>, Faults), Error> {
    let bits = layout.bits;
    let number: fn(u64, usize) -> f32 = match (layout.format, bits) {
        (tags::FLOAT, 16) => |value, _| half::f16::from_bits(value as u16).to_f32(),
        (tags::FLOAT, 32) => |value, _| f32::from_bits(value as u32),
        (tags::FLOAT, 64) => |value, _| f64::from_bits(value) as f32,
        (tags::FLOAT, _) => {
            return Err(Error::unsupported(format_args!(
                "TIFF with {bits}-bit floats"
            )));
        }
        (tags::SIGNED, _) => |value, bits| ((value << (64 - bits)) as i64) as f32,
        (_, ..=16) => {
            return raster::gather(file, layout, kept, |value| (value << (16 - bits)) as u16);
        }
        _ => |value, _| value as f32,
    };
    let (numbers, faults) = raster::gather(file, layout, kept, |value| number(value, bits))?;
    // They have no fixed range, so the range that they use is spread over 16 bits.
    let finite = || numbers.iter().copied().filter(|number| number.is_finite());
    let low = finite().fold(f32::MAX, f32::min);
    let gain = f32::from(u16::MAX) / (finite().fold(f32::MIN, f32::max) - low);
    guard::check_memory(2 * numbers.len() as u64)?;
    let deep = numbers.iter().map(|number| ((number - low) * gain) as u16);
    Ok((deep.collect(), faults))
}

fn indexed(
    file: &mut Tiff,
    directory: &Directory,
    layout: &Layout,
) -> Result<(DynamicImage, Faults), Error> {
    // All the reds, then the greens, then the blues. Some programs write them in eight bits.
    let levels = file.numbers(directory, tags::PALETTE)?;
    let shift = if levels.iter().all(|&level| level < 256) {
        0
    } else {
        8
    };
    let count = levels.len() / 3;
    if count == 0 {
        return Err(Error::corrupt("its palette is missing"));
    }
    let (pixels, faults) = raster::gather(file, layout, 1, |index| {
        let index = (index as usize).min(count - 1);
        [0, 1, 2].map(|channel| (levels[channel * count + index] >> shift) as u8)
    })?;
    let picture = samples::picture_8((layout.width, layout.height), 3, pixels.into_flattened())?;
    Ok((picture, faults))
}
