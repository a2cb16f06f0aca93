//! Reads the bytes of a file.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use crate::arguments::{given, slice};
use crate::error::{QrmendError, guarded};
use crate::report::QrmendReport;
use crate::scanner::QrmendScanner;

/// Reads every symbol on every page of a picture or a document, whose type is told by its content.
/// If any page cannot be decoded, the call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qrmend_scanner_read_file(
    scanner: Option<&mut QrmendScanner>,
    bytes: *const c_void,
    length: usize,
    error: Option<&mut MaybeUninit<Box<QrmendError>>>,
) -> Option<Box<QrmendReport>> {
    guarded(error, || {
        let scanner = given("scanner", scanner)?;
        // SAFETY: The caller vouches for the length, and the report holds none of the file.
        read(scanner, unsafe { slice("bytes", bytes, length) }?)
    })
}

#[cfg(not(feature = "std"))]
fn read(_: &mut QrmendScanner, _: &[u8]) -> Result<Box<QrmendReport>, QrmendError> {
    Err(QrmendError::not_built("open files"))
}

#[cfg(feature = "std")]
fn read(scanner: &mut QrmendScanner, bytes: &[u8]) -> Result<Box<QrmendReport>, QrmendError> {
    use qrmend::input::{Limits, Options};

    // The library wants bytes of its own, and a plain copy would abort where memory is short.
    let mut copy = Vec::new();
    copy.try_reserve_exact(bytes.len()).map_err(|_| {
        let message = format!("there is not enough memory for {} bytes", bytes.len());
        QrmendError::new(crate::error::QRMEND_ERROR_TOO_LARGE, message)
    })?;
    copy.extend_from_slice(bytes);

    let limits = Limits::new().megapixels(scanner.options.megapixels.into());
    let pages = Options::new().limits(limits).open_bytes(copy);
    let pages = pages.map_err(|fault| QrmendError::new(code(&fault), fault))?;
    let mut report = Box::<QrmendReport>::default();
    for reading in scanner.scanner.read(pages) {
        let reading = reading.map_err(|fault| QrmendError::new(code(fault.error()), fault))?;
        report.add_page(reading.page().number(), reading.report());
    }
    Ok(report)
}

#[cfg(feature = "std")]
fn code(fault: &qrmend::input::Error) -> i32 {
    use crate::error::{QRMEND_ERROR_CORRUPT, QRMEND_ERROR_TOO_LARGE, QRMEND_ERROR_UNSUPPORTED};
    use qrmend::input::DataError::{NeedsConverting, NotBuilt, Unrecognised, Unsupported};
    use qrmend::input::Error::{Caller, Data, Limit};

    match fault {
        Limit(_) => QRMEND_ERROR_TOO_LARGE,
        Caller(_)
        | Data(Unrecognised | Unsupported(_) | NeedsConverting { .. } | NotBuilt { .. }) => {
            QRMEND_ERROR_UNSUPPORTED
        }
        _ => QRMEND_ERROR_CORRUPT,
    }
}
