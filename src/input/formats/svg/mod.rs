//! SVG and SVGZ.
//!
//! `resvg` draws the file, after its markup and its CSS have been brought within what that knows
//! (`markup`, `cascade`), and its tree has been surveyed (`walk`). No other file or URL is ever opened.

mod cascade;
mod css;
mod embedded;
mod fonts;
mod markup;
mod parse;
mod references;
mod walk;

use std::borrow::Cow;

use glam::Vec2;
use image::DynamicImage;
use resvg::tiny_skia::{IntSize, Pixmap, Transform};

use crate::input::drawing::{Drawing, Plan, Resolution, Survey, View, worth_telling};
use crate::input::page::{Content, Opened, single};
use crate::input::source::Source;
use crate::input::{Error, Limits, Options, Page, Warning, guard};
use crate::scan::Examination;
use parse::{Parsed, Parser};

const PIXELS_AN_INCH: f32 = 96.0;

const PLAN: Plan = Plan {
    // The unit of many files is the module, so their size says nothing of the pixels that they need.
    overview: Resolution {
        scale: f32::MAX,
        pixels: 0.8e6,
    },
    on_paper: false,
    keeps_buffers: false,
};

/// 300 dpi, within these many pixels.
const PICTURE_SCALE: f32 = 300.0 / PIXELS_AN_INCH;
const PICTURE_PIXELS: [f32; 2] = [1e6, 18e6];

struct Svg {
    parsed: Parsed,
    omission: Option<Warning>,
    limits: Limits,
}

pub fn open(source: Source, options: &Options) -> Opened {
    let limits = options.limits;
    let bytes = source.into_bytes(limits)?;
    single(move || {
        let parser = Parser::new(limits);
        let svg = Svg {
            parsed: parser.parse(&bytes, 0)?,
            omission: parser.omissions.worst(),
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

    fn blank_survey(&self) -> Survey {
        Survey::new(self.size(), PLAN, self.limits)
    }

    /// In RGBA, on nothing.
    fn draw(&self, view: View) -> Result<Vec<u8>, Error> {
        let ((width, height), origin) = (view.size(), view.area.min);
        let pixels = guard::zeroed(4 * u64::from(width) * u64::from(height))?;
        let canvas =
            IntSize::from_wh(width, height).and_then(|size| Pixmap::from_vec(pixels, size));
        let mut canvas =
            canvas.ok_or_else(|| Error::corrupt("it has no size that can be drawn"))?;
        let map = Transform::from_scale(view.scale, view.scale).pre_translate(-origin.x, -origin.y);
        resvg::render(&self.parsed.tree, map, &mut canvas.as_mut());
        Ok(canvas.take_demultiplied())
    }
}

impl Content for Svg {
    fn search(&mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error> {
        let survey = walk::survey(&self.parsed.tree, self.blank_survey(), self.limits)?;
        let curtailed = Drawing::new(survey, |view| self.draw(view)).search(examination)?;
        Ok(worth_telling(self.omission().or(curtailed), examination))
    }

    fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error> {
        let survey = walk::survey(
            &self.parsed.tree,
            self.blank_survey().without_scans(),
            self.limits,
        )?;
        let drawing = Drawing::new(survey, |view| self.draw(view));
        drawing.into_picture(self.pixels_per_unit()).map(Cow::Owned)
    }

    fn omission(&self) -> Option<Warning> {
        self.omission.clone()
    }

    fn pixels_per_unit(&self) -> f32 {
        let [least, most] = PICTURE_PIXELS.map(|pixels| {
            Resolution {
                pixels,
                ..PLAN.overview
            }
            .scale_for(self.size())
        });
        PICTURE_SCALE.max(least).min(most)
    }
}
