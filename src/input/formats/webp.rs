//! WebP, still or animated.

use std::io::{Read, Seek, SeekFrom};

use image::DynamicImage;
use image_webp::{DecodingError, WebPDecoder};

use crate::input::exif::Display;
use crate::input::page::{Opened, single, until_failure};
use crate::input::source::{Seekable, Source};
use crate::input::{Error, Options, Page, guard, samples};

/// The decoder holds a canvas and a frame of its own, and their planes.
const WORKING_BYTES_A_PIXEL: u64 = 10;

const MAX_EXIF_BYTES: usize = 1_000_000;

fn failed(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(error) => error.into(),
        error => Error::of_decoder(&error),
    }
}

pub fn open(source: Source, options: &Options) -> Opened {
    let mut file = source.into_seekable(options.limits)?;
    let mut riff = [0; 8];
    file.read_exact(&mut riff)?;
    let [_, _, _, _, length @ ..] = riff;
    if file.seek(SeekFrom::End(0))? < u32::from_le_bytes(length).into() {
        return Err(Error::TRUNCATED);
    }
    file.rewind()?;
    let mut decoder = WebPDecoder::new(file).map_err(failed)?;
    let mut frames = decoder.num_frames();
    options
        .limits
        .check_animation(frames.into(), decoder.dimensions())?;
    if frames > 1 {
        return until_failure(move || {
            let Some(left) = frames.checked_sub(1) else {
                return Ok(None);
            };
            frames = left;
            let frame = decode(&mut decoder, |decoder, pixels| {
                decoder.read_frame(pixels).map(drop)
            });
            frame.map(Page::frame).map(Some)
        });
    }
    single(move || {
        let picture = decode(&mut decoder, WebPDecoder::read_image)?;
        decoder.set_memory_limit(MAX_EXIF_BYTES);
        let exif = decoder.exif_metadata().ok().flatten();
        Display::of_exif(&exif.unwrap_or_default()).page(picture)
    })
}

fn decode(
    decoder: &mut WebPDecoder<Seekable>,
    read: impl FnOnce(&mut WebPDecoder<Seekable>, &mut [u8]) -> Result<(), DecodingError>,
) -> Result<DynamicImage, Error> {
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    let mut bytes = guard::zeroed(pixels * channels as u64)?;
    guard::check_memory(pixels * WORKING_BYTES_A_PIXEL)?;
    read(decoder, &mut bytes).map_err(failed)?;
    samples::picture_8((width, height), channels, bytes)
}
