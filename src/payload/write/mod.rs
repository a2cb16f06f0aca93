//! From a message to the data codewords of a symbol.

mod convert;
mod kanji;
mod named;
mod pack;
mod split;

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::Part;
use super::grammar::{Field, Grammar, Indicator, Mode, PAD_CODEWORDS, UTF8_ECI};
use crate::symbol::Version;
pub(crate) use convert::{convert, is_multibyte};
pub(crate) use named::stored_in;
pub(super) use pack::Packer;
#[cfg(all(test, feature = "std"))]
pub(super) use split::fits_mode;
use split::{DoubleBytes, Segment};

/// What to write, and the freedom there is in writing it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Message<'a> {
    pub data: &'a [u8],
    /// UTF-8 beyond ASCII may be marked with ECI 26, in the families that have ECIs.
    pub eci: bool,
    /// The data is marked with this ECI, whatever it holds.
    pub declared: Option<u32>,
    /// Kanji mode may be used.
    pub kanji: bool,
    /// One byte segment, whatever the data.
    pub byte_only: bool,
    /// The mode and length of each segment, if they are not left to the writer.
    pub named: &'a [(Mode, usize)],
    pub gs1: bool,
    pub part: Option<Part>,
}

/// What a version lacks to hold a message of any length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unwritable {
    /// A mode for some of the characters.
    Characters,
    Eci,
    Gs1,
    StructuredAppend,
}

/// A message cut into segments for one width class.
#[derive(Clone, Debug)]
pub(crate) struct Plan<'a> {
    grammar: Grammar,
    header: Header,
    /// The bytes as stored: Shift JIS where Kanji mode is used.
    data: Cow<'a, [u8]>,
    segments: Vec<Segment>,
    bits: usize,
}

/// The fields before the first segment, each with its indicator.
#[derive(Clone, Copy, Debug)]
struct Header {
    append: Option<Field>,
    eci: Option<Field>,
    fnc1: Option<Field>,
}

impl Header {
    /// In the order that the standard asks for.
    fn fields(self) -> impl Iterator<Item = Field> {
        [self.append, self.eci, self.fnc1].into_iter().flatten()
    }
}

impl Field {
    fn followed_by(self, value: u32, width: usize) -> Self {
        Self {
            value: self.value << width | value,
            width: self.width + width,
        }
    }

    /// An ECI number takes one, two or three bytes, which its first bits tell.
    fn followed_by_eci(self, eci: u32) -> Self {
        match eci {
            ..0x80 => self.followed_by(eci, 8),
            0x80..0x4000 => self.followed_by(0x8000 | eci, 16),
            _ => self.followed_by(0xC0_0000 | eci, 24),
        }
    }
}

impl<'a> Message<'a> {
    /// The shortest way to write this message in versions of `version`'s width class.
    pub(crate) fn plan(&self, version: Version) -> Result<Plan<'a>, Unwritable> {
        let grammar = Grammar::of(version);
        let header = self.header(&grammar)?;
        let plan = |header, data, pairs| self.plan_as(grammar, header, data, pairs);
        let as_given = Cow::Borrowed(self.data);
        if self.data.is_ascii() || self.declared.is_some() {
            return plan(header, as_given, DoubleBytes::None);
        }

        let kanji = self.kanji && !self.byte_only;
        let Ok(text) = str::from_utf8(self.data) else {
            let shift_jis = kanji && kanji::is_shift_jis(self.data);
            let pairs = if shift_jis {
                DoubleBytes::KanjiOrBytes
            } else {
                DoubleBytes::None
            };
            return plan(header, as_given, pairs);
        };
        let eci = grammar.spell(Indicator::Eci).filter(|_| self.eci);
        let eci = eci.map(|indicator| indicator.followed_by_eci(UTF8_ECI));
        let utf8 = plan(Header { eci, ..header }, as_given, DoubleBytes::None)?;

        // Readers disagree about Kanji segments beside UTF-8 ones, so it is all or nothing.
        let Some(shift_jis) = kanji.then(|| kanji::transcode(text)).flatten() else {
            return Ok(utf8);
        };
        let japanese = plan(header, Cow::Owned(shift_jis), DoubleBytes::KanjiOnly)?;
        // All parts of a set must store their text alike, or its parity byte would not add up.
        let use_kanji = self.part.is_some() || japanese.bits <= utf8.bits;
        Ok(if use_kanji { japanese } else { utf8 })
    }

    /// Settles the options that all parts of this message must share, and gives their parity byte.
    ///
    /// UTF-8 data must then be cut between characters.
    pub(crate) fn for_parts(self) -> (Self, u8) {
        let text = str::from_utf8(self.data).ok();
        let shift_jis = text
            .filter(|_| self.kanji && !self.byte_only)
            .and_then(kanji::transcode);
        let stored = shift_jis.as_deref().unwrap_or(self.data);
        let parity = stored.iter().fold(0, |parity, byte| parity ^ byte);
        (
            Self {
                eci: self.eci && text.is_some(),
                kanji: shift_jis.is_some(),
                ..self
            },
            parity,
        )
    }

    fn header(&self, grammar: &Grammar) -> Result<Header, Unwritable> {
        let append = self.part.map(|part| {
            let indicator = grammar
                .spell(Indicator::Append)
                .ok_or(Unwritable::StructuredAppend)?;
            Ok(indicator
                .followed_by(part.index() as u32, 4)
                .followed_by(part.total() as u32 - 1, 4)
                .followed_by(part.parity().into(), 8))
        });
        let fnc1 = self
            .gs1
            .then(|| grammar.spell(Indicator::Fnc1First).ok_or(Unwritable::Gs1));
        let eci = self.declared.map(|eci| {
            let indicator = grammar.spell(Indicator::Eci).ok_or(Unwritable::Eci)?;
            Ok(indicator.followed_by_eci(eci))
        });
        Ok(Header {
            append: append.transpose()?,
            eci: eci.transpose()?,
            fnc1: fnc1.transpose()?,
        })
    }

    fn plan_as(
        &self,
        grammar: Grammar,
        header: Header,
        data: Cow<'a, [u8]>,
        pairs: DoubleBytes,
    ) -> Result<Plan<'a>, Unwritable> {
        let segments = if !self.named.is_empty() {
            named::segments(&data, self.named, self.gs1)
        } else if self.byte_only {
            alloc::vec![Segment {
                mode: Mode::Byte,
                bytes: 0..data.len(),
                count: data.len()
            }]
        } else {
            split::shortest(&data, &grammar, self.gs1, pairs).ok_or(Unwritable::Characters)?
        };
        let mut bits = grammar.lead_bits + header.fields().map(|field| field.width).sum::<usize>();
        for segment in &segments {
            bits += grammar
                .header_bits(segment.mode)
                .ok_or(Unwritable::Characters)?;
            bits += segment.mode.data_bits(segment.count);
        }
        Ok(Plan {
            grammar,
            header,
            data,
            segments,
            bits,
        })
    }
}

impl Plan<'_> {
    /// The length of the stream up to its terminator, Model 1's lead bits included.
    pub(crate) fn bits(&self) -> usize {
        self.bits
    }

    /// The data codewords of a symbol that holds `data_bits`, which is at least [`Self::bits`].
    ///
    /// No count overflows its field: the standard sizes each for the fullest symbol of its class.
    pub(crate) fn codewords(&self, data_bits: usize) -> Vec<u8> {
        debug_assert!(self.bits <= data_bits);
        let mut packer = Packer::with_capacity(data_bits);
        packer.push(0, self.grammar.lead_bits);
        for field in self.header.fields() {
            packer.push(field.value, field.width);
        }
        for segment in &self.segments {
            let indicator = self.grammar.spell(Indicator::Segment(segment.mode));
            let indicator = indicator.expect("a plan uses only the modes of its version");
            packer.push(indicator.value, indicator.width);
            packer.push(segment.count as u32, self.grammar.count_bits(segment.mode));
            let gs1 = self.header.fnc1.is_some();
            packer.push_characters(segment.mode, &self.data[segment.bytes.clone()], gs1);
        }

        let mut codewords = packer.into_bytes();
        codewords.resize(data_bits.div_ceil(8), 0);
        // A final half codeword stays zero.
        let pads = codewords[..data_bits / 8]
            .iter_mut()
            .skip(self.grammar.first_pad(self.bits));
        for (index, pad) in pads.enumerate() {
            *pad = PAD_CODEWORDS[index % 2];
        }
        codewords
    }
}
