//! A camera's frames to the codes that are new, and the places of those that do not read yet.

use qrmend::Region;
use wasm_bindgen::prelude::*;

use crate::error::Result;
use crate::object::{Object, array};
use crate::symbol::{points, symbol};
use crate::{Reader, frame};

#[wasm_bindgen]
pub struct Session(qrmend::Session);

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(reader: &mut Reader) -> Self {
        Self(qrmend::Session::new(reader.scanner().clone()))
    }

    /// Gives `{found, unread}`. The region is its left, top, width and height, in pixels.
    pub fn push(
        &mut self,
        pixels: &[u8],
        width: usize,
        height: usize,
        region: &[usize],
    ) -> Result<Object> {
        self.0.set_region(match *region {
            [left, top, width, height] => Some(Region::new(left, top, width, height)),
            _ => None,
        });
        let update = self.0.read(frame(pixels, width, height)?);
        let found = update.fresh().iter().map(|found| symbol(found, 1));
        let unread = update.unread().iter().map(|unread| {
            Object::new()
                .with("corners", points(unread.corners()))
                .with("tooSmall", unread.is_too_small())
        });
        Ok(Object::new()
            .with("found", array(found))
            .with("unread", array(unread)))
    }
}
