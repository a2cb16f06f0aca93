//! Every code in a file, page by page.

use std::fmt;

use glam::{Affine2, Vec2};
use image::{DynamicImage, GenericImageView};

use super::page::{Body, check_room_to_search};
use super::{DataError, Error, Page, PageError, Pages, guard};
use crate::live::Session;
use crate::scan::{Report, Scanner};

impl Scanner {
    /// Reads every code in a file, a page at a time as the iterator is driven.
    ///
    /// The frames of an animation or a stream go through a [`Session`], so a code is reported when it
    /// first appears. A symbol that has not changed is not worked on again in every frame.
    ///
    /// ```no_run
    /// use qrmend::{Scanner, input};
    ///
    /// for reading in Scanner::new().read(input::open("invoices.pdf")?) {
    ///     let reading = reading?;
    ///     for found in reading.report().found() {
    ///         println!("page {}: {:?}", reading.page().number(), found.text());
    ///     }
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(&mut self, pages: Pages) -> Readings<'_> {
        Readings::new(Held::Borrowed(self), pages)
    }

    /// Like [`Self::read`], for an iterator that must outlive its maker.
    pub fn into_readings(self, pages: Pages) -> Readings<'static> {
        Readings::new(Held::Owned(Box::new(self)), pages)
    }
}

/// What one page gave.
#[derive(Debug)]
pub struct Reading {
    page: Page,
    report: Report,
}

impl Reading {
    /// The page.
    pub fn page(&self) -> &Page {
        &self.page
    }

    /// Its symbols, with their corners in [`Page::unit`].
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Its symbols, with their corners in the pixels of [`Page::picture`].
    pub fn report_in_pixels(&self) -> Report {
        let map = Affine2::from_scale(Vec2::splat(self.page.pixels_per_unit()));
        let mut report = self.report.clone();
        let Report { found, unread, .. } = &mut report;
        found.iter_mut().for_each(|found| found.transform(map));
        unread.iter_mut().for_each(|unread| unread.transform(map));
        report
    }

    /// Its symbols, without the memory that the page takes.
    pub fn into_report(self) -> Report {
        self.report
    }

    /// The page and its symbols.
    pub fn into_parts(self) -> (Page, Report) {
        (self.page, self.report)
    }
}

enum Held<'a> {
    Borrowed(&'a mut Scanner),
    Owned(Box<Scanner>),
}

impl Held<'_> {
    fn get(&mut self) -> &mut Scanner {
        match self {
            Self::Borrowed(scanner) => scanner,
            Self::Owned(scanner) => scanner,
        }
    }
}

/// What each page of a file gives. As with [`Pages`], an error need not be the last item.
#[must_use = "nothing is read until the iterator is driven"]
pub struct Readings<'a> {
    scanner: Held<'a>,
    pages: Pages,
    /// `None` if repeats are wanted.
    session: Option<Session>,
    /// The size and the pixels of the last frame.
    last: ((u32, u32), Vec<u8>),
}

impl<'a> Readings<'a> {
    fn new(mut scanner: Held<'a>, pages: Pages) -> Self {
        Self {
            session: Some(Session::for_recording(scanner.get())),
            scanner,
            pages,
            last: Default::default(),
        }
    }

    /// Reports all that each frame shows, read or not, as merging views needs. A frame that is the
    /// same as the one before it still gives nothing.
    pub fn with_repeats(mut self) -> Self {
        self.session = None;
        self
    }

    fn examine_frame(&mut self, frame: &DynamicImage) -> Result<Report, Error> {
        let (size @ (width, height), pixels) = (frame.dimensions(), frame.as_bytes());
        if self.last.0 == size && self.last.1 == pixels {
            return Ok(Report::default());
        }
        check_room_to_search(frame)?;
        self.last.0 = size;
        self.last.1.clear();
        guard::append(&mut self.last.1, pixels)?;
        Ok(match &mut self.session {
            Some(session) => {
                session.follow(frame, width as usize * height as usize, Affine2::IDENTITY)
            }
            None => self.scanner.get().examine(frame),
        })
    }

    fn examine(&mut self, page: &mut Page) -> Result<Report, Error> {
        let report = match &mut page.body {
            Body::Grid(grid) => return Ok(self.scanner.get().examine_grid(grid)),
            Body::Content(content) if page.is_frame => self.examine_frame(&*content.picture()?)?,
            Body::Content(content) => {
                let mut examination = self.scanner.get().begin();
                page.warnings.extend(content.search(&mut examination)?);
                examination.finish()
            }
        };

        let loss = page.warnings.iter().find(|loss| loss.may_hide_a_code());
        if let Some(loss) = loss.filter(|_| report.found.is_empty() && !page.is_truncated) {
            return Err(DataError::Incomplete(loss.clone()).into());
        }
        // A picture may turn out to be the first frame of a stream.
        Ok(match &mut self.session {
            Some(session) if page.is_frame || page.number == 1 => session.seen.keep_new(report),
            _ => report,
        })
    }
}

impl Iterator for Readings<'_> {
    type Item = Result<Reading, PageError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.scanner.get().settings().wants_nothing() {
            return None;
        }
        Some(self.pages.next()?.and_then(|mut page| {
            match guard::shielded(|| self.examine(&mut page)) {
                Ok(report) => Ok(Reading { page, report }),
                Err(error) => Err(PageError {
                    page: page.number,
                    error,
                }),
            }
        }))
    }
}

impl fmt::Debug for Readings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings")
            .field("pages", &self.pages)
            .finish_non_exhaustive()
    }
}
