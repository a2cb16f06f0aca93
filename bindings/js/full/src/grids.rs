//! Grids as text.

use qrmend::{Found, Grid};
use qrmend_reader::error::{Coded, Error, Result};
use qrmend_reader::object::Object;
use qrmend_reader::symbol::with_text;
use qrmend_reader::{Reader, frame, settings};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = sampleGrid)]
pub fn sample_grid(
    pixels: &[u8],
    width: usize,
    height: usize,
    options: &Object,
) -> Result<Option<String>> {
    let corners = settings::corners(options)?.ok_or_else(|| Error::option("corners are needed"))?;
    let frame = frame(pixels, width, height)?;
    let grid = Grid::sample(frame, corners, options.parsed("version")?);
    Ok(grid.map(|grid| grid.to_string()))
}

#[wasm_bindgen(js_name = parseGrid)]
pub fn parse_grid(text: &str) -> Result<String> {
    Ok(parsed(text)?.to_string())
}

/// The fields that the lean module cannot give for every symbol.
#[wasm_bindgen(js_name = textOf)]
pub fn text_of(reader: &mut Reader, grid: &str) -> Result<Object> {
    Ok(with_text(Object::new(), &symbol_in(reader, grid)?))
}

pub fn symbol_in(reader: &mut Reader, grid: &str) -> Result<Found> {
    let found = reader
        .scanner()
        .examine_grid(&parsed(grid)?)
        .into_found()
        .pop();
    found.ok_or_else(|| Error::new("invalid_grid", "the grid cannot be read"))
}

pub fn parsed(text: &str) -> Result<Grid> {
    text.parse::<Grid>().coded("invalid_grid")
}
