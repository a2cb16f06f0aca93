//! The library's errors as Python's exceptions.

use std::fmt::Display;
use std::io;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::{PyErr, import_exception};
use qrmend::input;

import_exception!(qrmend._errors, EncodeError);
import_exception!(qrmend._errors, InputError);
import_exception!(qrmend._errors, InternalError);
import_exception!(qrmend._errors, LimitError);
import_exception!(qrmend._errors, PasswordError);
import_exception!(qrmend._errors, UnreadableError);

pub fn of_argument(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub fn of_writing(error: impl Display) -> PyErr {
    EncodeError::new_err(error.to_string())
}

pub fn of_reading(error: impl Display) -> PyErr {
    UnreadableError::new_err(error.to_string())
}

pub fn of_file(error: input::Error) -> PyErr {
    of_input(&error, error.to_string(), None)
}

pub fn of_page(error: input::PageError) -> PyErr {
    of_input(error.error(), error.to_string(), Some(error.page()))
}

fn of_input(error: &input::Error, message: String, page: Option<usize>) -> PyErr {
    use input::{CallerError, Error};
    match error {
        Error::Io(cause) => of_io(cause, message),
        Error::Caller(
            CallerError::PasswordNeeded
            | CallerError::WrongPassword
            | CallerError::PasswordNotAscii,
        ) => PasswordError::new_err((message, page)),
        Error::Limit(limit) => LimitError::new_err((message + &remedy(limit), page)),
        _ => InputError::new_err((message, page)),
    }
}

fn of_io(cause: &io::Error, message: String) -> PyErr {
    match cause.raw_os_error() {
        // Python picks the subclass by this number, which on Windows is no errno.
        Some(errno) if cfg!(unix) => PyOSError::new_err((errno, message)),
        _ => io::Error::new(cause.kind(), message).into(),
    }
}

fn remedy(limit: &input::LimitError) -> String {
    use input::LimitError::{Animation, Bytes, Pages, Pixels};
    match limit {
        Pixels { needed, .. } | Animation { needed, .. } => {
            format!("; raise it with max_megapixels={needed}")
        }
        Pages { .. } => "; raise it with max_pages".into(),
        Bytes { .. } => "; raise it with max_megabytes".into(),
        _ => String::new(),
    }
}
