//! Plain JavaScript objects: options on the way in, and results on the way out.

use std::fmt::Display;
use std::str::FromStr;

use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "object")]
    pub type Object;

    #[wasm_bindgen(constructor)]
    pub fn new() -> Object;

    #[wasm_bindgen(method, indexing_getter)]
    fn get(this: &Object, key: &str) -> JsValue;

    #[wasm_bindgen(method, indexing_setter)]
    fn put(this: &Object, key: &str, value: JsValue);

    #[wasm_bindgen(js_namespace = Array, js_name = isArray)]
    fn is_array(value: &JsValue) -> bool;

    #[wasm_bindgen(js_namespace = Array, js_name = from)]
    fn items(array: &JsValue) -> Vec<JsValue>;
}

pub fn array(items: impl IntoIterator<Item = impl Into<JsValue>>) -> JsValue {
    let items: Vec<JsValue> = items.into_iter().map(Into::into).collect();
    items.into()
}

impl Object {
    /// A value that is missing becomes `null`.
    pub fn set(&self, key: &str, value: impl Into<JsValue>) {
        let value = Some(value.into()).filter(|value| !value.is_undefined());
        self.put(key, value.unwrap_or(JsValue::NULL));
    }

    #[must_use]
    pub fn with(self, key: &str, value: impl Into<JsValue>) -> Self {
        self.set(key, value);
        self
    }

    /// An option, or `None` if it is left out. It is an error if `convert` makes nothing of it.
    pub fn option<T>(
        &self,
        key: &str,
        expected: &str,
        convert: impl FnOnce(JsValue) -> Option<T>,
    ) -> Result<Option<T>> {
        let value = self.get(key);
        if value.is_undefined() || value.is_null() {
            return Ok(None);
        }
        let error = || Error::option(format!("the option {key} must be {expected}"));
        convert(value).map(Some).ok_or_else(error)
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>> {
        self.option(key, "true or false", |value| value.as_bool())
    }

    pub fn count(&self, key: &str) -> Result<Option<u32>> {
        self.option(key, "a whole number, not below 0", |value| whole(&value))
    }

    /// From a string, or from a whole number as its digits.
    pub fn parsed<T: FromStr<Err: Display>>(&self, key: &str) -> Result<Option<T>> {
        let text = self.option(key, "a string or a whole number", |value| {
            let digits = || whole(&value).map(|number| number.to_string());
            value.as_string().or_else(digits)
        })?;
        let parsed = text.map(|text| text.parse()).transpose();
        parsed.map_err(|error| Error::option(format!("the option {key}: {error}")))
    }

    pub fn list<T>(
        &self,
        key: &str,
        expected: &str,
        convert: impl Fn(JsValue) -> Option<T>,
    ) -> Result<Option<Vec<T>>> {
        self.option(key, expected, |value| {
            let items = is_array(&value).then(|| items(&value))?;
            items.into_iter().map(convert).collect()
        })
    }
}

pub fn whole(value: &JsValue) -> Option<u32> {
    let number = value.as_f64()?;
    Some(number as u32).filter(|&whole| f64::from(whole) == number)
}

/// From `{x, y}`.
pub fn point(value: JsValue) -> Option<[f32; 2]> {
    let point: Object = value.is_object().then(|| value.unchecked_into())?;
    let along = |axis| Some(point.get(axis).as_f64()? as f32).filter(|along| along.is_finite());
    Some([along("x")?, along("y")?])
}
