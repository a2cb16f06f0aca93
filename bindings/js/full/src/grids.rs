//! Grids as text. A symbol that JavaScript hands back is its grid too.

use qrmend::{Found, Grid};
use qrmend_reader::object::Object;
use qrmend_reader::{Reader, frame, settings};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = sampleGrid)]
pub fn sample_grid(
    pixels: &[u8],
    width: usize,
    height: usize,
    options: &Object,
) -> Result<Option<String>, JsError> {
    let corners = settings::corners(options)?.ok_or_else(|| JsError::new("corners are needed"))?;
    let frame = frame(pixels, width, height)?;
    let grid = Grid::sample(frame, corners, options.parsed("version")?);
    Ok(grid.map(|grid| grid.to_string()))
}

#[wasm_bindgen(js_name = parseGrid)]
pub fn parse_grid(text: &str) -> Result<String, JsError> {
    Ok(text.parse::<Grid>()?.to_string())
}

#[wasm_bindgen]
pub fn join(reader: &mut Reader, grids: Vec<String>) -> Result<Object, JsError> {
    let parts = grids.iter().map(|grid| symbol_in(reader, grid));
    let joined = qrmend::join(&parts.collect::<Result<Vec<_>, _>>()?)?;
    Ok(Object::new()
        .with("text", joined.text())
        .with("bytes", joined.bytes().to_vec()))
}

pub fn symbol_in(reader: &mut Reader, grid: &str) -> Result<Found, JsError> {
    let found = reader
        .scanner()
        .examine_grid(&grid.parse()?)
        .into_found()
        .pop();
    found.ok_or_else(|| JsError::new("the grid cannot be read"))
}
