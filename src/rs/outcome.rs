//! What the codec reports.

use core::fmt;

/// What [`Codec::decode`](super::Codec::decode) changed.
#[derive(Clone, PartialEq, Eq)]
pub struct Correction {
    /// A bit for each position, so that decoding never allocates.
    changed: [u64; 4],
}

impl Correction {
    pub(super) const NONE: Self = Self { changed: [0; 4] };

    pub(super) fn record(&mut self, position: usize) {
        self.changed[position / 64] |= 1 << (position % 64);
    }

    /// The positions of the bytes that were changed, in rising order. An erased byte that happened
    /// to be right is not among them.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = usize> + Clone + use<> {
        let mut left = self.changed;
        let count = left.iter().map(|word| word.count_ones()).sum();
        let mut word = 0;
        (0..count).map(move |_| {
            while left[word] == 0 {
                word += 1;
            }
            let bit = left[word].trailing_zeros();
            left[word] ^= 1 << bit;
            64 * word + bit as usize
        })
    }
}

impl fmt::Debug for Correction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Correction ")?;
        f.debug_list().entries(self.positions()).finish()
    }
}

/// Why a [`Codec`](super::Codec) could not be made, or could not do its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The damage is past `2t + e ≤ r`. Every other variant is a mistake in the call.
    #[error("the block is too damaged to correct")]
    Uncorrectable,
    /// The number of parity bytes is not 1 to 254.
    #[error("a block has 1 to 254 parity bytes, not {parity}")]
    #[non_exhaustive]
    ParityCount {
        /// The number asked for.
        parity: usize,
    },
    /// The block is shorter than its parity, or longer than 255 bytes.
    #[error("a block with {parity} parity bytes is {parity} to 255 bytes long in all, not {len}")]
    #[non_exhaustive]
    BlockLength {
        /// Data and parity together.
        len: usize,
        /// The codec's number of parity bytes.
        parity: usize,
    },
    /// The buffer for the parity has the wrong length.
    #[error("the buffer for the parity must be {parity} bytes long, not {len}")]
    #[non_exhaustive]
    ParityBuffer {
        /// The buffer's length.
        len: usize,
        /// The codec's number of parity bytes.
        parity: usize,
    },
    /// An erasure lies outside the block.
    #[error("erasure {position} lies outside a block of {len} bytes; positions count from 0")]
    #[non_exhaustive]
    ErasurePosition {
        /// The position given.
        position: usize,
        /// The block's length.
        len: usize,
    },
    /// The polynomial does not give a field of 256 elements in which x is primitive.
    #[error("{polynomial:#X} is not a primitive polynomial of degree 8, such as 0x11D or 0x187")]
    #[non_exhaustive]
    Polynomial {
        /// The polynomial given.
        polynomial: u16,
    },
    /// With this step between the roots, two positions in a block would look alike.
    #[error("the root step must have no factor 3, 5 or 17, so it cannot be {step}")]
    #[non_exhaustive]
    RootStep {
        /// The step given.
        step: u8,
    },
}
