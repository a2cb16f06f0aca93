//! Salvages text from data that could not be corrected.

use std::sync::OnceLock;

use bitvec::prelude::*;

use super::charset::{Charset, decode_kanji};
use super::stream::{Bits, Item, Stream, groups, unpack};
use crate::payload::grammar::{Indicator, Mode, PAD_CODEWORDS};
use crate::symbol::Version;

const GAP: char = char::REPLACEMENT_CHARACTER;
/// Text has next to no control characters, while a quarter of ASCII read out of step are such.
const PRINTABLE_SHARE: f32 = 0.9;

/// [`legible`] text that is spelled out when it is first asked for, as it seldom is.
#[derive(Clone, Debug)]
pub(crate) struct Remnant {
    pub data: Vec<u8>,
    pub known: Vec<u8>,
    pub bits: usize,
    pub version: Version,
    pub text: OnceLock<String>,
}

impl Remnant {
    pub(crate) fn text(&self) -> &str {
        let spell = || legible(&self.data, &self.known, self.bits, self.version);
        self.text.get_or_init(spell)
    }
}

/// What can be read of `data`, with U+FFFD for each unknown character.
///
/// `known` has a set bit for each bit of `data` that was seen. Nothing here is verified.
pub(crate) fn legible(data: &[u8], known: &[u8], bits: usize, version: Version) -> String {
    let known = known.view_bits::<Msb0>();
    let mut salvage = Salvage {
        stream: Stream::new(data, bits, version),
        known,
    };
    let mut text = String::new();
    loop {
        let before = salvage.clone();
        let item = salvage.stream.next_item();
        let header_seen = salvage.saw(before.stream.position, salvage.stream.position);
        match item {
            Ok(Some(Item::Segment { mode, count }))
                if header_seen && mode.data_bits(count) <= salvage.stream.rest().len() =>
            {
                text += &salvage.characters(mode, count);
            }
            Ok(Some(Item::Segment { .. })) | Err(_) => return text + &before.without_header(),
            Ok(Some(_)) if header_seen => {}
            Ok(None) if !text.is_empty() && before.is_at_padding() => return text,
            Ok(_) => return text + &before.without_header(),
        }
    }
}

#[derive(Clone)]
struct Salvage<'a> {
    stream: Stream<'a>,
    known: &'a Bits,
}

impl Salvage<'_> {
    fn saw(&self, start: usize, end: usize) -> bool {
        self.known.get(start..end).is_some_and(Bits::all)
    }

    fn characters(&mut self, mode: Mode, count: usize) -> String {
        /// Never valid in UTF-8, so that it turns into one gap.
        const UNKNOWN_BYTE: u8 = 0xFF;
        let mut bytes = Vec::new();
        for group in groups(mode, count) {
            let start = self.stream.position;
            let value = self.stream.number(mode.data_bits(group));
            let value = value.ok().filter(|_| self.saw(start, self.stream.position));
            let mut unpacked = Vec::new();
            if value.is_none_or(|value| unpack(mode, group, value, &mut unpacked).is_err()) {
                unpacked = vec![UNKNOWN_BYTE; group];
            } else if matches!(mode, Mode::Kanji | Mode::Hanzi) {
                let character = if mode == Mode::Kanji {
                    decode_kanji(&unpacked)
                } else {
                    Charset::GBK.decode(&unpacked)
                };
                unpacked = character.map_or(vec![UNKNOWN_BYTE], String::into_bytes);
            }
            bytes.append(&mut unpacked);
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Where the message ends at the latest: before the pad codewords that were seen.
    fn padding_start(&self) -> usize {
        let end = self.stream.position + self.stream.rest().len();
        let codeword = |index: usize| {
            let mut stream = self.stream.clone();
            stream.position = index * 8;
            stream
                .number(8)
                .ok()
                .filter(|_| self.saw(index * 8, index * 8 + 8))
        };
        let seen = (self.stream.position / 8..end / 8)
            .rev()
            .filter_map(|i| Some((i, codeword(i)?)));
        let pads = seen.take_while(|&(_, value)| PAD_CODEWORDS.contains(&(value as u8)));
        pads.last().map_or(end, |(index, _)| index * 8)
    }

    /// Whether the zeros here may be the terminator rather than a header that was lost.
    fn is_at_padding(&self) -> bool {
        let Stream {
            position, grammar, ..
        } = self.stream;
        self.saw(position, position + grammar.terminator_bits)
            || self.padding_start() <= (grammar.first_pad(position) + 1) * 8
    }

    /// Reads on where a segment's header is lost, as one segment that runs up to the padding.
    fn without_header(&self) -> String {
        let Stream {
            position, grammar, ..
        } = self.stream;
        let end = self.padding_start().saturating_sub(grammar.terminator_bits);
        let read = |mode: Mode, skip: usize| {
            let mut salvage = self.clone();
            salvage.stream.position += skip + grammar.header_bits(mode)?;
            let room = end.checked_sub(salvage.stream.position)?;
            let count = room * mode.group_size() / mode.data_bits(mode.group_size());
            Some(salvage.characters(mode, count))
        };

        let indicator = self.stream.clone().number(grammar.indicator_bits).ok();
        let indicator = indicator.filter(|_| self.saw(position, position + grammar.indicator_bits));
        let text = match indicator.and_then(|value| grammar.meaning(value)) {
            Some(Indicator::Segment(mode)) => read(mode, 0),
            // Only byte mode shows by its content that it is read in step, after an ECI or not.
            _ => [0, grammar.indicator_bits + 8]
                .into_iter()
                .filter_map(|skip| read(Mode::Byte, skip))
                .filter(|text| looks_like_text(text))
                .max_by_key(|text| printable(text)),
        };
        text.unwrap_or_else(|| GAP.to_string())
    }
}

fn printable(text: &str) -> usize {
    let is_printable = |c: &char| *c != GAP && (!c.is_control() || c.is_ascii_whitespace());
    text.chars().filter(is_printable).count()
}

fn looks_like_text(text: &str) -> bool {
    let seen = text.chars().filter(|&character| character != GAP).count();
    seen > 0 && printable(text) as f32 >= PRINTABLE_SHARE * seen as f32
}
