//! Where a message ends, and the padding that follows it.

use bitvec::prelude::*;

use super::stream::{Item, Stream};
use crate::payload::grammar::{Grammar, PAD_CODEWORDS};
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
