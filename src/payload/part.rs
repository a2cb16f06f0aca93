//! The structured-append header.

/// A symbol's place in a message that is spread over several (structured append).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    index: u8,
    total: u8,
    parity: u8,
}

impl Part {
    /// `index < total <= 16`, which is what the header's two nibbles can say.
    pub(crate) fn new(index: usize, total: usize, parity: u8) -> Self {
        debug_assert!(index < total && total <= 16);
        Self {
            index: index as u8,
            total: total as u8,
            parity,
        }
    }

    /// The position of this symbol in its set, from 0.
    pub fn index(self) -> usize {
        self.index.into()
    }

    /// The number of symbols in the set, at most 16.
    pub fn total(self) -> usize {
        self.total.into()
    }

    /// The exclusive or of all bytes of the whole message, the same in every part.
    pub fn parity(self) -> u8 {
        self.parity
    }
}
