//! What the tests share.

use std::io::{Cursor, Write};

use qrmend::image::{DynamicImage, GrayImage, ImageFormat, Luma};
use qrmend::input::{Error, Options, Reading};
use qrmend::{Encoder, Scanner};

/// The side of the picture of a short text.
pub const SIDE: u32 = 116;

pub fn picture(text: &str) -> GrayImage {
    Encoder::new().encode(text).unwrap().to_image(4)
}

pub fn blank() -> GrayImage {
    GrayImage::from_pixel(SIDE, SIDE, Luma([255]))
}

pub fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn base64(bytes: &[u8]) -> String {
    base64::Engine::encode(&base64::prelude::BASE64_STANDARD, bytes)
}

/// Each code as "page text", and each error in its own words.
pub fn read_with(options: &Options, file: impl Into<Vec<u8>>) -> Vec<String> {
    match options.open_bytes(file) {
        Err(error) => vec![error.to_string()],
        Ok(pages) => Scanner::new().read(pages).flat_map(lines).collect(),
    }
}

pub fn lines(reading: Result<Reading, impl ToString>) -> Vec<String> {
    match reading {
        Err(error) => vec![error.to_string()],
        Ok(reading) => {
            let (page, found) = (reading.page().number(), reading.report().found().iter());
            found
                .map(|found| format!("{page} {}", found.text().unwrap()))
                .collect()
        }
    }
}

pub fn read(file: impl Into<Vec<u8>>) -> Vec<String> {
    read_with(&Options::new(), file)
}

/// What the first page gives.
pub fn first_with(options: &Options, file: impl Into<Vec<u8>>) -> Result<Reading, Error> {
    let pages = options.open_bytes(file)?;
    let first = Scanner::new().read(pages).next().unwrap();
    first.map_err(|error| error.into_error())
}

pub fn first(file: impl Into<Vec<u8>>) -> Result<Reading, Error> {
    first_with(&Options::new(), file)
}

#[track_caller]
pub fn assert_says(file: impl Into<Vec<u8>>, words: &str) {
    let message = first(file).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// The first symbol's top left corner, to the nearest unit.
pub fn top_left(reading: &Reading) -> [f32; 2] {
    reading.report().found()[0].corners()[0].map(f32::round)
}

/// EXIF data that says how the picture is turned.
pub fn exif(orientation: u8) -> Vec<u8> {
    let entry = [0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
    [&b"MM\0\x2A\0\0\0\x08\0\x01"[..], &entry, &[0; 4]].concat()
}

/// The dark modules of a code, and its side.
#[cfg(any(feature = "pdf", feature = "svg"))]
pub fn dark_modules(text: &str) -> (Vec<(usize, usize)>, usize) {
    let code = Encoder::new().encode(text).unwrap();
    let side = code.matrix().width();
    let all = (0..side * side).map(|index| (index % side, index / side));
    (
        all.filter(|&(x, y)| code.matrix().is_dark(x, y)).collect(),
        side,
    )
}
