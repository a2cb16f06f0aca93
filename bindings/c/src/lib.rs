//! The C interface. cbindgen makes `include/qrmend.h` from these files, in this order, so their
//! public comments are written for C.
//!
//! A handle crosses as `Option<&T>`, `Option<&mut T>` or `Option<Box<T>>`, each of which is laid
//! out as a pointer that may be null.

#[cfg(panic = "abort")]
compile_error!("a panic must unwind, so that it can be returned as an error");

mod arguments;
mod bytes;

pub mod error;

pub mod scanner;

pub mod file;
pub mod frame;
pub mod session;

pub mod report;
pub mod symbol;

pub mod encoder;
pub mod output;

use std::ffi::c_char;

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The header promises this, and the compiler checks it.
    #[test]
    fn objects_may_cross_threads() {
        fn may_be_shared<T: Send + Sync>() {}
        may_be_shared::<(scanner::QrmendScanner, session::QrmendSession)>();
        may_be_shared::<(report::QrmendReport, error::QrmendError)>();
        may_be_shared::<(encoder::QrmendEncoder, output::QrmendOutput)>();
    }
}
