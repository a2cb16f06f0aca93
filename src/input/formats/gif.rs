//! GIF, still or animated.

use std::io::{Read, Seek, SeekFrom};

use gif::{ColorOutput, DecodeOptions, DisposalMethod, MemoryLimit};
use image::RgbaImage;

use crate::input::canvas::{Canvas, Disposal, Patch};
use crate::input::page::{Opened, until_failure};
use crate::input::source::{Seekable, Source};
use crate::input::{DataError, Error, Limits, Options, Page, Warning, guard};

struct Survey {
    size: (u32, u32),
    frames: u64,
    lacks_trailer: bool,
}

fn failed(error: gif::DecodingError) -> Error {
    Error::of_decoder(&error)
}

pub fn open(source: Source, options: &Options) -> Opened {
    let mut file = source.into_seekable(options.limits)?;
    let Survey {
        size,
        frames,
        lacks_trailer,
    } = survey(&mut file, options.limits)?;
    file.rewind()?;
    let mut settings = DecodeOptions::new();
    settings.set_color_output(ColorOutput::RGBA);
    settings.set_memory_limit(MemoryLimit::Unlimited);
    let mut decoder = settings.read_info(file).map_err(failed)?;
    let mut canvas = Canvas::new(size)?;
    let mut given = 0;
    until_failure(move || {
        if lacks_trailer && given == frames {
            return Ok(None);
        }
        let Some(frame) = decoder.next_frame_info().map_err(failed)? else {
            return Ok(None);
        };
        let [left, top, width, height] =
            [frame.left, frame.top, frame.width, frame.height].map(u32::from);
        let disposal = match frame.dispose {
            DisposalMethod::Any | DisposalMethod::Keep => Disposal::Keep,
            DisposalMethod::Background => Disposal::Clear,
            DisposalMethod::Previous => Disposal::Restore,
        };
        let mut pixels = guard::zeroed(4 * u64::from(width) * u64::from(height))?;
        guard::check_memory(pixels.len() as u64 / 4)?;
        decoder.read_into_buffer(&mut pixels).map_err(failed)?;
        let shown = canvas.show(&Patch {
            picture: RgbaImage::from_raw(width, height, pixels).ok_or(Error::TRUNCATED)?,
            left,
            top,
            blends: true,
            disposal,
        })?;
        given += 1;
        let mut page = Page::new(shown);
        page.is_frame = frames > 1;
        if lacks_trailer && given == frames {
            page.warnings.push(Warning::MissingEnd);
        }
        Ok(Some(page))
    })
}

/// A GIF does not state its length, so its frames are counted, without decoding them.
fn survey(file: &mut Seekable, limits: Limits) -> Result<Survey, Error> {
    let mut last_byte = [0];
    file.seek(SeekFrom::End(-1))?;
    file.read_exact(&mut last_byte)?;
    file.rewind()?;
    let mut settings = DecodeOptions::new();
    settings.skip_frame_decoding(true);
    let mut decoder = settings.read_info(file).map_err(failed)?;
    let mut size: (u32, u32) = (decoder.width().into(), decoder.height().into());
    let mut frames = 0;
    let lacks_trailer = loop {
        let frame = match decoder.next_frame_info() {
            Ok(Some(frame)) => frame,
            Ok(None) => break false,
            // The data of a frame ends with a zero. Any other fault is reported when decoding gets
            // there, after the frames before it.
            Err(error) => {
                break last_byte == [0]
                    && matches!(failed(error), Error::Data(DataError::Truncated));
            }
        };
        frames += 1;
        limits.check_pages(frames)?;
        // Browsers widen a canvas that is too small for its frames.
        size.0 = size.0.max(u32::from(frame.left) + u32::from(frame.width));
        size.1 = size.1.max(u32::from(frame.top) + u32::from(frame.height));
    };
    limits.check_animation(frames, size)?;
    Ok(Survey {
        size,
        frames,
        lacks_trailer,
    })
}
