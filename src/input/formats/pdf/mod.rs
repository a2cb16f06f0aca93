//! Every page of a PDF, with its annotations.
//!
//! `hayro` parses the file and draws it. It has no limits of its own, so what a page unpacks to is
//! measured first (`unpacking`), and then the page is interpreted once for a survey (`device`).

mod bilevel;
mod device;
mod draw;
mod ending;
mod filters;
mod geometry;
mod lock;
mod mends;
mod pictures;
mod unpacking;
mod update;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::Vec2;
use hayro::hayro_syntax::Pdf;
use image::DynamicImage;

use crate::input::drawing::{Drawing, Omissions, Plan, Resolution, Survey, worth_telling};
use crate::input::page::{Content, Opened, Sequence};
use crate::input::source::Source;
use crate::input::{Error, Limits, Options, Page, Unit, Warning};
use crate::scan::Examination;
use draw::Sheet;
use ending::Ending;
use unpacking::Unpacking;

const POINTS_AN_INCH: f32 = 72.0;

const PLAN: Plan = Plan {
    // A4 at 150 dpi, and a small label at up to 600.
    overview: Resolution {
        scale: 600.0 / POINTS_AN_INCH,
        pixels: 2.2e6,
    },
    on_paper: true,
    keeps_buffers: true,
};

/// 300 dpi, up to A3.
const PICTURE: Resolution = Resolution {
    scale: 300.0 / POINTS_AN_INCH,
    pixels: 18e6,
};

struct Document {
    pdf: Pdf,
    /// In the form that opened it, or empty.
    password: String,
    limits: Limits,
    unpacking: Mutex<Unpacking>,
}

struct PdfPages {
    document: Arc<Document>,
    to_come: Range<usize>,
    ending: Ending,
}

struct PdfPage {
    document: Arc<Document>,
    index: usize,
    size: Vec2,
    /// The points in one of the page's own units.
    user_unit: f32,
    /// What was found wanting when it was first drawn.
    omission: OnceLock<Warning>,
}

pub fn open(source: Source, options: &Options) -> Opened {
    let limits = options.limits;
    let bytes = source.into_bytes(limits)?;
    let ending = Ending::of(&bytes);
    let is_cut = ending != Ending::Whole;
    let (pdf, password) = lock::open(bytes, options.password.as_deref(), limits)
        .map_err(|error| error.or_truncated(is_cut))?;
    let count = pdf.pages().len();
    if count == 0 {
        return Err(Error::corrupt("the PDF has no pages").or_truncated(is_cut));
    }
    limits.check_pages(options.selection.count_within(count))?;

    let unpacking = Mutex::new(Unpacking::new(limits));
    let document = Arc::new(Document {
        pdf,
        password,
        limits,
        unpacking,
    });
    Ok(Box::new(PdfPages {
        document,
        to_come: 0..count,
        ending,
    }))
}

impl Sequence for PdfPages {
    fn next_page(&mut self) -> Option<Result<Page, Error>> {
        let content = PdfPage::new(self.document.clone(), self.to_come.next()?);
        Some(content.map(|content| {
            let dpi = POINTS_AN_INCH * content.pixels_per_unit();
            let mut page = Page::new(content).with_dpi(Some(dpi));
            if self.ending == Ending::Unmarked && self.to_come.is_empty() {
                page.warnings.push(Warning::MissingEnd);
            }
            page
        }))
    }

    fn is_cut(&self) -> bool {
        self.ending == Ending::Cut
    }
}

impl PdfPage {
    fn new(document: Arc<Document>, index: usize) -> Result<Self, Error> {
        let page = &document.pdf.pages()[index];
        let user_unit = page
            .raw()
            .get::<f32>(b"UserUnit")
            .filter(|unit| *unit > 0.0)
            .unwrap_or(1.0);
        let size = Vec2::from(page.render_dimensions()) * user_unit;
        if !size.element_product().is_normal() {
            return Err(Error::corrupt("the page has no size that can be drawn"));
        }
        Ok(Self {
            document,
            index,
            size,
            user_unit,
            omission: OnceLock::new(),
        })
    }

    /// Surveys the page, once more if it had to be mended, and hands it over to be drawn.
    fn surveyed<T>(
        &self,
        blank: impl Fn() -> Survey,
        draw: impl FnOnce(&Sheet<'_>, Survey) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Document {
            pdf,
            password,
            limits,
            unpacking,
        } = &*self.document;
        let page = &pdf.pages()[self.index];
        unpacking
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .check_page(page)?;

        let (mended, notes) = (OnceLock::new(), Arc::new(Omissions::default()));
        let mut sheet = Sheet::new(page, self.user_unit, Arc::clone(&notes));
        let mut mends = mends::of_annotations(page);
        let mut survey = device::survey(&sheet, blank(), Some(&mut mends), *limits)?;
        if !mends.is_empty() {
            drop(survey);
            let pdf = lock::reopen(mends.appended_to(pdf.data().as_ref())?, password)?;
            let page = mended.get_or_init(|| pdf).pages().get(self.index);
            let page = page.ok_or_else(|| Error::corrupt("the PDF's pages are inconsistent"))?;
            sheet = Sheet::new(page, self.user_unit, Arc::clone(&notes));
            survey = device::survey(&sheet, blank(), None, *limits)?;
        }
        let drawn = draw(&sheet, survey)?;
        if let Some(warning) = notes.worst() {
            self.omission.get_or_init(|| warning);
        }
        Ok(drawn)
    }

    fn blank_survey(&self) -> Survey {
        Survey::new(self.size, PLAN, self.document.limits)
    }
}

impl Content for PdfPage {
    fn search(&mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error> {
        let curtailed = self.surveyed(
            || self.blank_survey(),
            |sheet, survey| Drawing::new(survey, |view| sheet.draw(view)).search(examination),
        )?;
        Ok(worth_telling(self.omission().or(curtailed), examination))
    }

    fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error> {
        let scale = self.pixels_per_unit();
        let picture = self.surveyed(
            || self.blank_survey().without_scans(),
            |sheet, survey| Drawing::new(survey, |view| sheet.draw(view)).into_picture(scale),
        );
        picture.map(Cow::Owned)
    }

    fn omission(&self) -> Option<Warning> {
        self.omission.get().cloned()
    }

    fn unit(&self) -> Unit {
        Unit::Point
    }

    fn pixels_per_unit(&self) -> f32 {
        PICTURE.scale_for(self.size)
    }
}
