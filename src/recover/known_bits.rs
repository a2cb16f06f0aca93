//! Bits that can be known without seeing them: the padding after a message, and a given start.
//!
//! A guess only removes unknowns. It adds no evidence, so a wrong one fails like any other damage.

use super::block::{SoftBlock, SoftCodeword};
use crate::payload;
use crate::symbol::{Blocks, Version};

/// The share of a guess's clearly seen bits that may contradict it.
const MAX_CONTRADICTION: f32 = 0.2;

/// How many ends of the message to try, and how many pad codewords to suppose before the first
/// that can be seen.
const MAX_ENDS: usize = 4;
const HIDDEN_PADS: [usize; 4] = [0, 2, 5, 10];

/// Clear bits that must match before a tail counts as padding without a length to say so.
const MIN_PAD_BITS: f32 = 10.0;

/// Values for some bits of the data stream, each with its position.
#[derive(Clone, Debug, Default)]
pub(super) struct KnownBits(Vec<(usize, bool)>);

impl KnownBits {
    fn starting_at(start: usize, bits: impl IntoIterator<Item = Option<bool>>) -> Self {
        let placed = (start..).zip(bits);
        Self(placed.filter_map(|(at, bit)| Some((at, bit?))).collect())
    }

    /// The reliability of the seen bits that agree with the guess, and of those that do not.
    fn support(&self, data: &[SoftCodeword]) -> (f32, f32) {
        let (mut agreeing, mut against) = (0.0, 0.0);
        for &(at, bit) in &self.0 {
            let Some(codeword) = data.get(at / 8) else {
                break;
            };
            let same = (codeword.byte << (at % 8) >= 0x80) == bit;
            *(if same { &mut agreeing } else { &mut against }) += codeword.reliability[at % 8];
        }
        (agreeing, against)
    }

    fn is_plausible(&self, data: &[SoftCodeword]) -> bool {
        let (agreeing, against) = self.support(data);
        against <= 1.0 + MAX_CONTRADICTION * (agreeing + against)
    }

    /// The block with the guess filled in, if it says anything about it. `first` is the position of
    /// the block's first codeword among all data codewords.
    pub(super) fn fill(&self, block: &SoftBlock, first: usize) -> Option<SoftBlock> {
        let span = 8 * first..8 * (first + block.data().len());
        let mut inside = self.0.iter().filter(|(at, _)| span.contains(at)).peekable();
        inside.peek()?;
        let mut block = block.clone();
        for &(at, value) in inside {
            let (codeword, bit) = (&mut block.codewords[at / 8 - first], 0x80 >> (at % 8));
            codeword.assumed |= bit;
            codeword.byte = codeword.byte & !bit | if value { bit } else { 0 };
        }
        Some(block)
    }
}

/// The guesses worth trying for these data codewords, likeliest first.
pub(super) fn guesses(
    data: &[SoftCodeword],
    version: Version,
    blocks: Blocks,
    prefix: &[u8],
) -> Vec<KnownBits> {
    let mut starts = Vec::new();
    if !prefix.is_empty() {
        // An encoder may have changed to a denser mode for the prefix's last characters.
        let dense = |byte: &&u8| {
            byte.is_ascii_digit() || byte.is_ascii_uppercase() || b" $%*+-./:".contains(byte)
        };
        let sure = &prefix[..prefix.len() - prefix.iter().rev().take_while(dense).count()];
        let prefixes = [prefix, sure]
            .into_iter()
            .take(1 + usize::from((1..prefix.len()).contains(&sure.len())));
        let openings = prefixes.flat_map(|prefix| payload::openings(prefix, version));
        starts.extend(openings.map(|bits| KnownBits::starting_at(0, bits)));
        starts.retain(|guess| guess.is_plausible(data));
    }
    let mut ends = declared_paddings(data, version, blocks);
    if ends.is_empty() {
        ends = seen_paddings(data, version, blocks);
    }
    let both = starts.iter().flat_map(|start| {
        let joined = ends.iter().map(|end| [&start.0[..], &end.0[..]].concat());
        joined.map(KnownBits)
    });
    let mut all: Vec<KnownBits> = both.collect();
    all.extend(ends);
    all.extend(starts);
    all
}

/// The padding that follows from the lengths that the stream declares.
fn declared_paddings(data: &[SoftCodeword], version: Version, blocks: Blocks) -> Vec<KnownBits> {
    let bytes: Vec<u8> = data.iter().map(|codeword| codeword.byte).collect();
    let bits = blocks.data_bits();
    let mut paddings = Vec::new();
    for end in payload::segment_ends(&bytes, bits, version)
        .into_iter()
        .filter(|&end| end < bits)
    {
        for extra_zero_byte in [false, true] {
            let padding = payload::padding(end, bits, version, extra_zero_byte);
            paddings.push(KnownBits::starting_at(end, padding.into_iter().map(Some)));
        }
    }
    paddings.retain(|guess| guess.is_plausible(data));
    paddings.dedup_by(|a, b| a.0 == b.0);
    paddings.truncate(MAX_ENDS);
    paddings
}

/// With the length hidden: the longest tail that looks like padding, and a few longer ones.
fn seen_paddings(data: &[SoftCodeword], version: Version, blocks: Blocks) -> Vec<KnownBits> {
    let bits = blocks.data_bits();
    let mut best: Option<(f32, usize, KnownBits)> = None;
    // The two pad codewords alternate, so padding from the very start has two phases.
    for end in [0, 8] {
        let padding = payload::padding(end, bits, version, false);
        let all = KnownBits::starting_at(end, padding.into_iter().map(Some));
        let mut score = 0.0;
        for codeword in all.0.chunks(8).skip(2).rev() {
            let (agreeing, against) = KnownBits(codeword.to_vec()).support(data);
            score += agreeing - 3.0 * against;
            if score > best.as_ref().map_or(MIN_PAD_BITS, |best| best.0 + 1.0) {
                best = Some((score, codeword[0].0, all.clone()));
            }
        }
    }
    let Some((_, start, all)) = best else {
        return Vec::new();
    };
    let tail = |hidden: usize| {
        let from = start.saturating_sub(8 * hidden);
        KnownBits(
            all.0
                .iter()
                .copied()
                .filter(|&(at, _)| at >= from)
                .collect(),
        )
    };
    let tails = HIDDEN_PADS.into_iter().map(tail);
    tails.filter(|guess| guess.is_plausible(data)).collect()
}
