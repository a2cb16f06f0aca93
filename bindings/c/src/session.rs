//! Reads a stream of frames.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use qrmend::Session;

use crate::arguments::{given, slice};
use crate::error::{QrmendError, guarded};
use crate::frame::checked;
use crate::report::QrmendReport;
use crate::scanner::QrmendScanner;

/// Reads a camera's frames. It looks first where symbols last were, spreads costly work over the
/// frames, and adds up what they show of a symbol that none gives alone. Its memory is bounded.
pub struct QrmendSession {
    session: Session,
    megapixels: u32,
}

/// A session with a copy of this scanner's options. QRMEND_EFFORT_MAX counts as normal.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_session_new(
    scanner: Option<&QrmendScanner>,
    error: Option<&mut MaybeUninit<Box<QrmendError>>>,
) -> Option<Box<QrmendSession>> {
    guarded(error, || {
        let options = &given("scanner", scanner)?.options;
        Ok(Box::new(QrmendSession {
            session: Session::new(options.scanner()),
            megapixels: options.megapixels,
        }))
    })
}

/// Reads the next frame, which is given as to qrmend_scanner_read_frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qrmend_session_read_frame(
    session: Option<&mut QrmendSession>,
    pixels: *const c_void,
    length: usize,
    width: usize,
    height: usize,
    stride: usize,
    format: i32,
    error: Option<&mut MaybeUninit<Box<QrmendError>>>,
) -> Option<Box<QrmendReport>> {
    guarded(error, || {
        let handle = given("session", session)?;
        // SAFETY: The caller vouches for the length, and a session keeps no borrowed pixels.
        let pixels = unsafe { slice("pixels", pixels, length) }?;
        let frame = checked(pixels, [width, height, stride], format, handle.megapixels)?;
        let update = handle.session.read(frame);
        Ok(Box::new(QrmendReport::of_update(&update)))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn qrmend_session_free(session: Option<Box<QrmendSession>>) {
    drop(session);
}
