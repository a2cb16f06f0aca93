//! A file, some bytes or a pipe, of which no more is read than is needed.

use std::io::{self, BufRead, ErrorKind, Read, Seek};

use super::{Error, Limits, guard};

const BUFFER_BYTES: usize = 1 << 16;

pub trait ReadSeek: Read + Seek + Send {}
impl<T: Read + Seek + Send> ReadSeek for T {}

pub struct Source {
    buffer: Vec<u8>,
    /// The part of the buffer that has arrived and is not yet consumed.
    start: usize,
    end: usize,
    /// A terminal gives its end only once.
    ended: bool,
    rest: Rest,
}

enum Rest {
    Stored {
        file: Box<dyn ReadSeek>,
        length: u64,
    },
    Pipe(Box<dyn Read + Send>),
}

impl Source {
    pub fn stored(file: impl ReadSeek + 'static, length: u64) -> Self {
        let file = Box::new(file);
        Self::new(Rest::Stored { file, length })
    }

    pub fn bytes(bytes: Vec<u8>) -> Self {
        let length = bytes.len() as u64;
        Self::stored(io::Cursor::new(bytes), length)
    }

    pub fn pipe(reader: impl Read + Send + 'static) -> Self {
        Self::new(Rest::Pipe(Box::new(reader)))
    }

    fn new(rest: Rest) -> Self {
        Self {
            buffer: vec![0; BUFFER_BYTES],
            start: 0,
            end: 0,
            ended: false,
            rest,
        }
    }

    /// The length of the whole, unless it is a pipe.
    pub fn length(&self) -> Option<u64> {
        match self.rest {
            Rest::Stored { length, .. } => Some(length),
            Rest::Pipe(_) => None,
        }
    }

    /// What has arrived, after waiting for a few bytes. There are fewer only at the end.
    pub fn peek(&mut self, at_least: usize) -> io::Result<&[u8]> {
        while self.end - self.start < at_least && !self.ended {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            let room = &mut self.buffer[self.end..];
            let arrived = match &mut self.rest {
                Rest::Stored { file, .. } => file.read(room),
                Rest::Pipe(pipe) => pipe.read(room),
            };
            match arrived {
                Ok(0) => self.ended = true,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// Whether the end has been reached. It does not wait to find out.
    pub fn is_exhausted(&self) -> bool {
        self.ended && self.start == self.end
    }

    /// Leaves the rest unread.
    pub fn close(&mut self) {
        (self.start, self.ended) = (self.end, true);
    }

    pub fn check_length(&self, limits: Limits) -> Result<(), Error> {
        Ok(limits.check_bytes(self.length().unwrap_or(0))?)
    }

    pub fn into_bytes(self, limits: Limits) -> Result<Vec<u8>, Error> {
        self.check_length(limits)?;
        let mut bytes = Vec::new();
        guard::reserve(&mut bytes, self.length().unwrap_or(0))?;
        guard::read_up_to(self, limits.max_bytes().saturating_add(1), &mut bytes)?;
        limits.check_bytes(bytes.len() as u64)?;
        Ok(bytes)
    }
}

/// A whole input, positioned at its start.
#[cfg(any(feature = "bmp", feature = "gif", feature = "tiff", feature = "webp"))]
pub type Seekable = io::BufReader<Box<dyn ReadSeek>>;

#[cfg(any(feature = "bmp", feature = "gif", feature = "tiff", feature = "webp"))]
impl Source {
    /// A pipe is stored for a decoder that seeks: this much in memory, more in a temporary file.
    const PIPE_BYTES_IN_MEMORY: usize = 16_000_000;

    pub fn into_seekable(self, limits: Limits) -> Result<Seekable, Error> {
        self.check_length(limits)?;
        let mut whole = if let Rest::Stored { file, .. } = self.rest {
            file
        } else {
            let mut stored = tempfile::SpooledTempFile::new(Self::PIPE_BYTES_IN_MEMORY);
            let mut pipe = self.take(limits.max_bytes().saturating_add(1));
            limits.check_bytes(io::copy(&mut pipe, &mut stored).map_err(Error::Io)?)?;
            Box::new(stored)
        };
        whole.rewind()?;
        Ok(io::BufReader::new(whole))
    }
}

impl Read for Source {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let count = self.peek(target.len().min(1))?.read(target)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Source {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, count: usize) {
        self.start = (self.start + count).min(self.end);
    }
}
