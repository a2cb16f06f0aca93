//! PNG, GIF, WebP, BMP and PNM, still or animated, which the `image` crate decodes as they are.

use std::io::{Read, Seek, SeekFrom};

use qrmend::image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use qrmend::image::metadata::Orientation;
use qrmend::image::{self, AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::source::Seekable;
use super::{Content, Limits, LoadError, orientation, pictures};

/// An animation's decoder holds three RGBA canvases; one more is to spare.
const WORKING_BYTES_A_PIXEL: u64 = 16;

/// Room for colour profiles and comments, which may be compressed a thousand to one.
const METADATA_BYTES: u64 = 64_000_000;

struct Header {
    size: (u32, u32),
    frames: u64,
}

pub fn open(mut file: Seekable, format: ImageFormat, limits: Limits) -> Result<Content, LoadError> {
    let header = match format {
        ImageFormat::Png => png_header(&mut file, limits)?,
        ImageFormat::Gif => gif_header(&mut file, limits)?,
        ImageFormat::WebP => webp_header(&mut file)?,
        _ => Header {
            size: ImageReader::with_format(&mut file, format)
                .into_dimensions()
                .map_err(|error| blame_the_end(&mut file, error.into()))?,
            frames: 1,
        },
    };
    let (width, height) = header.size;
    let pixels = u64::from(width) * u64::from(height);
    limits.check_pixels(width, height)?;
    limits.check_animation(header.frames, pixels)?;

    let mut memory = image::Limits::no_limits();
    let working_bytes = pixels.saturating_mul(WORKING_BYTES_A_PIXEL);
    memory.max_alloc = Some(working_bytes.saturating_add(METADATA_BYTES));
    file.rewind()?;
    if header.frames > 1 {
        return animation(file, format, memory);
    }
    let picture =
        still(&mut file, format, memory).map_err(|error| blame_the_end(&mut file, error))?;
    Ok(Content::Pages(Box::new(std::iter::once(Ok(picture)))))
}

fn still(
    file: &mut Seekable,
    format: ImageFormat,
    memory: image::Limits,
) -> Result<DynamicImage, LoadError> {
    let mut reader = ImageReader::with_format(file, format);
    reader.limits(memory);
    let mut decoder = reader.into_decoder()?;
    let turn = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    Ok(orientation::apply(
        DynamicImage::from_decoder(decoder)?,
        turn,
    ))
}

fn animation(
    file: Seekable,
    format: ImageFormat,
    memory: image::Limits,
) -> Result<Content, LoadError> {
    let mut frames = match format {
        ImageFormat::Png => PngDecoder::with_limits(file, memory)?.apng()?.into_frames(),
        ImageFormat::WebP => WebPDecoder::new(file)?.into_frames(),
        _ => {
            let mut decoder = GifDecoder::new(file)?;
            decoder.set_limits(memory)?;
            decoder.into_frames()
        }
    };
    Ok(Content::Frames(pictures(move || {
        let frame = frames.next().transpose()?;
        Ok(frame.map(|frame| frame.into_buffer().into()))
    })))
}

/// Some decoders complain of bad data when there is no more of it.
fn blame_the_end(file: &mut Seekable, error: LoadError) -> LoadError {
    let at_end = file.stream_position().ok() == file.seek(SeekFrom::End(0)).ok();
    match error {
        LoadError::Corrupt(_) if at_end => LoadError::Truncated,
        error => error,
    }
}

fn png_header(file: &mut Seekable, limits: Limits) -> Result<Header, LoadError> {
    let failed = |error| LoadError::from_decoder(&error);
    let mut decoder = png::Decoder::new(file);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let size = decoder.read_header_info().map_err(failed)?.size();
    limits.check_pixels(size.0, size.1)?;
    let reader = decoder.read_info().map_err(failed)?;
    let animation = reader.info().animation_control;
    let frames = animation.map_or(1, |animation| animation.num_frames.into());
    Ok(Header { size, frames })
}

/// A GIF does not state its length, so its frames are counted, without decoding them.
fn gif_header(file: &mut Seekable, limits: Limits) -> Result<Header, LoadError> {
    let failed = |error| LoadError::from_decoder(&error);
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut decoder = options.read_info(file).map_err(failed)?;
    let size = (decoder.width().into(), decoder.height().into());
    let mut frames = 0;
    // A fault further on is reported when decoding gets there, after the frames before it.
    while let Ok(Some(_)) = decoder.next_frame_info() {
        frames += 1;
        limits.check_pages(frames)?;
    }
    Ok(Header { size, frames })
}

fn webp_header(file: &mut Seekable) -> Result<Header, LoadError> {
    let mut riff = [0; 8];
    file.read_exact(&mut riff)?;
    let [_, _, _, _, length @ ..] = riff;
    if file.seek(SeekFrom::End(0))? < u32::from_le_bytes(length).into() {
        return Err(LoadError::Truncated);
    }
    file.rewind()?;
    let decoder = image_webp::WebPDecoder::new(file).map_err(|error| match error {
        image_webp::DecodingError::IoError(error) => error.into(),
        error => LoadError::from_decoder(&error),
    })?;
    Ok(Header {
        size: decoder.dimensions(),
        frames: decoder.num_frames().into(),
    })
}
