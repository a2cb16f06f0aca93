//! The library's values from what Python programs write for them.

use std::fmt::Display;
use std::str::FromStr;

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyString;
use qrmend::Grid;

use crate::call;
use crate::errors::{InputError, of_argument};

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

/// An effort or a family, whose errors leave out what was given.
pub fn named<T: FromStr<Err: Display>>(name: &str) -> PyResult<T> {
    let refuse = |error| of_argument(format_args!("{error}, not '{name}'"));
    name.parse().map_err(refuse)
}

pub fn grid(text: &str) -> PyResult<Grid> {
    let grid = call::shielded(|| text.parse::<Grid>())?;
    grid.map_err(|error| InputError::new_err(error.to_string()))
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
