//! Why a file or a page could not be read, and what was amiss with one that could.

use std::fmt;
use std::io::{self, ErrorKind};

use image::ImageError;

use crate::recover::GridError;

/// Why a file or a page could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file or the reader failed.
    #[error("{}", describe_io(.0))]
    Io(io::Error),
    /// The bytes are at fault.
    #[error(transparent)]
    Data(#[from] DataError),
    /// The request is at fault.
    #[error(transparent)]
    Caller(#[from] CallerError),
    /// The file is past a limit.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

/// What is wrong with a file's bytes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DataError {
    /// There is nothing in it but white space.
    #[error("the file is empty; save or download it again")]
    Empty,
    /// It ends too soon.
    #[error("the file is truncated: it ends before the picture does; save or download it again")]
    Truncated,
    /// It breaks its format's rules, in this way.
    #[error("the file is corrupt or unusual ({0}); get it again, or convert it to PNG")]
    Corrupt(String),
    /// It uses this part of its format, which is not read.
    #[error("this kind of picture is not supported ({0}); convert it to PNG")]
    Unsupported(String),
    /// It is neither a picture nor a document.
    #[error(
        "not an image, a document or a typed grid; qrmend reads {}, and rows of '#' and '.'",
        super::formats::names()
    )]
    Unrecognised,
    /// It is of a known format that is not read.
    #[error("{format} files are not supported; convert it to PNG, for example with `{command}`")]
    #[non_exhaustive]
    NeedsConverting {
        /// The format's name.
        format: &'static str,
        /// A shell command that converts it.
        command: &'static str,
    },
    /// Its format was left out of this build.
    #[error(
        "{format} files are not supported by this build; convert it to PNG, \
         or build qrmend with the feature `{feature}`"
    )]
    #[non_exhaustive]
    NotBuilt {
        /// The format's name.
        format: &'static str,
        /// The Cargo feature that reads it.
        feature: &'static str,
    },
    /// It looks like a typed grid, and is not a valid one.
    #[error(transparent)]
    Grid(#[from] GridError),
    /// No code was read, and one may lie in the part that could not be decoded.
    #[error("{0}, and no code was read in the rest; get it again, or convert it to PNG")]
    Incomplete(Warning),
}

/// What is wrong with a request.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CallerError {
    /// The document is locked, and no password was given.
    #[error("the document is locked with a password")]
    PasswordNeeded,
    /// The password does not open the document.
    #[error("the password does not open the document")]
    WrongPassword,
    /// The password has letters outside ASCII, which cannot be tried on encryption from before
    /// AES-256. It may well be the right one.
    #[error(
        "a password with letters outside ASCII cannot be tried on this PDF's older encryption; \
         unlock the file first, for example with `qpdf --password=… --decrypt FILE open.pdf`"
    )]
    PasswordNotAscii,
    /// None of the selected pages is there.
    #[error("none of the selected pages is there: the file has {pages}")]
    #[non_exhaustive]
    NoSuchPage {
        /// How many the file has.
        pages: usize,
    },
    /// A typed grid was asked for its pixels.
    #[error("this is a typed grid, not a picture")]
    NotAPicture,
    /// This piece of a [`Selection`](super::Selection) names no pages.
    #[error("{0:?} is not a page or a range of pages; write them like 1,3-5 or 7-, from 1")]
    Selection(String),
}

/// The limit that a file is past. MB and megapixels are millions.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// A picture is past [`Limits::megapixels`](super::Limits::megapixels).
    #[error("the picture is {width}×{height}, over the limit of {limit} megapixels")]
    #[non_exhaustive]
    Pixels {
        /// In pixels.
        width: u32,
        /// In pixels.
        height: u32,
        /// In megapixels.
        limit: u64,
        /// The setting that would admit it.
        needed: u64,
    },
    /// An animation's frames together are past 16 times that.
    #[error(
        "its {frames} frames come to more than the limit of {limit} megapixels for an animation"
    )]
    #[non_exhaustive]
    Animation {
        /// How many it has.
        frames: u64,
        /// In megapixels, for all frames together.
        limit: u64,
        /// The setting of [`Limits::megapixels`](super::Limits::megapixels) that would admit it.
        needed: u64,
    },
    /// The file is past [`Limits::pages`](super::Limits::pages).
    #[error("more pages or frames than the limit of {limit}")]
    #[non_exhaustive]
    Pages {
        /// The setting.
        limit: u64,
    },
    /// The file, or what it unpacks to, is past [`Limits::megabytes`](super::Limits::megabytes).
    #[error("the file is over the limit of {limit} MB")]
    #[non_exhaustive]
    Bytes {
        /// The setting.
        limit: u64,
    },
    /// A text is longer than 1 MB.
    #[error(
        "the text is over 1 MB, far more than any symbol takes; keep only the lines with the code"
    )]
    GridTooLong,
    /// Things lie within things too deeply.
    #[error("its parts are nested more than {limit} deep")]
    #[non_exhaustive]
    Nesting {
        /// The depth that is allowed.
        limit: usize,
    },
    /// A PDF or SVG page takes more drawing than [`Limits::megapixels`](super::Limits::megapixels)
    /// allows for, or has more than a million elements.
    #[error("the page is too intricate to draw within the limits")]
    TooIntricate,
    /// The system would not give the memory.
    #[error("there is not enough memory: it needs {} MB more", bytes.div_ceil(1_000_000))]
    #[non_exhaustive]
    Memory {
        /// What was asked for.
        bytes: u64,
    },
}

/// Why one page could not be read. Later pages may still be.
#[derive(Debug)]
pub struct PageError {
    pub(super) page: usize,
    pub(super) error: Error,
}

impl PageError {
    /// The page, counted from 1.
    pub fn page(&self) -> usize {
        self.page
    }

    /// The cause.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// The cause.
    pub fn into_error(self) -> Error {
        self.error
    }
}

impl fmt::Display for PageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.page > 1 {
            write!(f, "page {}: ", self.page)?;
        }
        self.error.fmt(f)
    }
}

impl std::error::Error for PageError {}

/// What was amiss with a page that was read all the same.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// The pixels are whole, but the marker that ends the file is not there.
    #[error("the file has no end marker, but its pixels are whole")]
    MissingEnd,
    /// Some rows could not be decoded.
    #[error("{lost} of its {rows} rows could not be decoded")]
    #[non_exhaustive]
    RowsLost {
        /// How many.
        lost: u32,
        /// The height of the page.
        rows: u32,
    },
    /// This part of the page could not be decoded or drawn.
    #[error("part of the page could not be decoded ({0})")]
    PartLost(String),
    /// This is not drawn as a viewer would draw it. It is told only of a page that gave no code.
    #[error("part of the page is not drawn ({0})")]
    NotDrawn(String),
}

impl Warning {
    /// Whether enough is lost for a code to have been there.
    pub(super) fn may_hide_a_code(&self) -> bool {
        match *self {
            Self::MissingEnd | Self::NotDrawn(_) => false,
            Self::RowsLost { lost, rows } => lost > rows / 100,
            Self::PartLost(_) => true,
        }
    }
}

fn describe_io(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            "no such file or folder; check the name".into()
        }
        ErrorKind::IsADirectory => "this is a folder; name one file in it".into(),
        ErrorKind::PermissionDenied => "permission denied; check who may read it".into(),
        _ => format!("cannot be read: {error}"),
    }
}

impl Error {
    pub(super) const TRUNCATED: Self = Self::Data(DataError::Truncated);

    pub(super) fn corrupt(cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        DataError::Corrupt(cause.trim_matches(['"', '.', ' ', '\n']).into()).into()
    }

    pub(super) fn unsupported(what: impl fmt::Display) -> Self {
        DataError::Unsupported(what.to_string()).into()
    }

    /// Sorts out a decoder's error by its root cause.
    pub(super) fn of_decoder(error: &(dyn std::error::Error + 'static)) -> Self {
        let causes = || std::iter::successors(Some(error), |&error| error.source());
        let ended_early = causes()
            .filter_map(|cause| cause.downcast_ref::<io::Error>())
            .any(|cause| cause.kind() == ErrorKind::UnexpectedEof);
        let cause = causes().last().unwrap_or(error).to_string();
        // The PNG and GIF decoders at times say so only in words.
        if ended_early || cause.to_lowercase().contains("unexpected end of file") {
            return Self::TRUNCATED;
        }
        Self::corrupt(cause)
    }

    pub(super) fn of_image(error: ImageError) -> Self {
        match error {
            ImageError::IoError(error) => error.into(),
            ImageError::Unsupported(error) => Self::unsupported(error),
            ImageError::Limits(_) => Self::corrupt("it holds more than its header says"),
            error => Self::of_decoder(&error),
        }
    }

    /// Some decoders complain of bad data when there is no more of it.
    pub(super) fn or_truncated(self, at_end: bool) -> Self {
        match self {
            Self::Data(DataError::Corrupt(_)) if at_end => Self::TRUNCATED,
            error => error,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::UnexpectedEof => Self::TRUNCATED,
            // Decompressors report bad data as an I/O error.
            ErrorKind::InvalidData => Self::corrupt(error),
            _ => Self::Io(error),
        }
    }
}
