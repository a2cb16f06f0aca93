//! Whether ordinary readers will read a code.

use qrmend::image::DynamicImage;
use qrmend::{Check, Report};
use qrmend_reader::Reader;
use qrmend_reader::error::Result;
use qrmend_reader::object::{Object, array};
use wasm_bindgen::prelude::*;

use crate::files::{Pages, Picture};
use crate::results::Results;

#[wasm_bindgen]
impl Pages {
    pub fn check(self, reader: &mut Reader, dpi: Option<f32>) -> Result<Object> {
        self.gather(reader, false, |results, reading| {
            let (page, report) = (reading.page(), reading.report_in_pixels());
            let dpi = dpi.or(page.dpi());
            add(results, &*page.picture()?, &report, page.number(), dpi);
            Ok(())
        })
    }
}

#[wasm_bindgen]
impl Picture {
    pub fn check(self, reader: &mut Reader, dpi: Option<f32>) -> Object {
        let mut results = Results::new(false);
        let report = reader.scanner().examine(&self.0);
        add(&mut results, &self.0, &report, 1, dpi);
        results.finish()
    }
}

fn add(
    results: &mut Results,
    picture: &DynamicImage,
    report: &Report,
    page: usize,
    dpi: Option<f32>,
) {
    for found in report.found() {
        let check = Check::new(picture, found, dpi);
        let flaws = check.flaws().iter().map(|flaw| {
            Object::new()
                .with("name", flaw.name())
                .with("message", flaw.to_string())
                .with("fatal", flaw.is_fatal())
        });
        let correction = Object::new()
            .with("left", check.correction().left())
            .with("capacity", check.correction().capacity());
        let symbol = results.add_found(found, page);
        symbol.set("passes", check.passes());
        symbol.set("flaws", array(flaws));
        symbol.set("correction", correction);
        symbol.set("contrast", check.contrast());
        symbol.set("quietZone", check.quiet_zone());
        symbol.set("modulePixels", check.module_pixels());
        symbol.set("moduleMillimetres", check.module_millimetres());
    }
}
