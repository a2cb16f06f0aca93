//! Errors, each with the `code` that `src/errors.ts` lists.

use std::fmt::Display;

use wasm_bindgen::prelude::*;

use crate::object::Object;

/// A JavaScript `Error`.
pub struct Error(Object);

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(code: &str, message: impl Display) -> Self {
        let error: Object = JsValue::from(JsError::new(&message.to_string())).unchecked_into();
        Self(error.with("code", code))
    }

    pub fn option(message: impl Display) -> Self {
        Self::new("invalid_option", message)
    }
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        error.0.into()
    }
}

/// Gives one of the library's errors its code.
pub trait Coded<T> {
    fn coded(self, code: &str) -> Result<T>;
}

impl<T, E: Display> Coded<T> for std::result::Result<T, E> {
    fn coded(self, code: &str) -> Result<T> {
        self.map_err(|error| Error::new(code, error))
    }
}
