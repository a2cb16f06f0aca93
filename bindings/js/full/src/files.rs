//! Files' bytes to symbols, or to pixels.

use qrmend::image::{DynamicImage, ImageBuffer};
use qrmend::input::{self, DataError, Error, Limits, Page, Reading};
use qrmend_reader::Reader;
use qrmend_reader::object::Object;
use qrmend_reader::settings::Given;
use wasm_bindgen::prelude::*;

use crate::results::Results;

/// A file that is open.
#[wasm_bindgen]
pub struct Pages(input::Pages);

#[wasm_bindgen]
impl Pages {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>, options: &Object) -> Result<Self, JsValue> {
        let megapixels = options.count("maxMegapixels")?.map(u64::from);
        let limits = Limits::new().given(megapixels, Limits::megapixels);
        let pages = input::Options::new().limits(limits).open_bytes(bytes);
        pages.map(Self).map_err(|error| thrown(&error))
    }

    pub fn read(self, reader: &mut Reader, detailed: bool) -> Result<Object, JsValue> {
        self.gather(reader, detailed, |results, reading| {
            results.add(reading.report(), reading.page().number());
            Ok(())
        })
    }

    /// The next page as `{data, width, height}` or `{grid}`.
    #[wasm_bindgen(js_name = nextView)]
    pub fn next_view(&mut self) -> Result<Option<Object>, JsValue> {
        let Some(page) = self.next_page()? else {
            return Ok(None);
        };
        if let Some(grid) = page.grid() {
            return Ok(Some(Object::new().with("grid", grid.to_string())));
        }
        let picture = page.picture().map_err(|error| thrown(&error))?;
        let data = match &*picture {
            DynamicImage::ImageLuma8(_) | DynamicImage::ImageRgb8(_) => picture.as_bytes().to_vec(),
            other => other.to_rgba8().into_raw(),
        };
        let view = Object::new()
            .with("data", data)
            .with("width", picture.width())
            .with("height", picture.height());
        Ok(Some(view))
    }
}

impl Pages {
    fn next_page(&mut self) -> Result<Option<Page>, JsValue> {
        let page = self.0.next().transpose();
        page.map_err(|error| thrown(error.error()))
    }

    /// A page's error is thrown only if no symbol was read. Otherwise it is a warning.
    pub(crate) fn gather(
        self,
        reader: &mut Reader,
        detailed: bool,
        mut add: impl FnMut(&mut Results, &Reading) -> Result<(), Error>,
    ) -> Result<Object, JsValue> {
        let (mut results, mut first_error) = (Results::new(detailed), None);
        for reading in reader.scanner().read(self.0) {
            match reading {
                Ok(reading) => {
                    for warning in reading.page().warnings() {
                        results.warn(warning.to_string());
                    }
                    add(&mut results, &reading).map_err(|error| thrown(&error))?;
                }
                Err(error) => {
                    results.warn(error.to_string());
                    first_error.get_or_insert(error);
                }
            }
        }
        match first_error.filter(|_| !results.has_symbols()) {
            Some(error) => Err(thrown(error.error())),
            None => Ok(results.finish()),
        }
    }
}

/// Pixels that this module owns. Each use of it frees it.
#[wasm_bindgen]
pub struct Picture(pub(crate) DynamicImage);

#[wasm_bindgen]
impl Picture {
    #[wasm_bindgen(constructor)]
    pub fn new(pixels: Vec<u8>, width: u32, height: u32) -> Result<Self, JsError> {
        let area = (width as usize).saturating_mul(height as usize);
        let picture = match pixels.len().checked_div(area) {
            Some(4) => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgba8),
            Some(3) => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgb8),
            _ => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageLuma8),
        };
        picture
            .map(Self)
            .ok_or_else(|| JsError::new("there are too few bytes for this picture"))
    }
}

/// An `Error`, marked `unsupported` if a browser may know the format.
fn thrown(error: &Error) -> JsValue {
    let (message, unsupported) = match error {
        Error::Data(DataError::NotBuilt { format, .. }) => (
            format!("{format} files are not supported; convert it to PNG"),
            true,
        ),
        Error::Data(
            DataError::Unrecognised | DataError::Unsupported(_) | DataError::NeedsConverting { .. },
        ) => (error.to_string(), true),
        _ => (error.to_string(), false),
    };
    let thrown: Object = JsValue::from(JsError::new(&message)).unchecked_into();
    thrown.with("unsupported", unsupported).into()
}
