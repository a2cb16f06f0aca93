//! TIFF pages with a palette. The `tiff` crate refuses them, though it can decode their indices as
//! shades of grey, so the file is shown to it with the one byte changed that says "palette".

use std::io::{self, Read, Seek, SeekFrom};

use qrmend::image::{Rgb, RgbImage};
use tiff::decoder::Decoder;
use tiff::tags::{ByteOrder, Tag};

use super::LoadError;
use super::source::Seekable;

const BLACK_IS_ZERO: u8 = 1;
const PALETTE: u16 = 3;
const CLASSIC_VERSION: u64 = 42;

/// A file in which one byte reads as "black is zero".
pub struct Disguised {
    file: Seekable,
    changed: Option<u64>,
}

impl Disguised {
    pub fn new(file: Seekable) -> Self {
        Self {
            file,
            changed: None,
        }
    }
}

impl Read for Disguised {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(changed) = self.changed else {
            return self.file.read(buffer);
        };
        let start = self.file.stream_position()?;
        let length = self.file.read(buffer)?;
        if (start..start + length as u64).contains(&changed) {
            buffer[(changed - start) as usize] = BLACK_IS_ZERO;
        }
        Ok(length)
    }
}

impl Seek for Disguised {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

/// All the reds, then the greens, then the blues.
pub struct Palette(Vec<u16>);

impl Palette {
    /// Takes the palette, if any, off the current page, which then decodes to its indices.
    pub fn take(tiff: &mut Decoder<Disguised>, page: usize) -> Result<Option<Self>, LoadError> {
        if tiff.find_tag_unsigned(Tag::PhotometricInterpretation)? != Some(PALETTE) {
            return Ok(None);
        }
        let palette = Self(tiff.get_tag_u16_vec(Tag::ColorMap)?);
        tiff.inner().changed = locate_interpretation(tiff)?;
        tiff.seek_to_image(page)?;
        tiff.inner().changed = None;
        Ok(Some(palette))
    }

    pub fn paint(&self, width: u32, height: u32, indices: &[u8], channels: usize) -> RgbImage {
        let colours = self.0.len() / 3;
        let mut picture = RgbImage::new(width, height);
        for (pixel, &index) in picture.pixels_mut().zip(indices.iter().step_by(channels)) {
            *pixel = Rgb([0, 1, 2].map(|channel| {
                let level = self.0.get(channel * colours + usize::from(index));
                level.map_or(0, |level| (level >> 8) as u8)
            }));
        }
        picture
    }
}

/// Where in the file the low byte of the current page's photometric interpretation is.
fn locate_interpretation(tiff: &mut Decoder<Disguised>) -> io::Result<Option<u64>> {
    let Some(directory) = tiff.ifd_pointer() else {
        return Ok(None);
    };
    tiff.goto_offset_u64(2)?;
    let classic = u64::from(tiff.read_short()?) == CLASSIC_VERSION;
    tiff.goto_offset_u64(directory.0)?;
    // An entry is a tag and a type of two bytes each, then a count and a value of one word each.
    let (entries, first, word) = if classic {
        (tiff.read_short()?.into(), directory.0 + 2, 4)
    } else {
        (tiff.read_long8()?, directory.0 + 8, 8)
    };
    let low_byte = u64::from(tiff.byte_order() == ByteOrder::BigEndian);
    for entry in (0..entries).map(|index| first + index * (4 + 2 * word)) {
        tiff.goto_offset_u64(entry)?;
        if tiff.read_short()? == Tag::PhotometricInterpretation.to_u16() {
            return Ok(Some(entry + 4 + word + low_byte));
        }
    }
    Ok(None)
}
