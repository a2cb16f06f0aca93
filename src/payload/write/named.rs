//! Segments whose modes the caller has named.

use alloc::vec::Vec;

use super::kanji;
use super::split::{Segment, fits_mode};
use crate::payload::grammar::{GROUP_SEPARATOR, Mode};

/// The bytes that a segment of this mode stores for some data, if it can hold that. Kanji may be
/// given in UTF-8 or in Shift JIS.
pub(crate) fn stored_in(mode: Mode, data: &[u8], gs1: bool) -> Option<Vec<u8>> {
    let fits = |&byte: &u8| {
        fits_mode(&[byte], mode) || gs1 && (byte, mode) == (GROUP_SEPARATOR, Mode::Alphanumeric)
    };
    match mode {
        Mode::Numeric | Mode::Alphanumeric | Mode::Byte => {
            data.iter().all(fits).then(|| data.to_vec())
        }
        Mode::Kanji => {
            let stored =
                str::from_utf8(data).map_or_else(|_| Some(data.to_vec()), kanji::transcode)?;
            let is_kanji =
                |pair: &[u8]| matches!(*pair, [lead, trail] if kanji::value(lead, trail).is_some());
            (kanji::is_shift_jis(&stored) && stored.chunks(2).all(is_kanji)).then_some(stored)
        }
        Mode::Hanzi => None,
    }
}

/// Cuts the data into segments of these modes and lengths. It may be only the start of them.
pub(super) fn segments(data: &[u8], named: &[(Mode, usize)], gs1: bool) -> Vec<Segment> {
    let mut end = 0;
    let segments = named.iter().map(|&(mode, len)| {
        let bytes = end..data.len().min(end + len);
        end = bytes.end;
        let doubled = || {
            data[bytes.clone()]
                .iter()
                .filter(|&&byte| byte == b'%')
                .count()
        };
        let count = match mode {
            Mode::Kanji => bytes.len() / 2,
            Mode::Alphanumeric if gs1 => bytes.len() + doubled(),
            _ => bytes.len(),
        };
        Segment { mode, bytes, count }
    });
    segments.filter(|segment| segment.count > 0).collect()
}
