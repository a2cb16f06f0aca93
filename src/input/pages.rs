//! Opens a file, and numbers and selects its pages.

use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use image::DynamicImage;

use super::page::Sequence;
use super::source::Source;
use super::{CallerError, Error, Options, Page, PageError, Selection, Warning, formats, guard};

/// Opens a file with the default [`Options`].
///
/// # Errors
///
/// As [`Options::open`].
pub fn open(path: impl AsRef<Path>) -> Result<Pages, Error> {
    Options::new().open(path)
}

impl Options {
    /// Opens a file, a named pipe or a device.
    ///
    /// # Errors
    ///
    /// If it cannot be read, its type is unknown, or its headers are broken or past a limit.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Pages, Error> {
        let path = path.as_ref();
        if path.is_dir() {
            return Err(Error::Io(io::Error::from(ErrorKind::IsADirectory)));
        }
        let file = File::open(path).map_err(Error::Io)?;
        let metadata = file.metadata().map_err(Error::Io)?;
        self.open_source(if metadata.is_file() {
            Source::stored(file, metadata.len())
        } else {
            Source::pipe(file)
        })
    }

    /// Opens a file that is in memory. It needs no file system, clock or threads.
    ///
    /// # Errors
    ///
    /// As [`Self::open`].
    pub fn open_bytes(&self, bytes: impl Into<Vec<u8>>) -> Result<Pages, Error> {
        self.open_source(Source::bytes(bytes.into()))
    }

    /// Opens a stream, which need not end. Each frame is given as soon as it has arrived.
    ///
    /// A TIFF, GIF, WebP or BMP of more than 16 MB is kept in a temporary file.
    ///
    /// # Errors
    ///
    /// As [`Self::open`].
    pub fn open_reader(&self, reader: impl Read + Send + 'static) -> Result<Pages, Error> {
        self.open_source(Source::pipe(reader))
    }

    fn open_source(&self, source: Source) -> Result<Pages, Error> {
        Ok(Pages {
            sequence: Some(guard::shielded(|| formats::open(source, self))?),
            selection: self.selection.clone(),
            passed: 0,
            any_selected: false,
            truncation_due: false,
        })
    }
}

/// The pages of a file, decoded one at a time.
///
/// An error need not be the last item: a page that cannot be opened does not hide the next. What is
/// left of a truncated page comes before its error.
pub struct Pages {
    /// `None` after the end.
    sequence: Option<Box<dyn Sequence>>,
    selection: Selection,
    passed: usize,
    any_selected: bool,
    truncation_due: bool,
}

impl Pages {
    /// The first page as a picture, as for a [`Logo`](crate::Logo), and what is amiss with it or is
    /// not drawn.
    ///
    /// # Errors
    ///
    /// As [`Page::picture`], and if the page cannot be opened or the file ends within it.
    pub fn into_picture(mut self) -> Result<(DynamicImage, Vec<Warning>), Error> {
        let page = self.next().ok_or(Error::TRUNCATED)?;
        let page = page.map_err(PageError::into_error)?;
        if page.is_truncated {
            return Err(Error::TRUNCATED);
        }
        let picture = page.picture()?.into_owned();
        let warnings = page.warnings.iter().cloned().chain(page.omission());
        Ok((picture, warnings.collect()))
    }

    fn next_selected(&mut self) -> Option<Result<Page, Error>> {
        let sequence = self.sequence.as_mut()?;
        while self.selection.goes_past(self.passed) {
            if self.selection.contains(self.passed + 1) {
                let page = sequence.next_page()?;
                self.passed += 1;
                self.any_selected = true;
                return Some(page);
            }
            sequence.skip_page().then_some(())?;
            self.passed += 1;
        }
        None
    }

    /// Ends the file, with an error if it lacks pages that are wanted, or gave nothing at all.
    fn finish(&mut self) -> Option<PageError> {
        if self.sequence.take()?.is_cut() && self.selection.goes_past(self.passed) {
            let (page, error) = (self.passed + 1, Error::TRUNCATED);
            return Some(PageError { page, error });
        }
        if self.any_selected {
            return None;
        }
        let error = match self.passed {
            0 if self.selection.goes_past(0) => Error::TRUNCATED,
            pages => CallerError::NoSuchPage { pages }.into(),
        };
        Some(PageError { page: 1, error })
    }
}

impl Iterator for Pages {
    type Item = Result<Page, PageError>;

    fn next(&mut self) -> Option<Self::Item> {
        let outcome = if std::mem::take(&mut self.truncation_due) {
            Some(Err(Error::TRUNCATED))
        } else {
            self.next_selected()
        };
        let number = self.passed;
        match outcome {
            Some(Ok(page)) => {
                self.truncation_due = page.is_truncated;
                Some(Ok(Page { number, ..page }))
            }
            Some(Err(error)) => Some(Err(PageError {
                page: number,
                error,
            })),
            None => self.finish().map(Err),
        }
    }
}

impl fmt::Debug for Pages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pages")
            .field("passed", &self.passed)
            .finish_non_exhaustive()
    }
}
