//! Image file directories: the tags of a TIFF page, and of EXIF data.
//!
//! The `tiff` crate shows a file's tags only if it can also decode the first page.

use std::collections::BTreeMap;
use std::io::{Read, Seek, SeekFrom};

use super::{Error, guard};

const BIG_TIFF: u64 = 43;
const RATIONAL: u64 = 5;

/// As many as there are tags.
const MAX_ENTRIES: u64 = 1 << 16;

#[derive(Clone, Copy)]
struct Entry {
    kind: u64,
    count: u64,
    /// Where in the file the values are, if they fit in a word, or else their offset.
    place: u64,
}

pub struct Directory {
    entries: BTreeMap<u16, Entry>,
    pub next: Option<u64>,
}

impl Directory {
    pub fn has(&self, tag: u16) -> bool {
        self.entries.contains_key(&tag)
    }
}

/// A file of directories.
pub struct Tagged<R> {
    file: R,
    pub length: u64,
    pub big_endian: bool,
    /// The bytes of an offset: 4, or 8 in BigTIFF.
    word: u64,
    pub first: u64,
}

impl<R: Read + Seek> Tagged<R> {
    pub fn open(mut file: R) -> Result<Self, Error> {
        let mut tagged = Self {
            length: file.seek(SeekFrom::End(0))?,
            file,
            big_endian: false,
            word: 4,
            first: 0,
        };
        tagged.big_endian = tagged.bytes_at(0, 2)? == b"MM";
        if tagged.integer_at(2, 2)? == BIG_TIFF {
            tagged.word = 8;
        }
        tagged.first = tagged.integer_at(tagged.word, tagged.word)?;
        Ok(tagged)
    }

    pub fn directory(&mut self, offset: u64) -> Result<Directory, Error> {
        let count_bytes = if self.word == 8 { 8 } else { 2 };
        let count = self.integer_at(offset, count_bytes)?;
        if count > MAX_ENTRIES {
            return Err(Error::corrupt(
                "a directory has more entries than there are tags",
            ));
        }
        // An entry is a tag and a type of two bytes each, then a count and a value of a word each.
        let (start, word) = (offset + count_bytes, self.word as usize);
        let size = 4 + 2 * self.word;
        let table = self.bytes_at(start, count * size)?;
        let entries = (0..).zip(table.chunks_exact(size as usize));
        let entries = entries.map(|(index, bytes): (u64, _)| {
            let entry = Entry {
                kind: self.integer(&bytes[2..4]),
                count: self.integer(&bytes[4..4 + word]),
                place: start + index * size + 4 + self.word,
            };
            (self.integer(&bytes[..2]) as u16, entry)
        });
        let entries = entries.collect();
        let next = self.integer_at(start + count * size, self.word).ok();
        let next = next.filter(|&offset| offset != 0);
        Ok(Directory { entries, next })
    }

    /// A tag's values as they are stored, and the bytes of each integer in them.
    fn values(&mut self, directory: &Directory, tag: u16) -> Result<(Vec<u8>, usize), Error> {
        let Some(&Entry { kind, count, place }) = directory.entries.get(&tag) else {
            return Ok((Vec::new(), 1));
        };
        let (size, integers) = match kind {
            3 | 8 => (2, 1),
            4 | 9 | 13 => (4, 1),
            RATIONAL => (4, 2),
            16..=18 => (8, 1),
            _ => (1, 1),
        };
        let length = count.saturating_mul(size * integers);
        if length > self.length {
            return Err(Error::corrupt("a tag has more values than the file holds"));
        }
        let place = if length > self.word {
            self.integer_at(place, self.word)?
        } else {
            place
        };
        Ok((self.bytes_at(place, length)?, size as usize))
    }

    pub fn bytes(&mut self, directory: &Directory, tag: u16) -> Result<Vec<u8>, Error> {
        Ok(self.values(directory, tag)?.0)
    }

    /// A tag's integers, of which a fraction has two. There are none if the tag is absent.
    pub fn numbers(&mut self, directory: &Directory, tag: u16) -> Result<Vec<u64>, Error> {
        let (bytes, size) = self.values(directory, tag)?;
        let mut numbers = Vec::new();
        guard::reserve(&mut numbers, (bytes.len() / size) as u64)?;
        numbers.extend(bytes.chunks_exact(size).map(|bytes| self.integer(bytes)));
        Ok(numbers)
    }

    pub fn number(&mut self, directory: &Directory, tag: u16) -> Result<Option<u32>, Error> {
        let first = self.numbers(directory, tag)?.first().copied();
        Ok(first.map(|number| number.try_into().unwrap_or(u32::MAX)))
    }

    pub fn bytes_at(&mut self, offset: u64, length: u64) -> Result<Vec<u8>, Error> {
        if offset.saturating_add(length) > self.length {
            return Err(Error::TRUNCATED);
        }
        let mut bytes = guard::zeroed(length)?;
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    fn integer_at(&mut self, offset: u64, size: u64) -> Result<u64, Error> {
        let bytes = self.bytes_at(offset, size)?;
        Ok(self.integer(&bytes))
    }

    fn integer(&self, bytes: &[u8]) -> u64 {
        integer(bytes, self.big_endian)
    }
}

#[inline]
pub fn integer(bytes: &[u8], big_endian: bool) -> u64 {
    let push = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
    if big_endian {
        bytes.iter().fold(0, push)
    } else {
        bytes.iter().rev().fold(0, push)
    }
}
