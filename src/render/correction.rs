//! What is left of a symbol's error correction.

use std::fmt;

use crate::symbol::{Blocks, Level, Version};

/// What a reader that corrects errors only, and knows no erasures, has left in a symbol's worst
/// block. It displays as `5 of 14 codewords`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Correction {
    spent: usize,
    capacity: usize,
}

impl Correction {
    /// Counts the codewords that have a wrong module. `None` if the version lacks the level.
    pub(crate) fn after(
        version: Version,
        level: Level,
        is_wrong: impl Fn(usize, usize) -> bool,
    ) -> Option<Self> {
        let blocks = Blocks::of(version, level)?;
        let spent_in = |block| {
            let codewords = 0..blocks.data_len(block) + blocks.parity();
            let modules = codewords.map(|index| blocks.modules(block, index));
            modules
                .filter(|modules| modules.iter().any(|&(x, y)| is_wrong(x.into(), y.into())))
                .count()
        };
        Some(Self {
            spent: (0..blocks.count()).map(spent_in).max()?,
            capacity: (blocks.parity() - blocks.reserved()) / 2,
        })
    }

    /// How many wrong codewords a block survives.
    pub fn capacity(self) -> usize {
        self.capacity
    }

    /// How many more may go wrong in the worst block. Below zero, such a reader fails.
    pub fn left(self) -> isize {
        self.capacity as isize - self.spent as isize
    }

    /// Whether a quarter is left, for the wear and the bad light still to come.
    pub(crate) fn is_ample(self) -> bool {
        4 * self.spent <= 3 * self.capacity
    }
}

impl fmt::Display for Correction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} codewords", self.left(), self.capacity)
    }
}
