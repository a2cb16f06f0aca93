//! From a file to its pages, which are read back before they are handed over.

use std::fmt;
use std::ops::ControlFlow;
use std::time::{SystemTime, UNIX_EPOCH};

use super::columns::Decoder;
use super::label::{MAX_COUNT, MAX_SYMBOLS, Series};
use super::layout::{Heading, Layout};
use super::stream::{self, Header, MAX_FILE_LEN, MAX_NAME_LEN};
use super::symbol::{self, BODY_LEN, Body, CHUNK_LEN, WORDS};
use super::{BackupError, Restorer, Summary};
use crate::encode::Code;
use crate::render::plain::Document;
use crate::render::{Length, Paper};
use crate::scan::Scanner;

/// How to put a file on paper.
///
/// The defaults suit an office printer, and a scan at 300 dpi or a phone. They hold 21 KB on a page
/// of A4, after compression, and any 30% of the symbols may be lost.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Backup {
    name: String,
    date: Option<SystemTime>,
    paper: Paper,
    module: Length,
    redundancy: u32,
}

/// The pages of a backup.
#[derive(Clone, PartialEq, Eq)]
pub struct Printout {
    pdf: Vec<u8>,
    summary: Summary,
}

impl Default for Backup {
    fn default() -> Self {
        Self::new()
    }
}

impl Backup {
    /// The largest file, in bytes: 16 MiB.
    pub const MAX_LEN: usize = MAX_FILE_LEN;

    pub(super) const MAX_REDUNDANCY: u32 = 90;

    /// With no name, on A4, with modules of 0.34 mm and a redundancy of 30%.
    pub fn new() -> Self {
        Self {
            name: String::new(),
            date: None,
            paper: Paper::A4,
            module: Length::millimetres(0.34),
            redundancy: 30,
        }
    }

    /// The name that the pages show and hold, of up to 255 bytes.
    pub fn name(self, name: impl Into<String>) -> Self {
        let name = name.into();
        Self { name, ..self }
    }

    /// The time that the pages show and hold, in place of the present. One before 1970 or after 2105
    /// is left out.
    pub fn date(self, date: SystemTime) -> Self {
        let date = Some(date);
        Self { date, ..self }
    }

    /// The size of the pages.
    pub fn paper(self, paper: Paper) -> Self {
        Self { paper, ..self }
    }

    /// The side of a module, from 0.15 to 2 mm. It is rounded to whole dots at 1,200 dpi.
    pub fn module(self, module: Length) -> Self {
        Self { module, ..self }
    }

    /// The share of the symbols that may be lost, from 0 to 90 percent. What room is left on the last
    /// page adds to it.
    pub fn redundancy(self, percent: u32) -> Self {
        Self {
            redundancy: percent,
            ..self
        }
    }

    /// Makes the pages, and reads the file back from them.
    ///
    /// # Errors
    ///
    /// If the file is too large, or a setting is out of range.
    pub fn print(&self, file: &[u8]) -> Result<Printout, BackupError> {
        self.print_with_progress(file, |_, _| ControlFlow::Continue(()))
    }

    /// Like [`Self::print`], and tells `progress` how many steps are done, of how many. Each page
    /// takes one step to draw and one to read back.
    ///
    /// # Errors
    ///
    /// Also if `progress` breaks.
    pub fn print_with_progress(
        &self,
        file: &[u8],
        mut progress: impl FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Result<Printout, BackupError> {
        let layout = Layout::new(self.paper, self.module)?;
        let symbols = self.symbols(file, &layout)?;
        let (series, mut done) = (symbols.series, 0);
        let mut step = || {
            done += 1;
            let flow = progress(done, 2 * series.pages);
            flow.continue_value().ok_or(BackupError::Cancelled)
        };

        let heading = Heading::new(&layout, series, &symbols.header, file.len());
        let (mut document, mut restorer) = (Document::new(layout.size), Restorer::new());
        let mut scanner = Scanner::new().max_symbols(series.per_page());
        for index in 0..series.pages {
            let page = layout.page(&heading, index, &symbols.on_page(index));
            document.add(&page);
            step()?;
            // With no reader for PDF, the picture that went into it is the nearest thing.
            #[cfg(not(feature = "pdf"))]
            {
                restorer.add(&scanner.examine(&page.bitmap.picture().into()));
                step()?;
            }
        }
        drop(symbols);
        let pdf = document.finish();

        #[cfg(feature = "pdf")]
        {
            let limits = crate::input::Limits::new().pages(MAX_COUNT as u64);
            let pages = crate::input::Options::new()
                .limits(limits)
                .open_bytes(pdf.as_slice());
            for reading in scanner.read(pages.map_err(fault)?) {
                restorer.add(reading.map_err(fault)?.report());
                step()?;
            }
        }
        let summary = check(&restorer, file)?;
        Ok(Printout { pdf, summary })
    }

    pub(super) fn symbols(&self, file: &[u8], layout: &Layout) -> Result<Symbols, BackupError> {
        if file.len() > MAX_FILE_LEN {
            return Err(BackupError::TooLarge);
        } else if self.name.len() > MAX_NAME_LEN || self.name.contains('\0') {
            return Err(BackupError::Name);
        } else if self.redundancy > Self::MAX_REDUNDANCY {
            return Err(BackupError::Redundancy);
        }
        let age = self
            .date
            .unwrap_or_else(SystemTime::now)
            .duration_since(UNIX_EPOCH);
        let header = Header {
            name: self.name.clone(),
            time: age.map_or(0, |age| age.as_secs().try_into().unwrap_or(0)),
            sha256: stream::sha256(file),
        };
        let stream = stream::pack(&header, file);
        let data_symbols = stream.len() / CHUNK_LEN;
        let fewest = (100 * data_symbols).div_ceil(100 - self.redundancy as usize);
        let mut series = Series {
            id: 0,
            data_symbols,
            pages: fewest.div_ceil(layout.across * layout.down),
            across: layout.across,
            down: layout.down,
        };
        if series.symbols() > MAX_SYMBOLS || series.pages > MAX_COUNT {
            return Err(BackupError::TooManySymbols);
        }
        series.id = stream::id(series, &stream);
        let mut bodies = Vec::with_capacity(series.symbols());
        bodies.extend(stream.chunks(CHUNK_LEN).map(symbol::body_of));
        add_parity(series, &mut bodies);
        Ok(Symbols {
            series,
            header,
            bodies,
        })
    }
}

/// A backup before it is drawn.
pub(super) struct Symbols {
    pub series: Series,
    pub header: Header,
    pub bodies: Vec<Body>,
}

impl Symbols {
    pub fn on_page(&self, index: usize) -> Vec<Code> {
        let numbers = (index * self.series.per_page()..).take(self.series.per_page());
        let code = |number| symbol::code(self.series.label(number), &self.bodies[number]);
        numbers.map(code).collect()
    }
}

fn add_parity(series: Series, bodies: &mut Vec<Body>) {
    bodies.resize(series.symbols(), [0; BODY_LEN]);
    let mut decoder = Decoder::new(series.data_symbols, series.symbols());
    let mut words = vec![0; decoder.len()];
    for column in 0..WORDS {
        for (number, body) in bodies.iter().enumerate().take(series.data_symbols) {
            words[number] = u16::from_be_bytes(symbol::word_in(number, column).map(|at| body[at]));
        }
        decoder.encode(&mut words);
        for (number, body) in bodies.iter_mut().enumerate().skip(series.data_symbols) {
            let [high, low] = symbol::word_in(number, column);
            [body[high], body[low]] = words[number].to_be_bytes();
        }
    }
}

/// That every symbol was read, and that they give the file.
fn check(restorer: &Restorer, file: &[u8]) -> Result<Summary, BackupError> {
    let restored = restorer.restore(None).map_err(fault)?;
    let summary = restored.summary();
    match summary.pages_to_scan().first() {
        Some(page) => Err(fault(format_args!("a code on page {page} was not read"))),
        None if restored.bytes() != file => Err(fault("they give another file")),
        None => Ok(summary.clone()),
    }
}

fn fault(cause: impl fmt::Display) -> BackupError {
    BackupError::ReadBack(cause.to_string())
}

impl Printout {
    /// The bytes of a PDF file, to be printed at its own size.
    pub fn pdf(&self) -> &[u8] {
        &self.pdf
    }

    /// The bytes of a PDF file, to be printed at its own size.
    #[must_use]
    pub fn into_pdf(self) -> Vec<u8> {
        self.pdf
    }

    /// Its id, and how many pages and symbols it has.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

impl fmt::Debug for Printout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Printout")
            .field("summary", &self.summary)
            .finish_non_exhaustive()
    }
}
