//! Every page of a PDF, with its annotations.
//!
//! `hayro` parses and interprets the file. Its own renderer is not used: a page is recorded once as
//! a drawing, which tells where to look closely and is painted within a budget.

mod device;
mod ending;
mod filters;
mod geometry;
mod pictures;
mod unpacking;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use glam::Vec2;
use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use image::DynamicImage;

use crate::input::drawing::{Drawing, Resolution};
use crate::input::page::{Content, Opened, Sequence};
use crate::input::source::Source;
use crate::input::{CallerError, Error, Limits, Options, Page, Unit, Warning};
use crate::scan::Examination;
use ending::Ending;
use unpacking::Unpacking;

const POINTS_AN_INCH: f32 = 72.0;

/// A4 at 150 dpi, and a small label at up to 600.
const OVERVIEW: Resolution = Resolution {
    scale: 600.0 / POINTS_AN_INCH,
    pixels: 2.2e6,
};

/// 300 dpi, up to A3.
const PICTURE: Resolution = Resolution {
    scale: 300.0 / POINTS_AN_INCH,
    pixels: 18e6,
};

struct Document {
    pdf: Pdf,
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
}

pub fn open(source: Source, options: &Options) -> Opened {
    let limits = options.limits;
    let bytes = source.into_bytes(limits)?;
    let ending = Ending::of(&bytes);
    let is_cut = ending != Ending::Whole;
    unpacking::check_structure(&bytes, limits)?;
    let pdf =
        unlock(bytes, options.password.as_deref()).map_err(|error| error.or_truncated(is_cut))?;
    let count = pdf.pages().len();
    if count == 0 {
        return Err(Error::corrupt("the PDF has no pages").or_truncated(is_cut));
    }
    limits.check_pages(options.selection.count_within(count))?;

    let unpacking = Mutex::new(Unpacking::new(limits));
    let document = Arc::new(Document {
        pdf,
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

fn unlock(bytes: Vec<u8>, password: Option<&str>) -> Result<Pdf, Error> {
    const LOCKED: LoadPdfError = LoadPdfError::Decryption(DecryptionError::PasswordProtected);
    let bytes = Arc::new(bytes);
    // A file with only an owner's password opens with none, whatever was given for others.
    let opened = match (Pdf::new(bytes.clone()), password) {
        (Err(LOCKED), Some(password)) => Pdf::new_with_password(bytes, password),
        (opened, _) => opened,
    };
    opened.map_err(|error| match error {
        LOCKED if password.is_some() => CallerError::WrongPassword.into(),
        LOCKED => CallerError::PasswordNeeded.into(),
        LoadPdfError::Decryption(DecryptionError::UnsupportedAlgorithm) => {
            Error::unsupported("a PDF with this kind of encryption")
        }
        LoadPdfError::Decryption(_) => Error::corrupt("the PDF's encryption is not valid"),
        LoadPdfError::Invalid => Error::corrupt("no pages can be found in the PDF"),
    })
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
        })
    }

    fn record(&self) -> Result<Drawing, Error> {
        let Document {
            pdf,
            limits,
            unpacking,
        } = &*self.document;
        let page = &pdf.pages()[self.index];
        unpacking
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .check_page(page)?;
        device::record(page, self.size, self.user_unit, *limits)
    }
}

impl Content for PdfPage {
    fn search(&mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error> {
        self.record()?.search(OVERVIEW, examination)
    }

    fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error> {
        self.record()?
            .into_picture(self.pixels_per_unit())
            .map(Cow::Owned)
    }

    fn unit(&self) -> Unit {
        Unit::Point
    }

    fn pixels_per_unit(&self) -> f32 {
        PICTURE.scale_for(self.size)
    }
}
