//! How a symbol's codewords split into Reed–Solomon blocks, and where each lies.

use super::{Family, Layout, Level, Version, patterns, tables};

/// The blocks of one version at one level. All have the same parity, and the last few may have
/// one data codeword more than the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Blocks {
    version: Version,
    level: Level,
    count: usize,
    parity: usize,
    short_len: usize,
    short_count: usize,
}

impl Blocks {
    /// `None` if the version lacks this level.
    pub(crate) fn of(version: Version, level: Level) -> Option<Self> {
        let (row, column) = (version.index(), level as usize);
        let (total, (count, parity)) = match version.family() {
            Family::Qr => (qr_codewords(version), tables::QR_BLOCKS[row][column]),
            Family::Micro => {
                let (total, parities) = tables::MICRO_BLOCKS[row];
                (total.into(), (1, *parities.get(column)?))
            }
            Family::Rmqr => {
                let size = &tables::RMQR_SIZES[row];
                let split = match level {
                    Level::M => size.medium,
                    Level::H => size.high,
                    Level::L | Level::Q => return None,
                };
                (size.codewords.into(), split)
            }
            Family::Model1 => {
                // Its blocks are all alike; codewords that do not divide among them are filler.
                let (count, parity) = tables::MODEL1_BLOCKS[row][column];
                let total = model1_codewords(version);
                (total - total % usize::from(count), (count, parity))
            }
        };
        let (count, parity) = (usize::from(count), usize::from(parity));
        Some(Self {
            version,
            level,
            count,
            parity,
            short_len: total / count - parity,
            short_count: count - total % count,
        })
    }

    pub(crate) fn count(self) -> usize {
        self.count
    }

    /// Parity codewords in each block.
    pub(crate) fn parity(self) -> usize {
        self.parity
    }

    /// Parity codewords of each block that the standard holds back against misdecodes.
    #[cfg(any(feature = "scan-core", test))]
    pub(crate) fn reserved(self) -> usize {
        use {Family::*, Level::*};
        match (self.version.family(), self.version.number(), self.level) {
            (Qr | Model1, 1, L) | (Micro, 2, L) => 3,
            (Qr | Model1, 1, M) | (Qr | Model1, 2, L) | (Micro, 2, M) | (Micro, _, L) => 2,
            _ => self.parity % 2,
        }
    }

    /// Data codewords in this block; a half codeword counts as one.
    pub(crate) fn data_len(self, block: usize) -> usize {
        self.short_len + usize::from(block >= self.short_count)
    }

    /// Data bits in the whole symbol, Model 1's four leading zeros included.
    pub(crate) fn data_bits(self) -> usize {
        8 * self.data_codewords() - if self.ends_in_half_codeword() { 4 } else { 0 }
    }

    /// The modules of a block's `index`-th codeword (data, then parity), most significant bit first.
    /// A half codeword has four, for the high nibble of its byte.
    #[inline]
    pub(crate) fn modules(self, block: usize, index: usize) -> &'static [(u8, u8)] {
        let slot = self.slot(block, index);
        let start_of = |slot: usize| {
            let after_half = self.ends_in_half_codeword() && slot >= self.short_len;
            8 * slot - if after_half { 4 } else { 0 }
        };
        &Layout::of(self.version).placement()[start_of(slot)..start_of(slot + 1)]
    }

    /// The data modules that are left over after the last codeword.
    pub(crate) fn spare_modules(self) -> &'static [(u8, u8)] {
        &Layout::of(self.version).placement()[self.data_bits() + 8 * self.count * self.parity..]
    }

    /// How many codewords are placed before this one: all data precedes all parity.
    #[inline]
    fn slot(self, block: usize, index: usize) -> usize {
        // Model 1 lays its blocks end to end; the others deal them out like cards.
        let interleaved = self.version.family() != Family::Model1;
        match (index.checked_sub(self.data_len(block)), interleaved) {
            (None, true) if index < self.short_len => index * self.count + block,
            (None, true) => index * self.count + block - self.short_count,
            (None, false) => block * self.short_len + index,
            (Some(check), true) => self.data_codewords() + check * self.count + block,
            (Some(check), false) => self.data_codewords() + block * self.parity + check,
        }
    }

    fn data_codewords(self) -> usize {
        self.count * (self.short_len + 1) - self.short_count
    }

    fn ends_in_half_codeword(self) -> bool {
        self.version.family() == Family::Micro && self.version.number() % 2 == 1
    }
}

/// Modules outside the finders, separators, format words and timing lines of QR and Model 1.
fn open_modules(size: usize) -> usize {
    size * size - 3 * 8 * 8 - (2 * 15 + 1) - 2 * (size - 16)
}

/// Counted without drawing the layout, since choosing a version asks this of many.
fn qr_codewords(version: Version) -> usize {
    let alignment = match patterns::alignment_rows(version) {
        0 => 0,
        // Finders displace three, and those on a timing line share five modules with it.
        rows => 25 * (rows * rows - 3) - 2 * 5 * (rows - 2),
    };
    let version_words = if patterns::has_version_words(version) {
        2 * 18
    } else {
        0
    };
    (open_modules(version.width()) - alignment - version_words) / 8
}

fn model1_codewords(version: Version) -> usize {
    let extension_patterns = 2 * usize::from(version.number() / 2);
    open_modules(version.width()) / 8 - extension_patterns
}
