//! Windows bitmaps.

use std::io::{BufRead, Read, Seek};

use image::codecs::bmp::BmpDecoder;

use crate::input::exif::CENTIMETRES_AN_INCH;
use crate::input::page::{Opened, single};
use crate::input::source::Source;
use crate::input::{Error, Options, Page};

/// Where the length of the header is, and where a header of 40 bytes or more has the pixels to the
/// metre.
const HEADER_LENGTH: usize = 14;
const RESOLUTION: usize = 38;

pub fn open(source: Source, options: &Options) -> Opened {
    let limits = options.limits;
    let mut file = source.into_seekable(limits)?;
    single(move || {
        let mut head = [0; RESOLUTION + 4];
        let is_long = file.read_exact(&mut head).is_ok() && head[HEADER_LENGTH] >= 40;
        let [.., a, b, c, d] = head;
        let dpi = i32::from_le_bytes([a, b, c, d]) as f32 * CENTIMETRES_AN_INCH / 100.0;
        file.rewind()?;

        let decoder = BmpDecoder::new(&mut file).map_err(Error::of_image);
        match decoder.and_then(|decoder| super::decode(decoder, limits)) {
            Ok(picture) => Ok(Page::new(picture).with_dpi(is_long.then_some(dpi))),
            Err(error) => Err(error.or_truncated(file.fill_buf()?.is_empty())),
        }
    })
}
