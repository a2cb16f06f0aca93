//! Joining the parts of one message.

use qrmend_reader::Reader;
use qrmend_reader::error::{Coded, Result};
use qrmend_reader::object::Object;
use wasm_bindgen::prelude::*;

use crate::grids::symbol_in;

/// The parts' fragments. Joining frees it.
#[wasm_bindgen]
#[derive(Default)]
pub struct Parts(Vec<Vec<u8>>);

#[wasm_bindgen]
impl Parts {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, fragment: Vec<u8>) {
        self.0.push(fragment);
    }

    pub fn join(self, options: &Object) -> Result<Object> {
        let joined = qrmend::join_fragments(self.0, options.parsed("charset")?);
        let joined = joined.coded("cannot_join")?;
        Ok(Object::new()
            .with("text", joined.text())
            .with("bytes", joined.bytes().to_vec())
            .with("parityChecked", joined.is_parity_checked()))
    }
}

/// It is empty for a whole message, which joining then refuses.
#[wasm_bindgen(js_name = fragmentOf)]
pub fn fragment_of(reader: &mut Reader, grid: &str) -> Result<Vec<u8>> {
    Ok(symbol_in(reader, grid)?.fragment().unwrap_or_default())
}
