//! Reads the fields of a bit stream, and unpacks the characters of a segment.

use bitvec::prelude::*;

use crate::payload::grammar::{ALPHANUMERIC, Grammar, Indicator, Mode, PAD_CODEWORDS};
use crate::payload::{MAX_ECI, Part};
use crate::symbol::Version;

pub(super) type Bits = BitSlice<u8, Msb0>;

/// The bit stream breaks the standard's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Malformed;

/// The Hanzi subset that stands for GB 2312, the only one defined.
const GB2312_SUBSET: u32 = 1;

/// One indicator with the fields that belong to it.
pub(super) enum Item {
    /// The characters follow in the stream.
    Segment {
        mode: Mode,
        count: usize,
    },
    Eci(u32),
    Append(Part),
    Fnc1First,
    /// With its application indicator.
    Fnc1Second(u8),
}

/// A position in the data codewords of a symbol.
#[derive(Clone)]
pub(super) struct Stream<'a> {
    data: &'a [u8],
    bits: &'a Bits,
    pub grammar: Grammar,
    pub position: usize,
}

impl<'a> Stream<'a> {
    /// Starts at the first indicator of the first `bits` bits of `data`.
    pub fn new(data: &'a [u8], bits: usize, version: Version) -> Self {
        let grammar = Grammar::of(version);
        let bits = &data.view_bits()[..bits.min(data.len() * 8)];
        Self {
            data,
            bits,
            grammar,
            position: grammar.lead_bits,
        }
    }

    pub fn rest(&self) -> &'a Bits {
        self.bits.get(self.position..).unwrap_or_default()
    }

    pub fn take(&mut self, width: usize) -> Result<&'a Bits, Malformed> {
        let taken = self.rest().get(..width).ok_or(Malformed)?;
        self.position += width;
        Ok(taken)
    }

    /// A field of at most 25 bits.
    pub fn number(&mut self, width: usize) -> Result<u32, Malformed> {
        if self.position + width > self.bits.len() {
            return Err(Malformed);
        }
        let byte = |ahead| {
            self.data
                .get(self.position / 8 + ahead)
                .map_or(0, |&byte| byte)
        };
        let window = u32::from_be_bytes(std::array::from_fn(byte)) << (self.position % 8);
        self.position += width;
        Ok(window.checked_shr(32 - width as u32).unwrap_or(0))
    }

    /// Whether all that is left is pad codewords, from here or after zeros up to the next codeword.
    ///
    /// Some encoders leave the terminator out, or cut it short where a codeword ends.
    pub fn is_at_pad_codewords(&self) -> bool {
        let rest = self.rest();
        let pads = PAD_CODEWORDS.view_bits::<Msb0>();
        // Encoders differ on what a final half codeword holds.
        let rest = &rest[..rest.len().saturating_sub(self.bits.len() % 8)];
        let fill = self.position.next_multiple_of(8) - self.position;
        [0, fill].into_iter().any(|zeros| {
            rest.len() >= zeros + 8
                && rest[..zeros].not_any()
                && rest[zeros..]
                    .chunks(pads.len())
                    .all(|pair| pads.starts_with(pair))
        })
    }

    /// The next item, or `None` at the terminator, which a full symbol may cut short.
    pub fn next_item(&mut self) -> Result<Option<Item>, Malformed> {
        let rest = self.rest();
        if rest.len() < self.grammar.terminator_bits
            || rest[..self.grammar.terminator_bits].not_any()
        {
            return Ok(None);
        }
        let indicator = self.number(self.grammar.indicator_bits)?;
        let item = match self.grammar.meaning(indicator).ok_or(Malformed)? {
            Indicator::Segment(mode) => {
                if mode == Mode::Hanzi && self.number(4)? != GB2312_SUBSET {
                    return Err(Malformed);
                }
                let count = self.number(self.grammar.count_bits(mode))? as usize;
                Item::Segment { mode, count }
            }
            Indicator::Eci => Item::Eci(self.eci()?),
            Indicator::Append => {
                let index = self.number(4)? as usize;
                let total = self.number(4)? as usize + 1;
                if index >= total {
                    return Err(Malformed);
                }
                Item::Append(Part::new(index, total, self.number(8)? as u8))
            }
            Indicator::Fnc1First => Item::Fnc1First,
            Indicator::Fnc1Second => Item::Fnc1Second(self.number(8)? as u8),
        };
        Ok(Some(item))
    }

    /// An ECI number takes one, two or three bytes, which start with 0, 10 or 110.
    fn eci(&mut self) -> Result<u32, Malformed> {
        let length = self.rest().leading_ones() + 1;
        if length > 3 {
            return Err(Malformed);
        }
        self.take(length)?;
        Some(self.number(7 * length)?)
            .filter(|&eci| eci <= MAX_ECI)
            .ok_or(Malformed)
    }
}

/// The character counts of the groups in which `mode` packs `count` characters.
pub(super) fn groups(mode: Mode, count: usize) -> impl Iterator<Item = usize> {
    let size = mode.group_size();
    (0..count)
        .step_by(size)
        .map(move |start| size.min(count - start))
}

/// Appends the bytes of a group of `count` characters that is stored as `value`.
pub(super) fn unpack(
    mode: Mode,
    count: usize,
    value: u32,
    out: &mut Vec<u8>,
) -> Result<(), Malformed> {
    match mode {
        Mode::Numeric | Mode::Alphanumeric => {
            let base: u32 = if mode == Mode::Numeric { 10 } else { 45 };
            if value >= base.pow(count as u32) {
                return Err(Malformed);
            }
            let digits = (0..count as u32)
                .rev()
                .map(|place| value / base.pow(place) % base);
            out.extend(digits.map(|digit| ALPHANUMERIC[digit as usize]));
        }
        Mode::Byte => out.push(value as u8),
        Mode::Kanji => {
            let (row, cell) = ((value / 0xC0) as u8, (value % 0xC0) as u8);
            let pair = [row + if row < 0x1F { 0x81 } else { 0xC1 }, cell + 0x40];
            if matches!(pair[1], 0x7F | 0xFD..) {
                return Err(Malformed);
            }
            out.extend(pair);
        }
        Mode::Hanzi => {
            let (row, cell) = ((value / 0x60) as u8, (value % 0x60) as u8);
            if row > 0x54 || cell > 0x5D {
                return Err(Malformed);
            }
            out.extend([row + if row < 0x0A { 0xA1 } else { 0xA6 }, cell + 0xA1]);
        }
    }
    Ok(())
}
