//! Errors, and the boundary that no panic crosses.

use std::ffi::c_char;
use std::fmt::Display;
use std::mem::MaybeUninit;
use std::panic::{self, AssertUnwindSafe};

use crate::bytes::{Bytes, lend};

/// Error: a NULL, an impossible size, or a number that is out of place.
pub const QRMEND_ERROR_ARGUMENT: i32 = 1;
/// Error: a file of a kind that is not read, a locked PDF, or something left out of this build.
pub const QRMEND_ERROR_UNSUPPORTED: i32 = 2;
/// Error: a file that is empty, truncated or corrupt.
pub const QRMEND_ERROR_CORRUPT: i32 = 3;
/// Error: a file or a frame that is past a limit.
pub const QRMEND_ERROR_TOO_LARGE: i32 = 4;
/// Error: data that does not fit, or options that cannot be written or drawn together.
pub const QRMEND_ERROR_CANNOT_WRITE: i32 = 5;
/// Error: a bug in qrmend. Free the scanner or the session that was in use.
pub const QRMEND_ERROR_INTERNAL: i32 = 6;

/// Why a call failed.
#[derive(Debug)]
pub struct QrmendError {
    code: i32,
    message: Bytes,
}

impl QrmendError {
    pub(crate) fn new(code: i32, message: impl Display) -> Self {
        Self {
            code,
            message: Bytes::new(message.to_string()),
        }
    }

    #[cfg(not(feature = "std"))]
    pub(crate) fn not_built(work: &str) -> Self {
        let message = format!("this build cannot {work}; build it with the feature `std`");
        Self::new(QRMEND_ERROR_UNSUPPORTED, message)
    }
}

/// Runs the body of a function that can fail. A panic becomes an error.
pub(crate) fn guarded<T>(
    place: Option<&mut MaybeUninit<Box<QrmendError>>>,
    body: impl FnOnce() -> Result<T, QrmendError>,
) -> Option<T> {
    let outcome = panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|thrown| {
        let text = thrown.downcast_ref::<String>().map(String::as_str);
        let text = text.or(thrown.downcast_ref::<&str>().copied());
        let message = format!("a bug in qrmend: {}", text.unwrap_or("it panicked"));
        Err(QrmendError::new(QRMEND_ERROR_INTERNAL, message))
    });
    outcome
        .map_err(|error| place.map(|place| place.write(Box::new(error))))
        .ok()
}

/// One of the QRMEND_ERROR_ constants. Later versions may add more.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_error_code(error: Option<&QrmendError>) -> i32 {
    error.map_or(0, |error| error.code)
}

/// The cause in English, as UTF-8.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_error_message(error: Option<&QrmendError>) -> *const c_char {
    lend(error.map(|error| &error.message), None).cast()
}

#[unsafe(no_mangle)]
pub extern "C" fn qrmend_error_free(error: Option<Box<QrmendError>>) {
    drop(error);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let mut place = MaybeUninit::new(Box::new(QrmendError::new(0, "")));
        let row = std::hint::black_box(7);
        assert!(guarded::<()>(Some(&mut place), || panic!("no row {row}")).is_none());
        // SAFETY: It held an error from the start.
        let error = unsafe { place.assume_init() };
        assert_eq!(error.code, QRMEND_ERROR_INTERNAL);
        // SAFETY: A message ends in a NUL, and lasts as long as its error.
        let message = unsafe { std::ffi::CStr::from_ptr(qrmend_error_message(Some(&error))) };
        assert_eq!(message, c"a bug in qrmend: no row 7");
    }
}
