//! The library's values from what Python programs write for them.

use std::fmt::Display;
use std::str::FromStr;

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyString;
use qrmend::{Effort, Family};

use crate::errors::of_argument;

/// A value that parses from a string, or from a number as it prints.
pub struct Parsed<T>(pub T);

impl<T: FromStr<Err: Display>> FromPyObject<'_, '_> for Parsed<T> {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let parsed = value.str()?.to_str()?.parse();
        parsed.map(Self).map_err(of_argument)
    }
}

/// A string, as UTF-8, or bytes.
pub enum Data {
    Text(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl FromPyObject<'_, '_> for Data {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if value.is_instance_of::<PyString>() {
            return value.extract().map(Self::Text);
        }
        let bytes = value.extract().map(Self::Bytes);
        bytes.map_err(|_| wrong_type("str or bytes", &value))
    }
}

impl AsRef<[u8]> for Data {
    fn as_ref(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }
}

pub fn wrong_type(expected: &str, value: &Bound<'_, PyAny>) -> PyErr {
    match value.get_type().name() {
        Ok(name) => {
            pyo3::exceptions::PyTypeError::new_err(format!("expected {expected}, not {name}"))
        }
        Err(error) => error,
    }
}

pub fn effort(name: &str) -> PyResult<Effort> {
    match name {
        "fast" => Ok(Effort::Fast),
        "normal" => Ok(Effort::Normal),
        "max" => Ok(Effort::Max),
        _ => Err(of_argument(format_args!(
            "the effort is 'fast', 'normal' or 'max', not '{name}'"
        ))),
    }
}

pub fn family(name: &str) -> PyResult<Family> {
    let families = [Family::Qr, Family::Micro, Family::Rmqr, Family::Model1];
    let named = families.into_iter().find(|it| it.to_string() == name);
    named.ok_or_else(|| {
        of_argument(format_args!(
            "a family is 'qr', 'micro', 'rmqr' or 'model1', not '{name}'"
        ))
    })
}

/// Calls a builder's method if its argument was given.
pub trait Builder: Sized {
    fn given<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }

    fn parsed<T>(self, value: Option<Parsed<T>>, set: impl FnOnce(Self, T) -> Self) -> Self {
        self.given(value.map(|value| value.0), set)
    }
}

impl<T> Builder for T {}
