//! Bits that can be foreseen without reading them: a known start, and the padding at the end.

use bitvec::prelude::*;

use super::stream::{Item, Stream};
use crate::payload::grammar::{Grammar, Indicator, Mode, PAD_CODEWORDS, UTF8_ECI};
use crate::payload::write::{Packer, fits_mode};
use crate::symbol::Version;

/// The bit at which each successive segment ends, by the mode and count fields alone.
///
/// The data may be damaged, so the message may end at any of them, or at none.
pub(crate) fn segment_ends(data: &[u8], bits: usize, version: Version) -> Vec<usize> {
    let mut stream = Stream::new(data, bits, version);
    let mut ends = Vec::new();
    while let Ok(Some(item)) = stream.next_item() {
        if let Item::Segment { mode, count } = item {
            if stream.take(mode.data_bits(count)).is_err() {
                break;
            }
            ends.push(stream.position);
        }
    }
    ends
}

/// The bits from `end_bit` to `bits` after a message: terminator, fill and pad codewords.
///
/// Some encoders put an `extra_zero_byte` before the pad codewords.
pub(crate) fn padding(
    end_bit: usize,
    bits: usize,
    version: Version,
    extra_zero_byte: bool,
) -> Vec<bool> {
    let first_pad = Grammar::of(version).first_pad(end_bit) + usize::from(extra_zero_byte);
    // A final half codeword stays zero.
    let pads = first_pad * 8..bits / 8 * 8;
    let pattern = PAD_CODEWORDS.view_bits::<Msb0>();
    (end_bit..bits)
        .map(|bit| pads.contains(&bit) && pattern[(bit - pads.start) % pattern.len()])
        .collect()
}

/// The ways in which a stream that starts with `prefix` may begin, from its bit 0.
///
/// `None` stands for the bits of the count field.
pub(crate) fn openings(prefix: &[u8], version: Version) -> Vec<Vec<Option<bool>>> {
    let grammar = Grammar::of(version);
    let ways = [
        (Mode::Byte, false),
        (Mode::Byte, true),
        (Mode::Alphanumeric, false),
        (Mode::Numeric, false),
    ];
    ways.into_iter()
        .filter_map(|(mode, eci)| opening(prefix, &grammar, mode, eci))
        .collect()
}

fn opening(prefix: &[u8], grammar: &Grammar, mode: Mode, eci: bool) -> Option<Vec<Option<bool>>> {
    // The bits of an unfinished group depend on the characters that follow it.
    let whole_groups = &prefix[..prefix.len() - prefix.len() % mode.group_size()];
    if whole_groups.is_empty() || !fits_mode(prefix, mode) {
        return None;
    }
    let field = |value: u32, width| (0..width).rev().map(move |bit| Some(value >> bit & 1 == 1));
    let mut bits = vec![Some(false); grammar.lead_bits];
    if eci {
        let indicator = grammar.spell(Indicator::Eci)?;
        bits.extend(field(indicator.value, indicator.width).chain(field(UTF8_ECI, 8)));
    }
    let indicator = grammar.spell(Indicator::Segment(mode))?;
    bits.extend(field(indicator.value, indicator.width));
    bits.extend(std::iter::repeat_n(None, grammar.count_bits(mode)));

    let length = mode.data_bits(whole_groups.len());
    let mut packer = Packer::with_capacity(length);
    packer.push_characters(mode, whole_groups, false);
    bits.extend(
        packer.into_bytes().view_bits::<Msb0>()[..length]
            .iter()
            .by_vals()
            .map(Some),
    );
    Some(bits)
}
