//! Checks what the caller passed, and names the argument that is at fault.

use std::ffi::c_void;
use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::error::{QRMEND_ERROR_ARGUMENT, QrmendError};

pub(crate) fn wrong(message: impl Display) -> QrmendError {
    QrmendError::new(QRMEND_ERROR_ARGUMENT, message)
}

pub(crate) fn given<T>(name: &str, handle: Option<T>) -> Result<T, QrmendError> {
    handle.ok_or_else(|| wrong(format_args!("{name} is NULL")))
}

/// For a number that is none of the constants that were expected.
pub(crate) fn unknown(kind: &str, number: i32) -> QrmendError {
    wrong(format_args!("{number} is not {kind}"))
}

pub(crate) fn within(
    name: &str,
    value: i32,
    range: RangeInclusive<i32>,
) -> Result<u32, QrmendError> {
    let (least, most) = (range.start(), range.end());
    let value_in_range = u32::try_from(value).ok().filter(|_| range.contains(&value));
    value_in_range.ok_or_else(|| {
        wrong(format_args!(
            "{name} is {value}, and must be from {least} to {most}"
        ))
    })
}

/// Refuses what no object can measure, which is most often a negative number.
pub(crate) fn size(name: &str, size: usize) -> Result<usize, QrmendError> {
    match isize::try_from(size) {
        Ok(_) => Ok(size),
        Err(_) => Err(wrong(format_args!(
            "{name} is {size}, which is larger than any object"
        ))),
    }
}

/// The caller's bytes. Empty ones may be null, as an empty vector's are in C++ and Go.
///
/// # Safety
///
/// Unless it is null, `start` must point to `length` bytes that do not change during `'a`.
pub(crate) unsafe fn slice<'a>(
    name: &str,
    start: *const c_void,
    length: usize,
) -> Result<&'a [u8], QrmendError> {
    if size("length", length)? == 0 {
        return Ok(&[]);
    }
    given(name, (!start.is_null()).then_some(()))?;
    // SAFETY: It is not null or too long, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts(start.cast(), length) })
}
