//! A symbol that was written.

use std::fmt::Display;
use std::mem::MaybeUninit;

use qrmend::{Code, Matrix};

use crate::arguments::unknown;
use crate::bytes::{Bytes, lend};
use crate::error::{QRMEND_ERROR_CANNOT_WRITE, QrmendError};

/// Output: a byte for each module, row by row, with 1 for dark and 0 for light. It has no margin.
pub const QRMEND_OUTPUT_MATRIX: i32 = 900;
/// Output: a PNG file.
pub const QRMEND_OUTPUT_PNG: i32 = 901;
/// Output: an SVG file.
pub const QRMEND_OUTPUT_SVG: i32 = 902;

/// A symbol that was written.
pub struct QrmendOutput {
    bytes: Bytes,
    width: usize,
}

/// What the caller has set of a drawing's style.
#[derive(Default)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) struct Look {
    pub(crate) scale: Option<u32>,
    pub(crate) margin: Option<u32>,
}

impl QrmendOutput {
    pub(crate) fn new(code: &Code, form: i32, look: &Look) -> Result<Self, QrmendError> {
        let bytes = match form {
            QRMEND_OUTPUT_MATRIX => modules(code.matrix()),
            QRMEND_OUTPUT_PNG | QRMEND_OUTPUT_SVG => draw(code, form, look)?,
            _ => return Err(unknown("a QRMEND_OUTPUT_ constant", form)),
        };
        Ok(Self {
            bytes: Bytes::new(bytes),
            width: code.matrix().width(),
        })
    }
}

pub(crate) fn cannot_write(cause: impl Display) -> QrmendError {
    QrmendError::new(QRMEND_ERROR_CANNOT_WRITE, cause)
}

fn modules(matrix: &Matrix) -> Vec<u8> {
    let row = |y| (0..matrix.width()).map(move |x| u8::from(matrix.is_dark(x, y)));
    (0..matrix.height()).flat_map(row).collect()
}

#[cfg(not(feature = "std"))]
fn draw(_: &Code, _: i32, _: &Look) -> Result<Vec<u8>, QrmendError> {
    Err(QrmendError::not_built("draw PNG or SVG"))
}

#[cfg(feature = "std")]
fn draw(code: &Code, form: i32, look: &Look) -> Result<Vec<u8>, QrmendError> {
    let mut style = qrmend::Style::new();
    if let Some(scale) = look.scale {
        style = style.scale(scale);
    }
    if let Some(margin) = look.margin {
        style = style.margin(margin);
    }
    let file = match form {
        QRMEND_OUTPUT_PNG => code.to_png(&style),
        _ => code.to_svg(&style).map(String::into_bytes),
    };
    file.map_err(cannot_write)
}

/// The matrix or the file. A NUL follows it, so an SVG is also a string. `length` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_output_bytes(
    output: Option<&QrmendOutput>,
    length: Option<&mut MaybeUninit<usize>>,
) -> *const u8 {
    lend(output.map(|output| &output.bytes), length)
}

/// The modules in a row of the symbol. A matrix's length is this times its rows.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_output_width(output: Option<&QrmendOutput>) -> usize {
    output.map_or(0, |output| output.width)
}

#[unsafe(no_mangle)]
pub extern "C" fn qrmend_output_free(output: Option<Box<QrmendOutput>>) {
    drop(output);
}
