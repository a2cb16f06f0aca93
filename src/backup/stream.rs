//! What the data symbols spell together: a gzip file that names, dates and hashes its content.

use std::io::{Read, Write};

use data_encoding::HEXLOWER;
use flate2::bufread::GzDecoder;
use flate2::{Compression, GzBuilder};
use sha2::{Digest, Sha256};

use super::label::Series;
use super::symbol::CHUNK_LEN;

/// The largest file, in bytes. It also bounds what a restorer unpacks.
pub const MAX_FILE_LEN: usize = 16 << 20;

/// In bytes. With it, the whole of gzip's header is in the first symbol.
pub const MAX_NAME_LEN: usize = 255;

/// The fields of gzip's header that come before the name.
const FIXED_HEADER_LEN: usize = 10;

/// What a backup says of its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// It may be empty.
    pub name: String,
    /// In seconds from 1970, or 0.
    pub time: u32,
    /// In hexadecimal.
    pub sha256: String,
}

pub fn sha256(file: &[u8]) -> String {
    HEXLOWER.encode(&Sha256::digest(file))
}

/// A whole number of chunks. The name has no zero byte.
pub fn pack(header: &Header, file: &[u8]) -> Vec<u8> {
    let mut encoder = GzBuilder::new()
        .filename(header.name.as_str())
        .comment(header.sha256.as_str())
        .mtime(header.time)
        .write(Vec::new(), Compression::best());
    let packed = encoder.write_all(file).and_then(|()| encoder.finish());
    let mut stream = packed.expect("writing to memory does not fail");
    // Some programs complain of bytes after the end, so the comment takes the padding.
    let end = FIXED_HEADER_LEN + header.name.len() + 1 + header.sha256.len();
    let padding = stream.len().next_multiple_of(CHUNK_LEN) - stream.len();
    stream.splice(end..end, std::iter::repeat_n(b' ', padding));
    stream
}

/// The id that a series of this shape has if it holds this stream.
pub fn id(series: Series, stream: &[u8]) -> u32 {
    let hash = Sha256::new().chain_update(series.shape_text());
    let hash = hash.chain_update(stream).finalize();
    u32::from_be_bytes([0, hash[0], hash[1], hash[2]])
}

/// From the stream, or its first chunk.
pub fn header(stream: &[u8]) -> Option<Header> {
    // The comment's padding may run on into the next chunk.
    let start = [&stream[..CHUNK_LEN.min(stream.len())], &[0]].concat();
    let decoder = GzDecoder::new(start.as_slice());
    let header = decoder.header()?;
    let text =
        |field: Option<&[u8]>| String::from_utf8_lossy(field.unwrap_or_default()).into_owned();
    Some(Header {
        name: text(header.filename()),
        time: header.mtime(),
        sha256: text(header.comment()?.get(..64)),
    })
}

/// The file, if the id and the hash both vouch for it.
pub fn unpack(series: Series, stream: &[u8]) -> Option<(Header, Vec<u8>)> {
    let header = header(stream).filter(|_| id(series, stream) == series.id)?;
    let mut file = Vec::new();
    let mut unpacked = GzDecoder::new(stream).take(MAX_FILE_LEN as u64 + 1);
    unpacked.read_to_end(&mut file).ok()?;
    (file.len() <= MAX_FILE_LEN && sha256(&file) == header.sha256).then_some((header, file))
}

impl Header {
    /// The day in UTC, as YYYY-MM-DD.
    pub fn date(&self) -> Option<String> {
        let mut days = Some(self.time).filter(|&time| time > 0)? / 86_400;
        let mut months = (1970..).flat_map(|year| (1..=12).map(move |month| (year, month)));
        months.find_map(|(year, month)| {
            // The field ends in 2106.
            let len = match month {
                2 => 28 + u32::from(year % 4 == 0 && year != 2100),
                4 | 6 | 9 | 11 => 30,
                _ => 31,
            };
            let date = (days < len).then(|| format!("{year}-{month:02}-{:02}", days + 1));
            days = days.saturating_sub(len);
            date
        })
    }
}
