//! Text files as editors and spreadsheets save them: UTF-8 or UTF-16, with or without a
//! byte-order mark, and with any kind of line end.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Longer than any path, and than the 7,089 digits that the largest symbol holds.
pub const MAX_LINE_LENGTH: usize = 32_768;

const CARRIAGE_RETURN: u16 = b'\r' as u16;
const LINE_FEED: u16 = b'\n' as u16;

/// The encoding of a text that starts with `head`, and the length of its byte-order mark.
pub fn encoding_of(head: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(head).unwrap_or(match head {
        [1..=255, 0, 1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}

/// A line that is not blank.
pub struct Line {
    /// Counted from 1, blank lines included, as an editor shows it.
    pub number: u64,
    /// UTF-16 is turned into UTF-8; anything else is as it was in the file.
    pub content: Result<Vec<u8>, BadLine>,
}

#[derive(Debug, thiserror::Error)]
pub enum BadLine {
    #[error("longer than the limit of {MAX_LINE_LENGTH} characters; put one item on each line")]
    TooLong,
    #[error("not valid UTF-16; save the list again as UTF-8")]
    Malformed,
}

/// The lines of a list, read as they are needed.
pub struct Lines {
    reader: Box<dyn BufRead + Send>,
    encoding: &'static Encoding,
    number: u64,
    after_carriage_return: bool,
    ended: bool,
}

impl Lines {
    pub fn new(mut reader: impl Read + Send + 'static) -> io::Result<Self> {
        let mut head = Vec::new();
        reader.by_ref().take(4).read_to_end(&mut head)?;
        let (encoding, mark_length) = encoding_of(&head);
        head.drain(..mark_length);
        Ok(Self {
            reader: Box::new(BufReader::new(Cursor::new(head).chain(reader))),
            encoding,
            number: 0,
            after_carriage_return: false,
            ended: false,
        })
    }

    fn next_byte(&mut self) -> io::Result<Option<u8>> {
        self.reader.by_ref().bytes().next().transpose()
    }

    /// The next byte, or in UTF-16 the next pair of bytes.
    fn next_unit(&mut self) -> io::Result<Option<u16>> {
        /// Stands for half a pair at the end of the file, since it is malformed too.
        const LONE_SURROGATE: u16 = 0xD800;
        let Some(first) = self.next_byte()? else {
            return Ok(None);
        };
        if self.encoding == UTF_8 {
            return Ok(Some(first.into()));
        }
        Ok(Some(match self.next_byte()? {
            Some(second) if self.encoding == UTF_16LE => u16::from_le_bytes([first, second]),
            Some(second) => u16::from_be_bytes([first, second]),
            None => LONE_SURROGATE,
        }))
    }

    fn next_line(&mut self) -> io::Result<Line> {
        let mut units = Vec::new();
        // The rest of an endless line is never reached, so one that is too long is passed over
        // only up to a point, and past that ends the list.
        self.ended = true;
        for _ in 0..MAX_LINE_LENGTH * 1024 {
            let Some(unit) = self.next_unit()? else { break };
            let after = std::mem::replace(&mut self.after_carriage_return, unit == CARRIAGE_RETURN);
            match unit {
                LINE_FEED if after => {}
                LINE_FEED | CARRIAGE_RETURN => {
                    self.ended = false;
                    break;
                }
                _ if units.len() <= MAX_LINE_LENGTH => units.push(unit),
                _ => {}
            }
        }
        let content = if units.len() > MAX_LINE_LENGTH {
            Err(BadLine::TooLong)
        } else if self.encoding == UTF_8 {
            Ok(units.iter().map(|&unit| unit as u8).collect())
        } else {
            let text = String::from_utf16(&units).map_err(|_| BadLine::Malformed);
            text.map(String::into_bytes)
        };
        self.number += 1;
        Ok(Line {
            number: self.number,
            content,
        })
    }
}

impl Iterator for Lines {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            match self.next_line() {
                Ok(Line {
                    content: Ok(bytes), ..
                }) if bytes.trim_ascii().is_empty() => {}
                line => return Some(line),
            }
        }
        None
    }
}
