//! Examining frames and grids, alone or merged.

use qrmend::{Found, Report};
use qrmend_reader::error::Result;
use qrmend_reader::object::{Object, array};
use qrmend_reader::{Reader, frame};
use wasm_bindgen::prelude::*;

use crate::grids;
use crate::results::Results;

/// What one picture or grid showed. Each use of it frees it.
#[wasm_bindgen]
pub struct Scan(Report);

#[wasm_bindgen]
impl Scan {
    #[wasm_bindgen(js_name = ofFrame)]
    pub fn of_frame(
        reader: &mut Reader,
        pixels: &[u8],
        width: usize,
        height: usize,
    ) -> Result<Self> {
        Ok(Self(
            reader
                .scanner()
                .examine_frame(frame(pixels, width, height)?),
        ))
    }

    #[wasm_bindgen(js_name = ofGrid)]
    pub fn of_grid(reader: &mut Reader, text: &str) -> Result<Self> {
        Ok(Self(reader.scanner().examine_grid(&grids::parsed(text)?)))
    }

    pub fn results(self, detailed: bool) -> Object {
        let mut results = Results::new(detailed);
        results.add(&self.0, 1);
        results.finish()
    }
}

#[wasm_bindgen]
pub struct Merger(qrmend::Merger<u32>);

#[wasm_bindgen]
impl Merger {
    #[wasm_bindgen(constructor)]
    pub fn new(reader: &mut Reader) -> Self {
        Self(qrmend::Merger::new(reader.scanner()))
    }

    pub fn add(&mut self, source: u32, page: usize, scan: Scan) -> Object {
        let mut results = Results::new(true);
        let mut repeats = Results::new(true);
        let new = self.0.add(source, &scan.0);
        let is_new = |found: &Found| {
            new.iter()
                .any(|new| new.found().corners() == found.corners())
        };
        for found in scan.0.found().iter().filter(|found| !is_new(found)) {
            repeats.add_found(found, page);
        }
        for merged in &new {
            let symbol = results.add_found(merged.found(), page);
            symbol.set("sources", array(merged.sources().iter().copied()));
        }
        results.add_unread(&scan.0, page);
        results.finish().with("repeats", repeats.into_symbols())
    }
}
