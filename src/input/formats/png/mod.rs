//! PNG, still or animated.

mod chunks;

use std::io::Cursor;

use image::DynamicImage;
use png::{BitDepth, BlendOp, DisposeOp, Transformations};

use crate::input::canvas::{Canvas, Disposal, Patch};
use crate::input::page::{Opened, single, until_failure};
use crate::input::source::Source;
use crate::input::{Error, Limits, Warning, guard, samples};
use chunks::Chunks;

/// The decoder holds a few rows, of up to eight bytes a pixel, and a picture may be one long row.
const WORKING_BYTES_A_COLUMN: u64 = 64;

type Reader = png::Reader<Cursor<Vec<u8>>>;

pub fn open(source: &mut Source, limits: Limits) -> Opened {
    let Chunks {
        bytes,
        display,
        is_cut,
        is_apples,
    } = Chunks::take(source, limits)?;
    let mut reader = match read_header(bytes, is_cut || is_apples) {
        Ok(reader) => reader,
        Err(error) => return single(move || Err(error.or_truncated(is_cut))),
    };
    let info = reader.info();
    // The picture that other programs show may be no part of the animation.
    let hidden = u64::from(info.frame_control.is_none());
    let animation = info.animation_control;
    let mut left = animation.map_or(1, |animation| u64::from(animation.num_frames) + hidden);
    let is_animated = left > 1;
    limits.check_animation(left, info.size())?;

    let mut canvas = None;
    until_failure(move || {
        let Some(after) = left.checked_sub(1) else {
            return Ok(None);
        };
        left = after;
        let mut picture = next_picture(&mut reader).map_err(|error| error.or_truncated(is_cut))?;
        if is_apples {
            swap_red_and_blue(&mut picture);
        }
        if let Some(control) = reader.info().frame_control.filter(|_| is_animated) {
            let canvas = match &mut canvas {
                Some(canvas) => canvas,
                none => none.insert(Canvas::new(reader.info().size())?),
            };
            picture = canvas.show(&patch(picture, control)?)?;
        }
        let mut page = display.page(picture)?;
        page.is_frame = is_animated;
        if is_cut && left == 0 {
            page.warnings.push(Warning::MissingEnd);
        }
        Ok(Some(page))
    })
}

fn failed(error: png::DecodingError) -> Error {
    Error::of_decoder(&error)
}

fn read_header(bytes: Vec<u8>, was_mended: bool) -> Result<Reader, Error> {
    let unlimited = png::Limits { bytes: usize::MAX };
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(bytes), unlimited);
    decoder.set_transformations(Transformations::EXPAND);
    if was_mended {
        decoder.ignore_checksums(true);
    }
    let width = decoder.read_header_info().map_err(failed)?.width;
    guard::check_memory(u64::from(width) * WORKING_BYTES_A_COLUMN)?;
    decoder.read_info().map_err(failed)
}

fn next_picture(reader: &mut Reader) -> Result<DynamicImage, Error> {
    let length = reader
        .output_buffer_size()
        .map_or(u64::MAX, |length| length as u64);
    let mut bytes = guard::zeroed(length)?;
    let frame = reader.next_frame(&mut bytes).map_err(failed)?;
    // The rows of an interlaced frame lie as far apart as those of the whole canvas.
    if reader.info().interlaced {
        let stride = bytes.len() / reader.info().height as usize;
        for y in (1..frame.height as usize).filter(|_| stride != frame.line_size) {
            bytes.copy_within(
                y * stride..y * stride + frame.line_size,
                y * frame.line_size,
            );
        }
    }
    bytes.truncate(frame.buffer_size());
    let (size, channels) = ((frame.width, frame.height), frame.color_type.samples());
    if frame.bit_depth != BitDepth::Sixteen {
        return samples::picture_8(size, channels, bytes);
    }
    samples::picture_16(size, channels, samples::pairs(&bytes, u16::from_be_bytes)?)
}

fn swap_red_and_blue(picture: &mut DynamicImage) {
    match picture {
        DynamicImage::ImageRgb8(colour) => colour.pixels_mut().for_each(|pixel| pixel.0.swap(0, 2)),
        DynamicImage::ImageRgba8(colour) => {
            colour.pixels_mut().for_each(|pixel| pixel.0.swap(0, 2))
        }
        _ => {}
    }
}

fn patch(picture: DynamicImage, control: png::FrameControl) -> Result<Patch, Error> {
    guard::check_memory(4 * u64::from(picture.width()) * u64::from(picture.height()))?;
    Ok(Patch {
        picture: picture.into_rgba8(),
        left: control.x_offset,
        top: control.y_offset,
        blends: control.blend_op == BlendOp::Over,
        disposal: match control.dispose_op {
            DisposeOp::None => Disposal::Keep,
            DisposeOp::Background => Disposal::Clear,
            DisposeOp::Previous => Disposal::Restore,
        },
    })
}
