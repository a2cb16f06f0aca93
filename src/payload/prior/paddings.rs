//! The padding after a message, which needs no hint.

use super::known::{Prior, agreement};
use crate::payload::read::{padding, segment_ends};
use crate::symbol::Version;

/// How many ends of the message to try, and how many pad codewords to suppose before the first
/// that can be seen.
const MAX_ENDS: usize = 4;
const HIDDEN_PADS: [usize; 4] = [0, 2, 5, 10];

/// Clear bits that must match before a tail counts as padding without a length to say so.
const MIN_PAD_BITS: f32 = 10.0;

/// The paddings that fit these soft bits of a data stream, the likeliest first.
pub(crate) fn paddings(seen: &[f32], version: Version) -> Vec<Prior> {
    let declared = declared(seen, version);
    match declared.is_empty() {
        true => apparent(seen, version),
        false => declared,
    }
}

/// These bits, which end with the stream.
fn tail(bits: usize, values: &[bool]) -> Prior {
    let mut prior = Prior::new(bits);
    let placed = (bits - values.len()..).zip(values);
    placed.for_each(|(at, &value)| prior.fix(at, value));
    prior
}

/// The padding that follows from the lengths that the stream declares.
fn declared(seen: &[f32], version: Version) -> Vec<Prior> {
    let byte = |bits: &[f32]| {
        let ones = (0..bits.len()).filter(|&bit| bits[bit].is_sign_positive());
        ones.fold(0, |byte, bit| byte | 0x80 >> bit)
    };
    let (bytes, bits) = (Vec::from_iter(seen.chunks(8).map(byte)), seen.len());
    let ends = segment_ends(&bytes, bits, version).into_iter();
    let ways = ends
        .filter(|&end| end < bits)
        .flat_map(|end| [false, true].map(|extra| padding(end, bits, version, extra)));
    let mut paddings = Vec::from_iter(ways.map(|padding| tail(bits, &padding)));
    paddings.retain(|prior| prior.is_plausible(seen));
    paddings.dedup_by(|a, b| a.known == b.known);
    paddings.truncate(MAX_ENDS);
    paddings
}

/// With the length hidden: the longest tail that looks like padding, and a few longer ones.
fn apparent(seen: &[f32], version: Version) -> Vec<Prior> {
    let bits = seen.len();
    // The two pad codewords alternate, so padding from the very start has two phases.
    let phases = [0, 8].map(|end| (end, padding(end, bits, version, false)));
    let (mut best, mut bar) = (None, MIN_PAD_BITS);
    for (end, values) in &phases {
        let mut score = 0.0;
        for (index, codeword) in values.chunks(8).enumerate().skip(2).rev() {
            for (&soft_bit, &value) in seen[end + 8 * index..].iter().zip(codeword) {
                let agreement = agreement(soft_bit, value);
                score += agreement.min(3.0 * agreement);
            }
            if score > bar {
                (best, bar) = (Some((index, values)), score + 1.0);
            }
        }
    }
    let tails = best.into_iter().flat_map(|(index, values)| {
        HIDDEN_PADS.map(|hidden| tail(bits, &values[8 * index.saturating_sub(hidden)..]))
    });
    tails.filter(|prior| prior.is_plausible(seen)).collect()
}
