//! The format word: a symbol's level and mask, and where they are written.

use super::{Family, Level, Mask, Version, bch};

// XORed over the words, so that none is all light and the families' words differ.
const QR_XOR: u32 = 0x5412;
const MODEL1_XOR: u32 = 0x2825;
const MICRO_XOR: u32 = 0x4445;
const RMQR_XORS: [u32; 2] = [0x1FAB2, 0x20A7B];

/// Micro QR numbers its eight pairs of version and level in a row; each version's L is here.
const MICRO_FIRST_NUMBERS: [u32; 4] = [0, 1, 3, 5];

/// All that must be known of a symbol before its codewords can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Format {
    pub version: Version,
    pub level: Level,
    pub mask: Mask,
}

impl Format {
    /// Every level and mask that this version can have.
    #[cfg(any(feature = "scan-core", test))]
    pub(crate) fn all(version: Version) -> impl Iterator<Item = Self> + Clone {
        Level::ALL
            .into_iter()
            .filter(move |&level| super::Blocks::of(version, level).is_some())
            .flat_map(move |level| {
                Mask::all(version.family()).map(move |mask| Self {
                    version,
                    level,
                    mask,
                })
            })
    }

    /// `x`, `y` and darkness of every format module, one copy after the other.
    pub(crate) fn modules(self) -> impl Iterator<Item = (usize, usize, bool)> + Clone {
        let words = self.words();
        places(self.version)
            .map(move |place| (place.x, place.y, words[place.copy] >> place.bit & 1 == 1))
    }

    /// Whether the data module here shows the opposite of its bit.
    #[inline]
    pub(crate) fn flips(self, x: usize, y: usize) -> bool {
        let family = self.version.family();
        if family == Family::Model1 {
            // The four zero bits that lead a Model 1 stream always show as a dark corner module
            // in a light surround. Treating that as their mask keeps the first codeword ordinary.
            let last = self.version.width() - 1;
            if x + 1 >= last && y + 1 >= last {
                return (x, y) == (last, last);
            }
        }
        self.mask.flips(family, x, y)
    }

    /// The word of each copy.
    pub(crate) fn words(self) -> [u32; 2] {
        let mask = u32::from(self.mask.index());
        let full_size = |xor: u32| {
            let level = match self.level {
                Level::M => 0,
                Level::L => 1,
                Level::H => 2,
                Level::Q => 3,
            };
            [bch::word_15(level << 3 | mask) ^ xor; 2]
        };
        match self.version.family() {
            Family::Qr => full_size(QR_XOR),
            Family::Model1 => full_size(MODEL1_XOR),
            Family::Micro => {
                let number = MICRO_FIRST_NUMBERS[self.version.index()] + self.level as u32;
                [bch::word_15(number << 2 | mask) ^ MICRO_XOR; 2]
            }
            Family::Rmqr => {
                let level = u32::from(self.level == Level::H);
                let word = bch::word_18(level << 5 | self.version.index() as u32);
                RMQR_XORS.map(|xor| word ^ xor)
            }
        }
    }
}

/// Where one bit of one copy of the format word lies. Bit 0 is the least significant.
pub(crate) struct Place {
    pub x: usize,
    pub y: usize,
    pub copy: usize,
    pub bit: usize,
}

pub(crate) fn places(version: Version) -> impl Iterator<Item = Place> + Clone {
    let (copies, bits) = match version.family() {
        Family::Qr | Family::Model1 => (2, 15),
        Family::Micro => (1, 15),
        Family::Rmqr => (2, 18),
    };
    (0..copies).flat_map(move |copy| {
        (0..bits).map(move |bit| {
            let (x, y) = position(version, copy, bit);
            Place { x, y, copy, bit }
        })
    })
}

fn position(version: Version, copy: usize, bit: usize) -> (usize, usize) {
    let (width, height) = (version.width(), version.height());
    match (version.family(), copy, bit) {
        (Family::Micro, _, ..8) => (8, bit + 1),
        (Family::Micro, _, _) => (15 - bit, 8),

        (Family::Rmqr, 0, _) => (8 + bit / 5, 1 + bit % 5),
        (Family::Rmqr, _, ..15) => (width - 8 + bit / 5, height - 6 + bit % 5),
        (Family::Rmqr, _, _) => (width - 5 + (bit - 15), height - 6),

        // Round the top left finder, stepping over both timing lines.
        (_, 0, ..6) => (8, bit),
        (_, 0, 6..8) => (8, bit + 1),
        (_, 0, 8) => (7, 8),
        (_, 0, _) => (14 - bit, 8),
        // Split between the other two finders.
        (_, _, ..8) => (width - 1 - bit, 8),
        (_, _, _) => (8, height - 15 + bit),
    }
}
