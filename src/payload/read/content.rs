//! A parsed message.

use std::ops::Range;

use crate::payload::Part;
use crate::payload::grammar::Mode;

/// The bytes of a message, with what the stream said about them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Payload {
    bytes: Vec<u8>,
    /// Those that are not empty.
    segments: Vec<Segment>,
    pub(super) part: Option<Part>,
    pub(super) fnc1: Option<Fnc1>,
    pub(super) model1: bool,
    /// The ECI in force at the end, which carries over into the next part of a set.
    pub(super) last_eci: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fnc1 {
    First,
    /// The message starts with an application indicator of this many bytes.
    Second {
        indicator_len: usize,
    },
}

/// A stretch of a message that is stored in one mode.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Segment {
    mode: Mode,
    eci: Option<u32>,
    range: Range<usize>,
}

impl Segment {
    /// How its characters are packed.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The ECI that is in force, if the symbol has declared one by here.
    pub fn eci(&self) -> Option<u32> {
        self.eci
    }

    /// Its place in [`Found::bytes`](crate::Found::bytes).
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

impl Payload {
    pub(super) fn push(&mut self, bytes: &[u8], mode: Mode, eci: Option<u32>) {
        let range = self.bytes.len()..self.bytes.len() + bytes.len();
        if !range.is_empty() {
            self.bytes.extend_from_slice(bytes);
            self.segments.push(Segment { mode, eci, range });
        }
    }

    /// The message of a whole structured-append set, from its parts in order.
    pub(crate) fn join(parts: &[&Self]) -> Self {
        let mut whole = Self::default();
        for part in parts {
            let mut repeated = match (whole.fnc1, part.fnc1) {
                (Some(_), Some(Fnc1::Second { indicator_len })) => indicator_len,
                _ => 0,
            };
            for segment in &part.segments {
                let bytes = &part.bytes[segment.range()][std::mem::take(&mut repeated)..];
                whole.push(bytes, segment.mode, segment.eci.or(whole.last_eci));
            }
            whole.fnc1 = whole.fnc1.or(part.fnc1);
            whole.model1 = part.model1;
            whole.last_eci = part.last_eci.or(whole.last_eci);
        }
        whole
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn segments(&self) -> &[Segment] {
        &self.segments
    }

    pub(crate) fn part(&self) -> Option<Part> {
        self.part
    }

    /// The ISO/IEC 15424 identifier. ECIs are resolved here rather than passed on as escapes,
    /// so the modifiers that announce that protocol (2, 4 and 6) never apply.
    pub(crate) fn symbology_identifier(&self) -> &'static str {
        match self.fnc1 {
            None if self.model1 => "]Q0",
            None => "]Q1",
            Some(Fnc1::First) => "]Q3",
            Some(Fnc1::Second { .. }) => "]Q5",
        }
    }
}
