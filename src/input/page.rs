//! One picture, page or frame.

use std::borrow::Cow;
use std::fmt;

use glam::Affine2;
use image::DynamicImage;

use super::{CallerError, Error, Warning, guard};
use crate::recover::Grid;
use crate::scan::Examination;

/// What the corners of a page's symbols are measured in. They count from the top left of the page
/// as it is displayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// A picture's pixel, or an SVG file's `px`.
    Pixel,
    /// 1/72 inch, in a PDF.
    Point,
    /// A module, in a typed grid.
    Module,
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pixel => "pixel",
            Self::Point => "point",
            Self::Module => "module",
        })
    }
}

/// What is on a page. Each kind knows the cheapest way to show itself to the scanner.
pub(super) trait Content: Send + Sync {
    /// Searches it, and tells of any part that turned out not to decode.
    fn search(&mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error>;

    fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error>;

    /// What is known to be missing from its picture.
    fn omission(&self) -> Option<Warning> {
        None
    }

    fn unit(&self) -> Unit {
        Unit::Pixel
    }

    fn pixels_per_unit(&self) -> f32 {
        1.0
    }
}

impl Content for DynamicImage {
    fn search(&mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error> {
        check_room_to_search(self)?;
        examination.search(self, Affine2::IDENTITY);
        Ok(None)
    }

    fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error> {
        Ok(Cow::Borrowed(self))
    }
}

/// Checks that the scanner's working memory for this picture is to be had.
pub(super) fn check_room_to_search(picture: &DynamicImage) -> Result<(), Error> {
    // The pyramid and its thresholds; a grey copy; and copies at eight bits of a deeper picture.
    let tenths_of_a_byte = match picture.color() {
        image::ColorType::L8 => 14,
        color if color.bytes_per_pixel() == color.channel_count() => 24,
        _ => 64,
    };
    let pixels = u64::from(picture.width()) * u64::from(picture.height());
    Ok(guard::check_memory(pixels * tenths_of_a_byte / 10)?)
}

pub(super) enum Body {
    Grid(Grid),
    Content(Box<dyn Content>),
}

/// A picture, a page of a document, a frame, or a typed grid.
pub struct Page {
    pub(super) body: Body,
    pub(super) number: usize,
    pub(super) dpi: Option<f32>,
    pub(super) warnings: Vec<Warning>,
    pub(super) is_frame: bool,
    pub(super) is_streamed: bool,
    /// Whether the file ends within it. That is reported once what is left has been read.
    pub(super) is_truncated: bool,
}

impl Page {
    pub(super) fn new(content: impl Content + 'static) -> Self {
        Self::of(Body::Content(Box::new(content)))
    }

    pub(super) fn of(body: Body) -> Self {
        Self {
            body,
            number: 1,
            dpi: None,
            warnings: Vec::new(),
            is_frame: false,
            is_streamed: false,
            is_truncated: false,
        }
    }

    pub(super) fn frame(picture: DynamicImage) -> Self {
        Self {
            is_frame: true,
            ..Self::new(picture)
        }
    }

    pub(super) fn with_dpi(mut self, dpi: Option<f32>) -> Self {
        // Some programs write 1, or 0, for "unknown".
        self.dpi = dpi.filter(|dpi| dpi.is_finite() && *dpi > 1.0);
        self
    }

    /// Its place in the file, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The page as it is displayed. PDF and SVG are drawn, at 300 dpi or as near as suits their size.
    ///
    /// # Errors
    ///
    /// If it is a typed grid, or decoding it fails.
    pub fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error> {
        match &self.body {
            Body::Grid(_) => Err(CallerError::NotAPicture.into()),
            Body::Content(content) => guard::shielded(|| content.picture()),
        }
    }

    /// What [`Self::picture`] has had to leave out, once it has been drawn.
    pub(super) fn omission(&self) -> Option<Warning> {
        match &self.body {
            Body::Grid(_) => None,
            Body::Content(content) => content.omission(),
        }
    }

    /// The modules, if it is a typed grid.
    pub fn grid(&self) -> Option<&Grid> {
        match &self.body {
            Body::Grid(grid) => Some(grid),
            Body::Content(_) => None,
        }
    }

    /// What the corners of its symbols are measured in.
    pub fn unit(&self) -> Unit {
        match &self.body {
            Body::Grid(_) => Unit::Module,
            Body::Content(content) => content.unit(),
        }
    }

    /// How many pixels of [`Self::picture`] make one [`Self::unit`]: 1, except in PDF and SVG.
    pub fn pixels_per_unit(&self) -> f32 {
        match &self.body {
            Body::Grid(_) => 1.0,
            Body::Content(content) => content.pixels_per_unit(),
        }
    }

    /// The pixels to the inch across [`Self::picture`], if the file states a size on paper.
    pub fn dpi(&self) -> Option<f32> {
        self.dpi
    }

    /// What is amiss with it. Some faults show only once it has been searched.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether it is a frame of an animation or a stream, over which a code is reported once.
    pub fn is_frame(&self) -> bool {
        self.is_frame
    }

    /// Whether it is a frame of Y4M video, or a picture that follows another. Such input may never
    /// end, so its results are best passed on as they come.
    pub fn is_streamed(&self) -> bool {
        self.is_streamed
    }
}

impl fmt::Debug for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Page")
            .field("number", &self.number)
            .field("unit", &self.unit())
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

/// The pages of one file, as its format gives them.
pub(super) trait Sequence: Send {
    fn next_page(&mut self) -> Option<Result<Page, Error>>;

    /// Passes over a page, and tells whether there was one.
    fn skip_page(&mut self) -> bool {
        self.next_page().is_some()
    }

    /// Whether pages may be missing after the last.
    fn is_cut(&self) -> bool {
        false
    }
}

impl<I: Iterator<Item = Result<Page, Error>> + Send> Sequence for I {
    fn next_page(&mut self) -> Option<Result<Page, Error>> {
        self.next()
    }
}

pub(super) type Opened = Result<Box<dyn Sequence>, Error>;

/// One page, decoded when it is asked for.
pub(super) fn single(decode: impl FnOnce() -> Result<Page, Error> + Send + 'static) -> Opened {
    Ok(Box::new(std::iter::once_with(|| guard::shielded(decode))))
}

/// Pages that each depend on the one before, so that the first failure ends them.
pub(super) fn until_failure(
    mut next: impl FnMut() -> Result<Option<Page>, Error> + Send + 'static,
) -> Opened {
    let mut failed = false;
    Ok(Box::new(std::iter::from_fn(move || {
        let page = if failed {
            Ok(None)
        } else {
            guard::shielded(&mut next)
        };
        failed |= page.is_err();
        page.transpose()
    })))
}
