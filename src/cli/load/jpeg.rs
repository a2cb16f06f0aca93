//! JPEG, whose brightness can be decoded without its colours in half the time.

use std::io::{Read, Seek};

use qrmend::image::metadata::Orientation;
use qrmend::image::{DynamicImage, GrayImage, RgbImage};
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;
use zune_jpeg::{JpegDecoder, SampleRatios};

use super::shield::shielded;
use super::source::Seekable;
use super::{Limits, LoadError, orientation};

const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
const PROGRESSIVE_FRAME: u8 = 0xC2;
const START_OF_SCAN: u8 = 0xDA;

/// Where a frame header's list of channels starts, at three bytes each.
const CHANNELS_IN_FRAME: usize = 10;

#[derive(Clone, Copy)]
pub enum View {
    /// Brightness (0), blueness (1) or redness (2), as a grey picture.
    Channel(usize),
    Whole,
}

pub struct Jpeg {
    bytes: Vec<u8>,
    width: u32,
    height: u32,
    stored_as: ColorSpace,
    sampling: SampleRatios,
    orientation: Orientation,
    /// Where the frame header is, if the file is progressive.
    progressive_frame: Option<usize>,
    truncated: bool,
}

impl Jpeg {
    pub(super) fn open(mut file: Seekable, limits: Limits) -> Result<Self, LoadError> {
        let mut decoder = JpegDecoder::new_with_options(&mut file, options());
        decoder.decode_headers().map_err(explain)?;
        let header = decoder.info().zip(decoder.input_colorspace());
        let (info, stored_as) = header.ok_or(LoadError::Truncated)?;
        let (width, height) = (info.width.into(), info.height.into());
        limits.check_pixels(width, height)?;
        let orientation = decoder
            .exif()
            .and_then(|exif| Orientation::from_exif_chunk(exif));

        let header_length = file.stream_position()? as usize;
        let mut bytes = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut bytes)?;
        // A thumbnail in the header has an end marker of its own, and phones add data after the end.
        let body = bytes.get(header_length..).unwrap_or_default();
        let truncated = !body.windows(2).rev().any(|pair| pair == END_OF_IMAGE);
        Ok(Self {
            progressive_frame: find_progressive_frame(&bytes),
            bytes,
            width,
            height,
            stored_as,
            sampling: info.sample_ratio,
            orientation: orientation.unwrap_or(Orientation::NoTransforms),
            truncated,
        })
    }

    /// Whether the file ends early. What is there still decodes, and the rest comes out grey.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// The views in which to look for a code, cheapest first.
    pub fn views(&self) -> &'static [View] {
        match (self.stored_as, self.sampling) {
            // The decoder garbles the brightness of progressive files whose colours are halved in
            // height only, as those of a photo turned losslessly can be.
            (ColorSpace::YCbCr, SampleRatios::V) => &[View::Whole],
            // Decoding these takes six bytes a pixel, which leaves no room for three more.
            (ColorSpace::YCbCr, SampleRatios::None) if self.progressive_frame.is_some() => {
                &[View::Channel(0), View::Channel(1), View::Channel(2)]
            }
            (ColorSpace::YCbCr, _) => &[View::Channel(0), View::Whole],
            _ => &[View::Whole],
        }
    }

    pub fn view(&mut self, view: View) -> Result<DynamicImage, LoadError> {
        let View::Channel(channel) = view else {
            return self.picture();
        };
        // The decoder takes whichever channel the frame header lists first for the brightness.
        self.swap_with_first(channel);
        let picture = self.decode(ColorSpace::Luma);
        self.swap_with_first(channel);
        picture
    }

    fn swap_with_first(&mut self, channel: usize) {
        let list = self
            .progressive_frame
            .map(|frame| frame + CHANNELS_IN_FRAME);
        let list = list.and_then(|list| self.bytes.get_mut(list..));
        if let Some((channels @ [_, _, _, ..], _)) = list.map(<[u8]>::as_chunks_mut::<3>) {
            channels.swap(0, channel);
        }
    }

    /// The whole picture.
    pub fn picture(&self) -> Result<DynamicImage, LoadError> {
        self.decode(match self.stored_as {
            ColorSpace::Luma => ColorSpace::Luma,
            _ => ColorSpace::RGB,
        })
    }

    fn decode(&self, wanted: ColorSpace) -> Result<DynamicImage, LoadError> {
        let options = options().jpeg_set_out_colorspace(wanted);
        let pixels = shielded(|| {
            let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&self.bytes), options);
            decoder.decode().map_err(explain)
        });
        let pixels = match pixels {
            Err(_) if self.truncated => return Err(LoadError::Truncated),
            pixels => pixels?,
        };
        let picture = match wanted {
            ColorSpace::Luma => {
                GrayImage::from_raw(self.width, self.height, pixels).map(Into::into)
            }
            _ => RgbImage::from_raw(self.width, self.height, pixels).map(Into::into),
        };
        let picture = picture.ok_or(LoadError::Truncated)?;
        Ok(orientation::apply(picture, self.orientation))
    }
}

fn find_progressive_frame(bytes: &[u8]) -> Option<usize> {
    let mut marker = 2;
    loop {
        marker += match *bytes.get(marker..)? {
            [0xFF, PROGRESSIVE_FRAME, ..] => return Some(marker),
            [0xFF, 0xFF, ..] => 1,
            [0xFF, kind, high, low, ..] if kind != START_OF_SCAN => {
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => return None,
        };
    }
}

/// Lenient, and without the decoder's own size limit, which is narrower than ours.
fn options() -> DecoderOptions {
    DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
}

fn explain(error: DecodeErrors) -> LoadError {
    match error {
        DecodeErrors::ExhaustedData | DecodeErrors::IoErrors(_) => LoadError::Truncated,
        DecodeErrors::Unsupported(scheme) => LoadError::Unsupported(format!("{scheme:?}")),
        error => LoadError::from_decoder(&error),
    }
}
