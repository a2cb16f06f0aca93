//! Two decoders: `zune-jpeg`, which is fast, and `jpeg-decoder` for the layouts that it refuses or
//! garbles.

use image::DynamicImage;
use jpeg_decoder::PixelFormat;
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::input::{Error, guard, samples};

/// How the colours are stored, and the size.
pub fn header(file: &[u8]) -> Result<(ColorSpace, (u32, u32)), Error> {
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options());
    decoder.decode_headers().map_err(explain)?;
    let size = decoder
        .info()
        .map(|info| (info.width.into(), info.height.into()));
    decoder.input_colorspace().zip(size).ok_or(Error::TRUNCATED)
}

/// Unless it is strict, it leaves grey or black whatever follows a fault.
pub fn fast(file: &[u8], grey: bool, strict: bool) -> Result<DynamicImage, Error> {
    let wanted = if grey {
        ColorSpace::Luma
    } else {
        ColorSpace::RGB
    };
    let options = options()
        .jpeg_set_out_colorspace(wanted)
        .set_strict_mode(strict);
    guard::shielded(|| {
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
        let pixels = decoder.decode().map_err(explain)?;
        let info = decoder.info().ok_or(Error::TRUNCATED)?;
        let size = (info.width.into(), info.height.into());
        samples::picture_8(size, wanted.num_components(), pixels)
    })
}

pub fn thorough(file: &[u8]) -> Result<DynamicImage, Error> {
    guard::shielded(|| {
        let mut decoder = jpeg_decoder::Decoder::new(file);
        let pixels = decoder.decode().map_err(|error| match error {
            jpeg_decoder::Error::Unsupported(what) => {
                Error::unsupported(format_args!("JPEG with {what:?}"))
            }
            error => Error::of_decoder(&error),
        })?;
        let info = decoder.info().ok_or(Error::TRUNCATED)?;
        let size = (info.width.into(), info.height.into());
        match info.pixel_format {
            PixelFormat::L8 => samples::picture_8(size, 1, pixels),
            PixelFormat::RGB24 => samples::picture_8(size, 3, pixels),
            PixelFormat::CMYK32 => samples::picture_of_inks(size, 4, pixels),
            PixelFormat::L16 => {
                samples::picture_16(size, 1, samples::pairs(&pixels, u16::from_ne_bytes)?)
            }
        }
    })
}

/// Without the decoder's own size limit, which is narrower than ours.
fn options() -> DecoderOptions {
    DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
}

fn explain(error: DecodeErrors) -> Error {
    match error {
        DecodeErrors::Unsupported(scheme) => Error::unsupported(format_args!("{scheme:?}")),
        error => Error::of_decoder(&error),
    }
}
