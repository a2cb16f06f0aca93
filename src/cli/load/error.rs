//! Why a file could not be loaded, and what to do about it.

use std::error::Error;
use std::io::{self, ErrorKind};

use qrmend::image::ImageError;

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("no such file or folder; check the name")]
    Missing,
    #[error("qrmend does not use the network; download the picture first")]
    Address,
    #[error("this is a folder; name one file in it")]
    Folder,
    #[error("permission denied; check who may read it")]
    Denied,
    #[error("cannot be read: {0}")]
    Io(io::Error),
    #[error("the file is empty; save or download it again")]
    Empty,
    #[error("it is empty; check the command that feeds it")]
    EmptyPipe,
    #[error("the file is truncated: it ends before the picture does; save or download it again")]
    Truncated,
    #[error("the file is corrupt or unusual ({0}); get it again, or convert it to PNG")]
    Corrupt(String),
    #[error("this kind of picture is not supported ({0}); convert it to PNG")]
    Unsupported(String),
    #[error(
        "not an image or a typed grid; qrmend reads PNG, JPEG, WebP, GIF, BMP, TIFF, PNM \
         and rows of '#' and '.'"
    )]
    NotAnImage,
    #[error("{format} files are not supported; convert it to PNG, for example with `{command}`")]
    NeedsConverting {
        format: &'static str,
        command: &'static str,
    },
    #[error(
        "the picture is {width}×{height}, over the limit of {limit} megapixels; \
         raise it with --max-megapixels {needed}"
    )]
    TooManyPixels {
        width: u32,
        height: u32,
        limit: u64,
        needed: u64,
    },
    #[error(
        "its {frames} frames come to more than the limit of {limit} megapixels for an animation; \
         raise it with --max-megapixels {needed}"
    )]
    AnimationTooLarge {
        frames: u64,
        limit: u64,
        needed: u64,
    },
    #[error("more pages or frames than the limit of {0}; raise it with --max-pages")]
    TooManyPages(u64),
    #[error("the file is over the limit of {0} MB; raise it with --max-megabytes")]
    TooManyBytes(u64),
    #[error("the text is over 1 MB, far more than any symbol takes; keep one grid to a file")]
    GridTooLong,
}

impl LoadError {
    /// Sorts out a decoder's error by its root cause.
    pub(super) fn from_decoder(error: &(dyn Error + 'static)) -> Self {
        let causes = || std::iter::successors(Some(error), |&error| error.source());
        let ended_early = causes()
            .filter_map(|cause| cause.downcast_ref::<io::Error>())
            .any(|cause| cause.kind() == ErrorKind::UnexpectedEof);
        let cause = causes().last().unwrap_or(error).to_string();
        // The PNG and GIF decoders at times say so only in words.
        if ended_early || cause.to_lowercase().contains("unexpected end of file") {
            return Self::Truncated;
        }
        Self::Corrupt(cause.trim_matches(['"', '.', ' ', '\n']).to_owned())
    }
}

impl From<io::Error> for LoadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Self::Missing,
            ErrorKind::IsADirectory => Self::Folder,
            ErrorKind::PermissionDenied => Self::Denied,
            ErrorKind::UnexpectedEof => Self::Truncated,
            // Decompressors report bad data as an I/O error.
            _ if error.raw_os_error().is_none() => Self::Corrupt(error.to_string()),
            _ => Self::Io(error),
        }
    }
}

impl From<ImageError> for LoadError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::IoError(error) => error.into(),
            ImageError::Unsupported(error) => Self::Unsupported(error.to_string()),
            ImageError::Limits(_) => Self::Corrupt("it holds more than its header says".into()),
            error => Self::from_decoder(&error),
        }
    }
}

impl From<tiff::TiffError> for LoadError {
    fn from(error: tiff::TiffError) -> Self {
        match error {
            tiff::TiffError::IoError(error) => error.into(),
            tiff::TiffError::UnsupportedError(error) => Self::Unsupported(error.to_string()),
            error => Self::from_decoder(&error),
        }
    }
}
