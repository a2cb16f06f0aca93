//! The hints that the lean module leaves out.

use qrmend::Scanner;
use qrmend_reader::Reader;
use qrmend_reader::error::Result;
use qrmend_reader::object::Object;
use qrmend_reader::settings::Given;
use wasm_bindgen::prelude::*;

use crate::grids::symbol_in;

/// The reader, with the options `pattern` and `like`.
#[wasm_bindgen]
pub fn hinted(mut reader: Reader, options: &Object) -> Result<Reader> {
    let grids = options.list("like", "a list of symbols", |value| {
        let symbol: Object = value.is_object().then(|| value.unchecked_into())?;
        symbol.option("grid", "", |grid| grid.as_string()).ok()?
    })?;
    let siblings = grids.iter().flatten();
    let siblings = siblings.map(|grid| symbol_in(&mut Reader::default(), grid));
    let siblings = siblings.collect::<Result<Vec<_>>>()?;
    *reader.scanner() = std::mem::take(reader.scanner())
        .given(options.parsed("pattern")?, Scanner::pattern)
        .like(&siblings);
    Ok(reader)
}
