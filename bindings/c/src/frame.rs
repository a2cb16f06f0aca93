//! Reads pixels that the caller owns.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use qrmend::{Frame, PixelFormat};

use crate::arguments::{given, size, slice, unknown, wrong};
use crate::error::{QRMEND_ERROR_TOO_LARGE, QrmendError, guarded};
use crate::report::QrmendReport;
use crate::scanner::QrmendScanner;

/// Pixels: one byte each. The first plane of NV12, NV21, I420 and YUV_420_888 is this.
pub const QRMEND_PIXELS_GREY: i32 = 300;
/// Pixels: red, green, blue.
pub const QRMEND_PIXELS_RGB: i32 = 301;
/// Pixels: blue, green, red.
pub const QRMEND_PIXELS_BGR: i32 = 302;
/// Pixels: red, green, blue, alpha. An alpha that is 0 all over is taken as padding.
pub const QRMEND_PIXELS_RGBA: i32 = 303;
/// Pixels: blue, green, red, alpha, likewise.
pub const QRMEND_PIXELS_BGRA: i32 = 304;
/// Pixels: 4:2:2, also called YUY2, of two bytes each.
pub const QRMEND_PIXELS_YUYV: i32 = 305;

pub(crate) fn checked(
    pixels: &[u8],
    [width, height, stride]: [usize; 3],
    format: i32,
    megapixels: u32,
) -> Result<Frame<'_>, QrmendError> {
    let format = match format {
        QRMEND_PIXELS_GREY => PixelFormat::Grey,
        QRMEND_PIXELS_RGB => PixelFormat::Rgb,
        QRMEND_PIXELS_BGR => PixelFormat::Bgr,
        QRMEND_PIXELS_RGBA => PixelFormat::Rgba,
        QRMEND_PIXELS_BGRA => PixelFormat::Bgra,
        QRMEND_PIXELS_YUYV => PixelFormat::Yuyv,
        _ => return Err(unknown("a QRMEND_PIXELS_ constant", format)),
    };
    if size("width", width)? == 0 || size("height", height)? == 0 {
        return Err(wrong(format_args!(
            "the frame is {width}×{height}, and has no pixels"
        )));
    }
    let frame = Frame::with_format(pixels, width, height, size("stride", stride)?, format);
    let frame = frame.map_err(|fault| {
        wrong(format_args!(
            "{fault}: {width}×{height} pixels of {format:?}, stride {stride}, length {}",
            pixels.len()
        ))
    })?;
    // The product fits, since the bytes are there.
    if (width * height).div_ceil(1_000_000) > megapixels as usize {
        return Err(QrmendError::new(
            QRMEND_ERROR_TOO_LARGE,
            format_args!(
                "the frame is {width}×{height}, over the limit of {megapixels} megapixels"
            ),
        ));
    }
    Ok(frame)
}

/// Reads every symbol in a frame. `pixels` has `length` bytes, in rows that start `stride` bytes
/// apart; the last needs no padding. `format` is a QRMEND_PIXELS_ constant. A frame with no symbol
/// gives an empty report.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qrmend_scanner_read_frame(
    scanner: Option<&mut QrmendScanner>,
    pixels: *const c_void,
    length: usize,
    width: usize,
    height: usize,
    stride: usize,
    format: i32,
    error: Option<&mut MaybeUninit<Box<QrmendError>>>,
) -> Option<Box<QrmendReport>> {
    guarded(error, || {
        let QrmendScanner { options, scanner } = given("scanner", scanner)?;
        // SAFETY: The caller vouches for the length, and the report holds no pixels.
        let pixels = unsafe { slice("pixels", pixels, length) }?;
        let frame = checked(pixels, [width, height, stride], format, options.megapixels)?;
        let mut report = Box::<QrmendReport>::default();
        report.add_page(1, &scanner.examine_frame(frame));
        Ok(report)
    })
}
