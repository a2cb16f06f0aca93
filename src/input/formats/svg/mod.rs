//! SVG and SVGZ.
//!
//! `usvg`, the parser of `resvg`, reduces the file to paths and pictures, which are recorded as a
//! drawing. Text and filters are left out, and no other file or URL is ever opened.

mod convert;
mod parse;
mod references;

use std::borrow::Cow;

use glam::Vec2;
use image::DynamicImage;

use crate::input::drawing::{Drawing, Recorder, Resolution};
use crate::input::page::{Content, Opened, single};
use crate::input::source::Source;
use crate::input::{Error, Limits, Options, Page, Warning};
use crate::scan::Examination;
use parse::Parsed;

const PIXELS_AN_INCH: f32 = 96.0;

/// The unit of many files is the module, so their size says nothing of the pixels that they need.
const OVERVIEW: Resolution = Resolution {
    scale: f32::MAX,
    pixels: 0.8e6,
};

/// 300 dpi, within these many pixels.
const PICTURE_SCALE: f32 = 300.0 / PIXELS_AN_INCH;
const PICTURE_PIXELS: [f32; 2] = [1e6, 18e6];

struct Svg {
    parsed: Parsed,
    limits: Limits,
}

pub fn open(source: Source, options: &Options) -> Opened {
    let limits = options.limits;
    let bytes = source.into_bytes(limits)?;
    single(move || {
        let svg = Svg {
            parsed: parse::parse(&bytes, limits, 0)?,
            limits,
        };
        let dpi = svg
            .parsed
            .has_physical_size
            .then(|| PIXELS_AN_INCH * svg.pixels_per_unit());
        Ok(Page::new(svg).with_dpi(dpi))
    })
}

impl Svg {
    fn size(&self) -> Vec2 {
        let size = self.parsed.tree.size();
        Vec2::new(size.width(), size.height())
    }

    fn record(&self) -> Result<Drawing, Error> {
        let mut recorder = Recorder::new(self.size(), false, self.limits);
        if let Some(loss) = self.parsed.loss {
            recorder.lose(loss);
        }
        convert::record(&self.parsed.tree, &mut recorder, self.limits)?;
        Ok(recorder.finish())
    }
}

impl Content for Svg {
    fn search(&mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error> {
        self.record()?.search(OVERVIEW, examination)
    }

    fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error> {
        self.record()?
            .into_picture(self.pixels_per_unit())
            .map(Cow::Owned)
    }

    fn pixels_per_unit(&self) -> f32 {
        let [least, most] =
            PICTURE_PIXELS.map(|pixels| Resolution { pixels, ..OVERVIEW }.scale_for(self.size()));
        PICTURE_SCALE.max(least).min(most)
    }
}
