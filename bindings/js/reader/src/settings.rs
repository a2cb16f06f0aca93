//! `ReadOptions` to a scanner.

use qrmend::{Family, Scanner};
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};
use crate::object::{self, Object};

const FOUR_POINTS: &str = "four points {x, y}";

pub fn scanner(options: &Object) -> Result<Scanner> {
    let effort = options.option("effort", "fast, normal or max", |value| {
        value.as_string()?.parse().ok()
    })?;
    // `src/engine.ts` hands a prefix over as a list of its bytes.
    let prefix = options.list("prefix", "a string or a Uint8Array", |byte| {
        u8::try_from(object::whole(&byte)?).ok()
    })?;
    let families = options.list("families", "a list of qr, micro, rmqr or model1", family)?;
    let max_symbols = options.option("maxSymbols", "a whole number from 1", |value| {
        object::whole(&value).filter(|&count| count > 0)
    })?;
    Ok(Scanner::new()
        .given(effort, Scanner::effort)
        .given(options.flag("strict")?, Scanner::strict)
        .given(prefix, Scanner::prefix)
        .given(families, Scanner::families)
        .given(
            max_symbols.map(|count| count as usize),
            Scanner::max_symbols,
        )
        .given(options.parsed("charset")?, Scanner::charset)
        .given(corners(options)?, Scanner::corners))
}

pub fn corners(options: &Object) -> Result<Option<[[f32; 2]; 4]>> {
    let points = options.list("corners", FOUR_POINTS, object::point)?;
    let corners = points.map(TryInto::try_into).transpose();
    corners.map_err(|_| Error::option(format!("the option corners must be {FOUR_POINTS}")))
}

pub fn family(value: JsValue) -> Option<Family> {
    value.as_string()?.parse().ok()
}

/// Calls a builder's method only if its option was given.
pub trait Given: Sized {
    #[must_use]
    fn given<T>(self, option: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match option {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<Builder> Given for Builder {}
