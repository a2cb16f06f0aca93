//! A file or a pipe, of which only the start is read until its type is known.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::Path;

use tempfile::SpooledTempFile;

use super::{Limits, LoadError};
use crate::cli::streams;

/// Enough to get past the comments at the top of an SVG file.
const HEAD_BYTES: u64 = 4096;

/// Decoders need to seek, so a pipe is stored: this much in memory, more in a temporary file.
const PIPE_BYTES_IN_MEMORY: usize = 16_000_000;

pub trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

/// A whole input, positioned at its start.
pub type Seekable = BufReader<Box<dyn ReadSeek>>;

pub struct Source {
    head: Vec<u8>,
    rest: Rest,
}

enum Rest {
    File(File),
    Pipe(Box<dyn Read>),
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, LoadError> {
        let mut rest = if streams::is_standard(path) {
            Rest::Pipe(Box::new(io::stdin()))
        } else if path.is_dir() {
            return Err(LoadError::Folder);
        } else if path.is_file() {
            Rest::File(File::open(path)?)
        } else if path.starts_with("https://") || path.starts_with("http://") {
            return Err(LoadError::Address);
        } else {
            Rest::Pipe(Box::new(File::open(path)?))
        };
        let reader: &mut dyn Read = match &mut rest {
            Rest::File(file) => file,
            Rest::Pipe(pipe) => pipe,
        };
        let mut head = Vec::with_capacity(HEAD_BYTES as usize);
        reader.take(HEAD_BYTES).read_to_end(&mut head)?;
        if head.is_empty() && matches!(rest, Rest::Pipe(_)) {
            return Err(LoadError::EmptyPipe);
        }
        Ok(Self { head, rest })
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    pub fn into_stream(self) -> impl Read {
        Cursor::new(self.head).chain(match self.rest {
            Rest::File(file) => Box::new(file),
            Rest::Pipe(pipe) => pipe,
        })
    }

    pub fn into_seekable(self, limits: Limits) -> Result<Seekable, LoadError> {
        let mut whole: Box<dyn ReadSeek> = if let Rest::File(file) = self.rest {
            limits.check_bytes(file.metadata()?.len())?;
            Box::new(file)
        } else {
            let mut stored = SpooledTempFile::new(PIPE_BYTES_IN_MEMORY);
            let mut pipe = self
                .into_stream()
                .take(limits.max_bytes().saturating_add(1));
            limits.check_bytes(io::copy(&mut pipe, &mut stored).map_err(LoadError::Io)?)?;
            Box::new(stored)
        };
        whole.rewind()?;
        Ok(BufReader::new(whole))
    }
}
