//! Pictures one after another in a file or a pipe, as `ffmpeg -f image2pipe` and MJPEG cameras
//! send them.

use std::io::{BufRead, Read};

use super::{FORMATS, Format, Opener, signatures};
use crate::input::page::{Opened, Sequence};
use crate::input::source::Source;
use crate::input::{DataError, Error, Limits, Options, Page, guard};

/// The most that the headers between two parts of a multipart stream may take.
const PART_HEADER_BYTES: u64 = 1024;

type Open = fn(&mut Source, Limits) -> Opened;

struct Chain {
    source: Source,
    limits: Limits,
    /// The picture that was opened last, unless the chain has ended.
    current: Option<Box<dyn Sequence>>,
    pictures: u64,
}

pub fn open(mut source: Source, first: Open, limits: Limits) -> Opened {
    source.check_length(limits)?;
    Ok(Box::new(Chain {
        current: Some(first(&mut source, limits)?),
        source,
        limits,
        pictures: 1,
    }))
}

/// Opens a `multipart/x-mixed-replace` stream, in which a header comes before the first picture too.
pub fn open_multipart(mut source: Source, options: &Options) -> Opened {
    match following(&mut source, options.limits)? {
        Some(first) => open(source, first, options.limits),
        None => Err(DataError::Unrecognised.into()),
    }
}

impl Chain {
    fn open_next(&mut self) -> Result<Option<Box<dyn Sequence>>, Error> {
        let Some(open) = following(&mut self.source, self.limits)? else {
            return Ok(None);
        };
        self.pictures += 1;
        if self.source.length().is_some() {
            self.limits.check_pages(self.pictures)?;
        }
        open(&mut self.source, self.limits).map(Some)
    }
}

impl Iterator for Chain {
    type Item = Result<Page, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(page) = self.current.as_mut()?.next_page() {
                let follows = self.pictures > 1;
                return Some(page.map(|page| Page {
                    is_frame: page.is_frame || follows,
                    is_streamed: follows,
                    ..page
                }));
            }
            self.current = None;
            match guard::shielded(|| self.open_next()) {
                Ok(next) => self.current = next,
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

/// What opens the next picture, once padding and multipart headers are passed. Anything else that
/// follows a picture is its maker's own data, and ends the chain.
fn following(source: &mut Source, limits: Limits) -> Result<Option<Open>, Error> {
    let is_padding = |byte: &&u8| **byte == 0 || byte.is_ascii_whitespace();
    let mut passed = 0;
    loop {
        limits.check_bytes(passed)?;
        let head = source.peek(signatures::LONGEST_MAGIC)?;
        let padding = head.iter().take_while(is_padding).count();
        if padding > 0 {
            source.consume(padding);
            passed += padding as u64;
        } else if head.starts_with(b"--") {
            passed += pass_part_header(source)?;
        } else {
            return Ok(FORMATS.iter().find_map(|format| match *format {
                Format {
                    opener: Opener::Chained(open),
                    begins,
                    ..
                } if begins(head) => Some(open),
                _ => None,
            }));
        }
    }
}

/// Reads up to a blank line, and tells how many bytes that was.
fn pass_part_header(source: &mut Source) -> Result<u64, Error> {
    let mut header = source.take(PART_HEADER_BYTES);
    let mut line = Vec::new();
    while header.read_until(b'\n', &mut line)? > 0 && !line.trim_ascii().is_empty() {
        line.clear();
    }
    Ok(PART_HEADER_BYTES - header.limit())
}
