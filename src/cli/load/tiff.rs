//! Every page of a TIFF file.

use qrmend::image::metadata::Orientation;
use qrmend::image::{DynamicImage, ImageBuffer};
use tiff::ColorType;
use tiff::decoder::{ChunkType, Decoder, DecodingResult};
use tiff::tags::Tag;

use super::palette::{Disguised, Palette};
use super::source::Seekable;
use super::{Limits, LoadError, Pictures, fax, orientation, pictures};

/// The bits of `NewSubfileType` that mark a thumbnail or a mask of another page.
const NOT_A_PAGE: u32 = 0b101;

/// Five channels of 32 bits. A file with more asks for memory that its pixels do not account for.
const MAX_BYTES_A_PIXEL: usize = 20;

type Tiff = Decoder<Disguised>;

pub fn pages(file: Seekable, limits: Limits) -> Result<Pictures, LoadError> {
    let mut tiff = Decoder::new(Disguised::new(file))?;
    let mut pages = survey(&mut tiff, limits)?.into_iter();
    // A strip may be as long as the file. The other limits stay: they bound what a tag may claim.
    let mut memory = tiff::decoder::Limits::default();
    memory.intermediate_buffer_size = usize::MAX;
    let mut tiff = tiff.with_limits(memory);
    Ok(pictures(move || {
        let index = pages.next().transpose()?;
        index.map(|index| page(&mut tiff, index)).transpose()
    }))
}

/// Checks every page's header against the limits and lists the pages. A broken header ends the
/// list with its error, so that the pages before it are still read.
fn survey(tiff: &mut Tiff, limits: Limits) -> Result<Vec<Result<usize, LoadError>>, LoadError> {
    let mut pages = Vec::new();
    for index in 0.. {
        limits.check_pages(index as u64 + 1)?;
        let (width, height) = tiff.dimensions()?;
        limits.check_pixels(width, height)?;
        if tiff.get_chunk_type() == ChunkType::Tile {
            let (tile_width, tile_height) = tiff.chunk_dimensions();
            limits.check_pixels(tile_width, tile_height)?;
        }
        let role = tiff.find_tag_unsigned(Tag::NewSubfileType)?.unwrap_or(0u32);
        if index == 0 || role & NOT_A_PAGE == 0 {
            pages.push(Ok(index));
        }
        if !tiff.more_images() {
            break;
        }
        if let Err(error) = tiff.next_image() {
            pages.push(Err(error.into()));
            break;
        }
    }
    Ok(pages)
}

fn page(tiff: &mut Tiff, index: usize) -> Result<DynamicImage, LoadError> {
    tiff.seek_to_image(index)?;
    let turn = tiff.find_tag_unsigned(Tag::Orientation).ok().flatten();
    let turn = turn.and_then(Orientation::from_exif);
    let picture = match fax::page(tiff)? {
        Some(page) => page.into(),
        None => {
            let palette = Palette::take(tiff, index)?;
            sampled_page(tiff, palette)?
        }
    };
    Ok(orientation::apply(
        picture,
        turn.unwrap_or(Orientation::NoTransforms),
    ))
}

fn sampled_page(tiff: &mut Tiff, palette: Option<Palette>) -> Result<DynamicImage, LoadError> {
    let (width, height) = tiff.dimensions()?;
    let colour = tiff.colortype()?;
    let unsupported = || LoadError::Unsupported(format!("TIFF pixels of type {colour:?}"));
    let pixels = width as usize * height as usize;
    let layout = tiff.image_buffer_layout()?;
    if layout.complete_len / pixels > MAX_BYTES_A_PIXEL {
        return Err(unsupported());
    }
    let mut samples = DecodingResult::U8(Vec::new());
    samples.resize_to(&layout, &tiff::decoder::Limits::unlimited())?;
    tiff.read_image_bytes(samples.as_buffer(0).as_bytes_mut())?;
    let planes = layout.planes;
    let (bits, channels) = (colour.bit_depth(), usize::from(colour.num_samples()));

    // One form for every depth, apart from the 8 bits that nearly all files have.
    let deep = match samples {
        DecodingResult::U8(mut samples) if matches!(bits, 1 | 2 | 4 | 8) => {
            if bits < 8 {
                samples = unpack(&samples, bits, width as usize * channels.div_ceil(planes));
            }
            let mut samples = interleave(samples, planes);
            if let Some(palette) = palette {
                return Ok(palette.paint(width, height, &samples, channels).into());
            }
            let step = u8::MAX / (u8::MAX >> (8 - bits));
            samples.iter_mut().for_each(|sample| *sample *= step);
            return assemble_8(width, height, colour, samples).ok_or_else(unsupported);
        }
        DecodingResult::U16(samples) if bits == 16 && palette.is_none() => samples,
        DecodingResult::I16(samples) => stretch(&samples, f64::from),
        DecodingResult::U32(samples) if bits == 32 => stretch(&samples, f64::from),
        DecodingResult::I32(samples) => stretch(&samples, f64::from),
        DecodingResult::F16(samples) => stretch(&samples, f64::from),
        DecodingResult::F32(samples) => stretch(&samples, f64::from),
        DecodingResult::F64(samples) => stretch(&samples, f64::from),
        _ => return Err(unsupported()),
    };
    assemble_16(width, height, colour, interleave(deep, planes)).ok_or_else(unsupported)
}

/// A byte for each sample, from rows of `count` samples of `bits` bits padded to whole bytes.
fn unpack(packed: &[u8], bits: u8, count: usize) -> Vec<u8> {
    let bits = usize::from(bits);
    let rows = packed.chunks_exact((count * bits).div_ceil(8));
    let mut samples = Vec::with_capacity(rows.len() * count);
    for row in rows {
        let starts = (0..count).map(|index| index * bits);
        samples.extend(starts.map(|start| (row[start / 8] << (start % 8)) >> (8 - bits)));
    }
    samples
}

/// Puts each pixel's samples side by side, if they were stored a plane at a time.
fn interleave<T: Copy>(samples: Vec<T>, planes: usize) -> Vec<T> {
    if planes <= 1 {
        return samples;
    }
    let plane = samples.len() / planes;
    (0..plane * planes)
        .map(|index| samples[index % planes * plane + index / planes])
        .collect()
}

/// Spreads samples that have no fixed range over 16 bits.
fn stretch<T: Copy>(samples: &[T], value: impl Fn(T) -> f64) -> Vec<u16> {
    let values = || samples.iter().map(|&sample| value(sample));
    let finite = || values().filter(|value| value.is_finite());
    let low = finite().fold(f64::MAX, f64::min);
    let gain = f64::from(u16::MAX) / (finite().fold(f64::MIN, f64::max) - low);
    values()
        .map(|value| ((value - low) * gain) as u16)
        .collect()
}

fn assemble_16(
    width: u32,
    height: u32,
    colour: ColorType,
    samples: Vec<u16>,
) -> Option<DynamicImage> {
    match colour {
        ColorType::Gray(_) => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma16)
        }
        ColorType::RGB(_) => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb16)
        }
        ColorType::RGBA(_) => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgba16)
        }
        _ => {
            let high_bytes = samples.iter().map(|sample| (sample >> 8) as u8);
            assemble_8(width, height, colour, high_bytes.collect())
        }
    }
}

fn assemble_8(
    width: u32,
    height: u32,
    colour: ColorType,
    samples: Vec<u8>,
) -> Option<DynamicImage> {
    let grey =
        |samples| ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma8);
    let rgb = |samples| ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb8);
    let pixels = samples.chunks_exact(colour.num_samples().into());
    match colour {
        ColorType::Gray(_) => grey(samples),
        ColorType::RGB(_) => rgb(samples),
        ColorType::RGBA(_) => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgba8)
        }
        ColorType::GrayA(_) | ColorType::Multiband { num_samples: 2, .. } => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA8)
        }
        ColorType::CMYK(_) | ColorType::CMYKA(_) => rgb(pixels.flat_map(inks_to_rgb).collect()),
        // YCbCr, Lab and further bands all begin with the brightness.
        _ => grey(pixels.map(|pixel| pixel[0]).collect()),
    }
}

fn inks_to_rgb(inks: &[u8]) -> [u8; 3] {
    [0, 1, 2].map(|ink| (u16::from(!inks[ink]) * u16::from(!inks[3]) / 255) as u8)
}
