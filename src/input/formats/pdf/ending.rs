//! Tells a whole PDF from one that is cut short, which the parser opens just as readily.

use memchr::memmem;

const MARKER: &[u8] = b"%%EOF";
const END_OF_OBJECT: &[u8] = b"endobj";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Whole,
    /// Only the closing table or the marker is missing.
    Unmarked,
    Cut,
}

impl Ending {
    /// A linearised or updated file has a marker half-way too, with objects after it. Padding has
    /// none.
    pub fn of(file: &[u8]) -> Self {
        let after_last = |word: &[u8]| memmem::rfind(file, word).map(|at| &file[at + word.len()..]);
        let closes = |rest: &[u8]| {
            let rest = rest.trim_ascii_start();
            [&b"xref"[..], b"startxref", b"trailer"]
                .iter()
                .any(|word| rest.starts_with(word))
                && !has_object(rest)
        };
        if after_last(MARKER).is_some_and(|rest| !has_object(rest)) {
            Self::Whole
        } else if after_last(END_OF_OBJECT).is_some_and(closes) {
            Self::Unmarked
        } else {
            Self::Cut
        }
    }
}

/// Whether an object begins, as in `12 0 obj`.
fn has_object(bytes: &[u8]) -> bool {
    memmem::find_iter(bytes, b" obj").any(|at| bytes[..at].last().is_some_and(u8::is_ascii_digit))
}
