//! Files' bytes to symbols, or to pixels.

use qrmend::image::{DynamicImage, ImageBuffer};
use qrmend::input::{self, CallerError, DataError, Limits, Page, Reading};
use qrmend_reader::error::{Error, Result};
use qrmend_reader::object::Object;
use qrmend_reader::settings::Given;
use qrmend_reader::{Reader, limit};
use wasm_bindgen::prelude::*;

use crate::results::Results;

/// A file that is open.
#[wasm_bindgen]
pub struct Pages(input::Pages);

#[wasm_bindgen]
impl Pages {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>, options: &Object) -> Result<Self> {
        let megapixels = options.count("maxMegapixels")?.map(u64::from);
        let limits = Limits::new().given(megapixels, Limits::megapixels);
        let password = options.option("password", "a string", |value| value.as_string())?;
        let options = input::Options::new().given(password, input::Options::password);
        let pages = options.limits(limits).open_bytes(bytes);
        pages.map(Self).map_err(|error| thrown(&error))
    }

    pub fn read(self, reader: &mut Reader, detailed: bool) -> Result<Object> {
        self.gather(reader, detailed, |results, reading| {
            results.add(reading.report(), reading.page().number());
            Ok(())
        })
    }

    /// The next page as `{data, width, height, scale}` or `{grid}`.
    #[wasm_bindgen(js_name = nextView)]
    pub fn next_view(&mut self) -> Result<Option<Object>> {
        let Some(page) = self.next_page()? else {
            return Ok(None);
        };
        if let Some(grid) = page.grid() {
            return Ok(Some(Object::new().with("grid", grid.to_string())));
        }
        pixels(&page).map(Some)
    }

    pub fn readings(self, reader: &mut Reader) -> Readings {
        Readings {
            readings: reader.scanner().clone().into_readings(self.0),
            latest: None,
        }
    }
}

impl Pages {
    fn next_page(&mut self) -> Result<Option<Page>> {
        let page = self.0.next().transpose();
        page.map_err(|error| thrown(error.error()))
    }

    /// A page's error is thrown only if no symbol was read. Otherwise it is a warning.
    pub(crate) fn gather(
        self,
        reader: &mut Reader,
        detailed: bool,
        mut add: impl FnMut(&mut Results, &Reading) -> std::result::Result<(), input::Error>,
    ) -> Result<Object> {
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
            limit::restart();
        }
        match first_error.filter(|_| !results.has_symbols()) {
            Some(error) => Err(thrown(error.error())),
            None => Ok(results.finish()),
        }
    }
}

/// A file that is read a page at a time.
#[wasm_bindgen]
pub struct Readings {
    readings: input::Readings<'static>,
    latest: Option<Reading>,
}

#[wasm_bindgen]
impl Readings {
    #[wasm_bindgen(js_name = nextReport)]
    pub fn next_report(&mut self) -> Result<Option<Object>> {
        self.latest = None;
        let next = self.readings.next().transpose();
        self.latest = next.map_err(|error| Error::new(code_of(error.error()), &error))?;
        Ok(self.latest.as_ref().map(|reading| {
            let (mut results, page) = (Results::new(true), reading.page());
            results.add(reading.report(), page.number());
            for warning in page.warnings() {
                results.warn(warning.to_string());
            }
            results.finish().with("page", page.number())
        }))
    }

    /// The page of the latest report.
    pub fn pixels(&self) -> Result<Option<Object>> {
        self.latest
            .as_ref()
            .map(|reading| pixels(reading.page()))
            .transpose()
    }
}

fn pixels(page: &Page) -> Result<Object> {
    let picture = page.picture().map_err(|error| thrown(&error))?;
    let data = match &*picture {
        DynamicImage::ImageLuma8(_) | DynamicImage::ImageRgb8(_) => picture.as_bytes().to_vec(),
        other => other.to_rgba8().into_raw(),
    };
    Ok(Object::new()
        .with("data", data)
        .with("width", picture.width())
        .with("height", picture.height())
        .with("scale", page.pixels_per_unit()))
}

/// Pixels that this module owns. Each use of it frees it.
#[wasm_bindgen]
pub struct Picture(pub(crate) DynamicImage);

#[wasm_bindgen]
impl Picture {
    #[wasm_bindgen(constructor)]
    pub fn new(pixels: Vec<u8>, width: u32, height: u32) -> Result<Self> {
        let area = (width as usize).saturating_mul(height as usize);
        let picture = match pixels.len().checked_div(area) {
            Some(4) => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgba8),
            Some(3) => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgb8),
            _ => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageLuma8),
        };
        picture
            .map(Self)
            .ok_or_else(|| Error::new("invalid_input", "there are too few bytes for this picture"))
    }
}

fn thrown(error: &input::Error) -> Error {
    match error {
        // `src/files.ts` goes on to the module for documents.
        input::Error::Data(DataError::NotBuilt {
            feature: "pdf" | "heic" | "tiff" | "jpeg2000",
            ..
        }) => Error::new("document", error),
        input::Error::Data(DataError::NotBuilt { format, .. }) => Error::new(
            code_of(error),
            format_args!("{format} files are not supported; convert it to PNG"),
        ),
        // The library's own words list the formats of this module alone.
        input::Error::Data(DataError::Unrecognised) => {
            Error::new(code_of(error), "not an image, a document or a typed grid")
        }
        _ => Error::new(code_of(error), error),
    }
}

fn code_of(error: &input::Error) -> &'static str {
    match error {
        input::Error::Data(
            DataError::Unrecognised
            | DataError::Unsupported(_)
            | DataError::NeedsConverting { .. }
            | DataError::NotBuilt { .. },
        ) => "unsupported_format",
        input::Error::Data(DataError::Grid(_)) => "invalid_grid",
        input::Error::Caller(
            CallerError::PasswordNeeded
            | CallerError::WrongPassword
            | CallerError::PasswordNotAscii,
        ) => "locked",
        input::Error::Caller(_) => "invalid_input",
        input::Error::Limit(_) => "too_large",
        _ => "corrupt_file",
    }
}
