//! One file in, its symbols out: the part that `decode` and `repair` share.

use std::path::Path;

use qrmend::image::{DynamicImage, RgbImage};
use qrmend::input::{Error, Options, Page, Reading, Unit};
use qrmend::{Found, Report, Scanner, Unread};

use super::open;

/// So many errors and so many warnings are kept of one file, since a stream may have no end.
const MAX_MESSAGES: usize = 100;

/// The symbols on one page or frame.
pub struct PageReport {
    /// From 1.
    pub number: usize,
    /// Of the symbols' corners.
    pub unit: Unit,
    pub found: Vec<Found>,
    pub unread: Vec<Unread>,
}

/// What one file gave, or a stream since it was last reported.
#[derive(Default)]
pub struct FileReport {
    /// Those that show a symbol.
    pub pages: Vec<PageReport>,
    /// Why the file, or pages of it, could not be read, each with its page.
    pub errors: Vec<(usize, Error)>,
    pub warnings: Vec<String>,
    /// Whether any page was opened.
    pub opened: bool,
    /// Whether the file is a typed grid.
    pub typed: bool,
    /// The drawing of the page most worth explaining, if one was asked for.
    pub explanation: Option<RgbImage>,
}

impl FileReport {
    pub fn failed(error: Error) -> Self {
        Self {
            errors: vec![(1, error)],
            ..Self::default()
        }
    }

    pub fn found(&self) -> impl Iterator<Item = &Found> {
        self.pages.iter().flat_map(|page| &page.found)
    }

    pub fn unread(&self) -> impl Iterator<Item = &Unread> {
        self.pages.iter().flat_map(|page| &page.unread)
    }

    pub fn error_messages(&self) -> impl Iterator<Item = String> {
        let errors = self.errors.iter();
        errors.map(|(page, error)| open::on_page(*page, open::describe(error)))
    }

    pub fn add_error(&mut self, page: usize, error: Error) {
        if self.errors.len() < MAX_MESSAGES {
            self.errors.push((page, error));
        }
    }

    pub fn add_page(&mut self, page: &Page, report: &Report) {
        self.opened = true;
        self.typed = page.grid().is_some();
        let warnings = page.warnings().iter();
        let warnings = warnings.map(|warning| open::on_page(page.number(), warning));
        self.warnings
            .extend(warnings.take(MAX_MESSAGES - self.warnings.len()));
        if page.is_frame() && !report.found().is_empty() {
            // What an earlier frame could not read was most likely this.
            self.pages.retain(|page| !page.found.is_empty());
        }
        if interest(report) > (false, false) {
            self.pages.push(PageReport {
                number: page.number(),
                unit: page.unit(),
                found: report.found().to_vec(),
                unread: report.unread().to_vec(),
            });
        }
    }
}

#[derive(Clone)]
pub struct Reader {
    scanner: Scanner,
    options: Options,
    explains: bool,
}

impl Reader {
    pub fn new(scanner: Scanner, options: Options) -> Self {
        Self {
            scanner,
            options,
            explains: false,
        }
    }

    pub fn explaining(self, explains: bool) -> Self {
        Self { explains, ..self }
    }

    pub fn read(&mut self, path: &Path) -> FileReport {
        self.read_while(path, |_, _| true)
    }

    /// Reads for as long as `go_on` says so. It sees the report after each page, and may take from it.
    pub fn read_while(
        &mut self,
        path: &Path,
        mut go_on: impl FnMut(&mut FileReport, &Page) -> bool,
    ) -> FileReport {
        let pages = match open::pages(path, &self.options) {
            Ok(pages) => pages,
            Err(error) => return FileReport::failed(error),
        };
        let (mut report, mut exhibit) = (FileReport::default(), None::<Reading>);
        for reading in self.scanner.read(pages) {
            let reading = match reading {
                Ok(reading) => reading,
                Err(error) => {
                    report.add_error(error.page(), error.into_error());
                    continue;
                }
            };
            report.add_page(reading.page(), reading.report());
            let goes_on = go_on(&mut report, reading.page());
            let best = exhibit.as_ref().map(|best| interest(best.report()));
            if self.explains && Some(interest(reading.report())) > best {
                exhibit = Some(reading);
            }
            if !goes_on {
                break;
            }
        }
        report.explanation = exhibit.map(|exhibit| {
            let picture = exhibit.page().picture().ok();
            let picture: Option<&DynamicImage> = picture.as_deref();
            qrmend::explain(picture, &exhibit.report_in_pixels())
        });
        report
    }
}

/// Ranks a read above a failed read, and that above nothing.
fn interest(report: &Report) -> (bool, bool) {
    (!report.found().is_empty(), !report.unread().is_empty())
}
