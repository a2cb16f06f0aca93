//! A half-read symbol: each codeword as it was seen, and how sure that is.

use std::ops::Range;

use super::evidence::most_errors;
use super::label::Label;
use super::symbol::{self, BLOCK_STRIDE, DATA_CODEWORDS, Kind, LEVEL, VERSION};
use crate::encode::Code;
use crate::rs::Codec;
use crate::scan::Unread;
use crate::symbol::Blocks;

pub const BLOCKS: usize = 6;
const PARITY: usize = 30;

/// The sureness of what a block's parity has confirmed.
pub const CERTAIN: u8 = u8::MAX;

/// The bits of evidence at which a block counts as solved. The hash still has the last word.
const SOLVED: f32 = 20.0;

/// A codeword as it was seen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    pub byte: u8,
    /// The chance that it is right, in 256ths.
    pub sureness: u8,
}

/// The data codewords in their order, and then the parity of each block.
#[derive(Clone)]
pub struct Fragment(pub Box<[Seen; DATA_CODEWORDS + BLOCKS * PARITY]>);

impl Seen {
    pub fn certain(byte: u8) -> Self {
        Self {
            byte,
            sureness: CERTAIN,
        }
    }

    fn new(byte: u8, chance: f32) -> Self {
        Self {
            byte,
            sureness: ((256.0 * chance) as u8).min(CERTAIN - 1),
        }
    }

    fn chance(self) -> f32 {
        f32::from(self.sureness.max(1)) / 256.0
    }

    /// The bits of evidence for this byte over a random one.
    pub fn agreement(self, byte: u8) -> f32 {
        // A scribble can look clear.
        let chance = self.chance().min(0.98);
        let odds = if byte == self.byte {
            256.0 * chance
        } else {
            1.0 - chance
        };
        odds.log2()
    }

    /// Two views may be the same scan twice, so agreeing makes them no surer.
    fn merged(self, other: Self) -> Self {
        let (surer, weaker) = match self.sureness >= other.sureness {
            true => (self, other),
            false => (other, self),
        };
        if surer.byte == weaker.byte || surer.sureness == CERTAIN {
            return surer;
        }
        let (p, q) = (surer.chance(), weaker.chance());
        Self::new(surer.byte, p * (1.0 - q) / (1.0 - p * q))
    }
}

impl Fragment {
    /// `None` unless it has the format of a backup's symbols.
    pub fn of(unread: &Unread) -> Option<Self> {
        let (format, data) = unread.salvage()?;
        if (format.version, format.level) != (VERSION, LEVEL) {
            return None;
        }
        let (blocks, mask) = (Blocks::of(VERSION, LEVEL)?, Code::blank(format));
        let mut fragment = Self(Box::new([Seen::default(); _]));
        for (block, usage) in unread.blocks().iter().enumerate() {
            for (index, at) in places(block).enumerate() {
                let (mut byte, mut chance) = (0, 1.0);
                for &(x, y) in blocks.modules(block, index) {
                    let (x, y) = (x.into(), y.into());
                    let soft_bit = unread.soft_bits()[(x, y)];
                    byte = byte << 1 | u8::from((soft_bit > 0.0) != mask.is_dark(x, y));
                    chance *= 0.5 + 0.5 * soft_bit.abs();
                }
                fragment.0[at] = match data.get(at) {
                    Some(&byte) if usage.is_solved() => Seen::certain(byte),
                    _ => Seen::new(byte, chance),
                };
            }
        }
        Some(fragment)
    }

    /// The bits of evidence that these codewords start here.
    pub fn agreement(&self, start: usize, codewords: &[u8]) -> f32 {
        let pairs = self.0[start..].iter().zip(codewords);
        pairs.map(|(seen, &byte)| seen.agreement(byte)).sum()
    }

    /// Takes in another view of the same symbol.
    pub fn merge(&mut self, other: &Self) {
        for (own, &other) in self.0.iter_mut().zip(&*other.0) {
            *own = own.merged(other);
        }
    }

    /// Fills in all that is not its body.
    pub fn set_label(&mut self, label: Label) {
        let (kind, codewords) = (Kind::of(label), symbol::label_codewords(label));
        for (start, bytes) in [kind.filler(), (kind.label().start, &codewords)] {
            for (seen, &byte) in self.0[start..].iter_mut().zip(bytes) {
                *seen = Seen::certain(byte);
            }
        }
    }

    /// Tries to solve an open block, with each codeword as the surer of what was seen and what
    /// `restored` says. Tells whether that worked.
    pub fn solve(&mut self, block: usize, restored: impl Fn(usize) -> Seen) -> bool {
        if data_places(block).all(|at| self.0[at].sureness == CERTAIN) {
            return false;
        }
        let best = |at: usize| std::cmp::max_by_key(self.0[at], restored(at), |seen| seen.sureness);
        let Some(bytes) = decode(&Vec::from_iter(places(block).map(best))) else {
            return false;
        };
        for (at, byte) in places(block).zip(bytes) {
            self.0[at] = Seen::certain(byte);
        }
        true
    }
}

fn data_places(block: usize) -> Range<usize> {
    let len = BLOCK_STRIDE + usize::from(block == BLOCKS - 1);
    block * BLOCK_STRIDE..block * BLOCK_STRIDE + len
}

fn places(block: usize) -> impl Iterator<Item = usize> {
    data_places(block).chain((DATA_CODEWORDS + block * PARITY..).take(PARITY))
}

/// Erases the least sure codewords in growing numbers.
fn decode(seen: &[Seen]) -> Option<Vec<u8>> {
    let mut order = Vec::from_iter(0..seen.len());
    order.sort_by_key(|&at| seen[at].sureness);
    (0..PARITY).step_by(2).find_map(|erased| {
        let most = most_errors(u8::BITS, seen.len() - erased, PARITY - erased, SOLVED)?;
        let mut bytes = Vec::from_iter(seen.iter().map(|seen| seen.byte));
        let codec = Codec::shared(PARITY);
        codec.decode(&mut bytes, &order[..erased]).ok()?;
        let kept = order[erased..].iter();
        let errors = kept.filter(|&&at| bytes[at] != seen[at].byte).count();
        (errors <= most).then_some(bytes)
    })
}
