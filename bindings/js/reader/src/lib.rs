//! Reading frames, and nothing else, so that the download is small.
//!
//! `src/types.ts` describes every object that is made here and in the full module.

pub mod error;
pub mod limit;
pub mod object;
mod session;
pub mod settings;
pub mod symbol;

use qrmend::{Frame, PixelFormat, Scanner};
use wasm_bindgen::prelude::*;

use error::{Coded, Result};
use limit::Limit;
use object::{Object, array};

/// A scanner, which keeps its working memory from one picture to the next.
#[wasm_bindgen]
#[derive(Default)]
pub struct Reader(Scanner);

#[wasm_bindgen]
impl Reader {
    #[wasm_bindgen(constructor)]
    pub fn new(options: &Object, limit: Limit) -> Result<Self> {
        limit::keep(limit);
        Ok(Self(settings::scanner(options)?.stop_when(limit::stops)))
    }

    pub fn decode(&mut self, pixels: &[u8], width: usize, height: usize) -> Result<JsValue> {
        let found = self.0.scan_frame(frame(pixels, width, height)?);
        Ok(array(found.iter().map(|found| symbol::symbol(found, 1))))
    }
}

impl Reader {
    pub fn scanner(&mut self) -> &mut Scanner {
        &mut self.0
    }
}

/// Packed pixels, whose number of channels follows from their length.
pub fn frame(pixels: &[u8], width: usize, height: usize) -> Result<Frame<'_>> {
    let (channels, format) = match pixels.len().checked_div(width.saturating_mul(height)) {
        Some(4) => (4, PixelFormat::Rgba),
        Some(3) => (3, PixelFormat::Rgb),
        _ => (1, PixelFormat::Grey),
    };
    Frame::with_format(pixels, width, height, width * channels, format).coded("invalid_input")
}
