//! A part, and how it came.

use crate::payload::{Charset, Part, Payload};

/// What came between a part and the one before it of the same total and parity byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    /// No other part.
    None,
    Parts,
    /// All the parts of another message.
    Message,
}

pub(super) struct Piece {
    pub part: Part,
    pub payload: Payload,
    pub charset: Option<Charset>,
    pub picture: u64,
    pub gap: Gap,
    /// The same for pieces that hold the same: one is scanned again, or two messages share it.
    pub content: u64,
    /// Whether that content is in a message that was given.
    pub given: bool,
    /// Whether its own picture has a rival for its place.
    pub rivalled: bool,
}

impl Piece {
    pub fn holds(&self, payload: &Payload) -> bool {
        Some(self.part) == payload.part() && self.payload.bytes() == payload.bytes()
    }

    /// Its place, as a bit of a mask.
    pub fn place(&self) -> u32 {
        1 << self.part.index()
    }
}
