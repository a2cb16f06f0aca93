//! The fields of a bit stream, as each family and version spells them.

use crate::symbol::{Family, Version};

/// How the characters of a segment are packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Three digits in 10 bits.
    Numeric,
    /// Two digits, capitals or of nine signs in 11 bits.
    Alphanumeric,
    /// Any bytes.
    Byte,
    /// A two-byte character of Shift JIS in 13 bits.
    Kanji,
    /// A two-byte character of GB 2312 in 13 bits.
    Hanzi,
}

impl Mode {
    /// How many characters are packed into one number.
    #[cfg(feature = "scan-core")]
    pub(super) fn group_size(self) -> usize {
        match self {
            Self::Numeric => 3,
            Self::Alphanumeric => 2,
            Self::Byte | Self::Kanji | Self::Hanzi => 1,
        }
    }

    /// The bits that `count` characters take.
    pub(super) fn data_bits(self, count: usize) -> usize {
        match self {
            Self::Numeric => (count * 10).div_ceil(3),
            Self::Alphanumeric => (count * 11).div_ceil(2),
            Self::Byte => count * 8,
            Self::Kanji | Self::Hanzi => count * 13,
        }
    }
}

/// What a mode indicator announces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Indicator {
    Segment(Mode),
    Eci,
    Append,
    Fnc1First,
    Fnc1Second,
}

/// A number and the bits it is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub value: u32,
    pub width: usize,
}

pub(super) const ALPHANUMERIC: &[u8; 45] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";
pub(super) const PAD_CODEWORDS: [u8; 2] = [0xEC, 0x11];
pub(super) const UTF8_ECI: u32 = 26;
/// Ends a GS1 field of variable length; alphanumeric mode spells it `%`.
pub(super) const GROUP_SEPARATOR: u8 = 0x1D;

const QR_INDICATORS: [(Indicator, u32); 9] = [
    (Indicator::Segment(Mode::Numeric), 1),
    (Indicator::Segment(Mode::Alphanumeric), 2),
    (Indicator::Segment(Mode::Byte), 4),
    (Indicator::Segment(Mode::Kanji), 8),
    (Indicator::Append, 3),
    // Model 1 has only the five above.
    (Indicator::Eci, 7),
    (Indicator::Fnc1First, 5),
    (Indicator::Fnc1Second, 9),
    (Indicator::Segment(Mode::Hanzi), 13),
];
const MICRO_INDICATORS: [(Indicator, u32); 4] = [
    (Indicator::Segment(Mode::Numeric), 0),
    (Indicator::Segment(Mode::Alphanumeric), 1),
    (Indicator::Segment(Mode::Byte), 2),
    (Indicator::Segment(Mode::Kanji), 3),
];
const RMQR_INDICATORS: [(Indicator, u32); 7] = [
    (Indicator::Segment(Mode::Numeric), 1),
    (Indicator::Segment(Mode::Alphanumeric), 2),
    (Indicator::Segment(Mode::Byte), 3),
    (Indicator::Segment(Mode::Kanji), 4),
    (Indicator::Fnc1First, 5),
    (Indicator::Fnc1Second, 6),
    (Indicator::Eci, 7),
];

// Widths of the numeric, alphanumeric, byte and Kanji count fields, a row for each width class.
const QR_COUNT_BITS: [[u8; 4]; 3] = [[10, 9, 8, 8], [12, 11, 16, 10], [14, 13, 16, 12]];
const MICRO_COUNT_BITS: [[u8; 4]; 4] = [[3, 0, 0, 0], [4, 3, 0, 0], [5, 4, 4, 3], [6, 5, 5, 4]];
#[rustfmt::skip]
const RMQR_COUNT_BITS: [[u8; 4]; 32] = [
    [4, 3, 3, 2], [5, 5, 4, 3], [6, 5, 5, 4], [7, 6, 5, 5], [7, 6, 6, 5], // R7
    [5, 5, 4, 3], [6, 5, 5, 4], [7, 6, 5, 5], [7, 6, 6, 5], [8, 7, 6, 6], // R9
    [4, 4, 3, 2], [6, 5, 5, 4], [7, 6, 5, 5], [7, 6, 6, 5], [8, 7, 6, 6], [8, 7, 7, 6], // R11
    [5, 5, 4, 3], [6, 6, 5, 5], [7, 6, 6, 5], [7, 7, 6, 6], [8, 7, 7, 6], [8, 8, 7, 7], // R13
    [7, 6, 6, 5], [7, 7, 6, 5], [8, 7, 7, 6], [8, 7, 7, 6], [9, 8, 7, 7], // R15
    [7, 6, 6, 5], [8, 7, 6, 6], [8, 7, 7, 6], [8, 8, 7, 6], [9, 8, 8, 7], // R17
];

/// Versions of one family with the same class spell a message with the same bits.
pub(crate) fn width_class(version: Version) -> usize {
    match (version.family(), version.number()) {
        (Family::Qr | Family::Model1, ..=9) => 0,
        (Family::Qr | Family::Model1, 10..=26) => 1,
        (Family::Qr | Family::Model1, _) => 2,
        (Family::Micro | Family::Rmqr, number) => usize::from(number) - 1,
    }
}

/// The indicators and field widths of one version.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grammar {
    indicators: &'static [(Indicator, u32)],
    count_bits: [u8; 4],
    pub indicator_bits: usize,
    pub terminator_bits: usize,
    /// Zero bits before the first field.
    pub lead_bits: usize,
}

impl Grammar {
    pub(super) fn of(version: Version) -> Self {
        let class = width_class(version);
        match version.family() {
            Family::Qr => Self {
                indicators: &QR_INDICATORS,
                count_bits: QR_COUNT_BITS[class],
                indicator_bits: 4,
                terminator_bits: 4,
                lead_bits: 0,
            },
            Family::Model1 => Self {
                indicators: &QR_INDICATORS[..5],
                count_bits: QR_COUNT_BITS[class],
                indicator_bits: 4,
                terminator_bits: 4,
                lead_bits: 4,
            },
            Family::Micro => Self {
                indicators: &MICRO_INDICATORS[..(1 << class).min(4)],
                count_bits: MICRO_COUNT_BITS[class],
                indicator_bits: class,
                terminator_bits: 3 + 2 * class,
                lead_bits: 0,
            },
            Family::Rmqr => Self {
                indicators: &RMQR_INDICATORS,
                count_bits: RMQR_COUNT_BITS[class],
                indicator_bits: 3,
                terminator_bits: 3,
                lead_bits: 0,
            },
        }
    }

    /// The field that announces `indicator`, if this version has one.
    pub(super) fn spell(&self, indicator: Indicator) -> Option<Field> {
        let &(_, value) = self.indicators.iter().find(|entry| entry.0 == indicator)?;
        Some(Field {
            value,
            width: self.indicator_bits,
        })
    }

    /// The inverse of [`Self::spell`].
    #[cfg(feature = "scan-core")]
    pub(super) fn meaning(&self, value: u32) -> Option<Indicator> {
        self.indicators
            .iter()
            .find(|entry| entry.1 == value)
            .map(|entry| entry.0)
    }

    pub(super) fn count_bits(&self, mode: Mode) -> usize {
        let column = match mode {
            Mode::Numeric => 0,
            Mode::Alphanumeric => 1,
            Mode::Byte => 2,
            Mode::Kanji | Mode::Hanzi => 3,
        };
        self.count_bits[column].into()
    }

    /// The bits before a segment's first character, if this version has the mode.
    pub(super) fn header_bits(&self, mode: Mode) -> Option<usize> {
        Some(self.spell(Indicator::Segment(mode))?.width + self.count_bits(mode))
    }

    /// The codeword at which padding starts after a message that ends at `end_bit`.
    pub(super) fn first_pad(&self, end_bit: usize) -> usize {
        (end_bit + self.terminator_bits).div_ceil(8)
    }
}
