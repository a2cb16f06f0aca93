//! One Reed–Solomon block as it was seen, and the ways to mend it, cheapest first.

use super::accept::{self, Trials};
use super::bitwise;
use crate::field::Field;
use crate::rs::Codec;
use crate::symbol::{Blocks, Format};

/// A codeword as it was seen.
#[derive(Clone, Copy, Debug)]
pub(super) struct SoftCodeword {
    pub byte: u8,
    /// Of each bit, the most significant first.
    pub trust: [f32; 8],
    /// The bits that were not seen but taken as given: padding, a prefix, a half codeword's rest.
    pub assumed: u8,
}

impl SoftCodeword {
    /// The mask and trust of each bit that is not assumed.
    pub(super) fn open_bits(&self) -> impl Iterator<Item = (u8, f32)> {
        let bits = (0..8).map(|index| (0x80 >> index, self.trust[index]));
        bits.filter(|(bit, _)| self.assumed & bit == 0)
    }

    pub(super) fn chance_right(&self) -> f32 {
        self.open_bits()
            .map(|(_, trust)| 0.5 + 0.5 * trust)
            .product()
    }
}

/// A block as it was seen: data codewords, then parity.
#[derive(Clone, Debug)]
pub(super) struct SoftBlock {
    pub codewords: Vec<SoftCodeword>,
    pub parity: usize,
}

/// A block that the acceptance rule has passed.
#[derive(Clone, Debug)]
pub(super) struct Mended {
    pub bytes: Vec<u8>,
    pub evidence: f32,
    /// For each codeword, the bits that were assumed to get here; empty if none were.
    pub assumed: Vec<u8>,
}

impl SoftBlock {
    /// Reads a block's codewords off the grid and unmasks them.
    pub(super) fn gather(beliefs: &Field, format: Format, blocks: Blocks, block: usize) -> Self {
        let codewords = (0..blocks.data_len(block) + blocks.parity()).map(|index| {
            let modules = blocks.modules(block, index);
            let mut codeword = SoftCodeword {
                byte: 0,
                trust: [0.0; 8],
                assumed: (0xFF_u16 >> modules.len()) as u8,
            };
            for (bit, &(x, y)) in modules.iter().enumerate() {
                let (x, y) = (x.into(), y.into());
                let belief = beliefs[(x, y)];
                codeword.byte |=
                    u8::from(belief.is_sign_positive() != format.flips(x, y)) << (7 - bit);
                codeword.trust[bit] = belief.abs();
            }
            codeword
        });
        Self {
            codewords: codewords.collect(),
            parity: blocks.parity(),
        }
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        self.codewords
            .iter()
            .map(|codeword| codeword.byte)
            .collect()
    }

    pub(super) fn data(&self) -> &[SoftCodeword] {
        &self.codewords[..self.codewords.len() - self.parity]
    }

    /// Corrects errors as any reader does.
    pub(super) fn mend_plainly(&self, blocks: Blocks) -> Option<Mended> {
        let mut bytes = self.bytes();
        let correction = Codec::shared(self.parity).decode(&mut bytes, &[]).ok()?;
        let evidence = accept::within_standard(self, blocks, correction.positions().len())?;
        Some(Mended {
            bytes,
            evidence,
            assumed: Vec::new(),
        })
    }

    /// Spends parity on the doubtful codewords, and with `by_bits` on single doubtful bits.
    pub(super) fn mend_by_doubt(&self, by_bits: bool, trials: &mut Trials) -> Option<Mended> {
        let bar = trials.next_bar();
        if accept::evidence_ceiling(self) < bar {
            return None;
        }
        trials.spend();
        let bitwise = std::iter::once_with(|| by_bits.then(|| bitwise::likeliest(self)).flatten());
        self.erasure_decodings()
            .chain(bitwise.flatten())
            .find_map(|bytes| {
                let evidence = accept::evidence(self, &bytes);
                (evidence >= bar).then(|| Mended {
                    bytes,
                    evidence,
                    assumed: self
                        .codewords
                        .iter()
                        .map(|codeword| codeword.assumed)
                        .collect(),
                })
            })
    }

    /// Generalised minimum distance: erases the least reliable codewords in growing numbers.
    fn erasure_decodings(&self) -> impl Iterator<Item = Vec<u8>> {
        let chances: Vec<f32> = self
            .codewords
            .iter()
            .map(SoftCodeword::chance_right)
            .collect();
        let mut order: Vec<usize> = (0..chances.len()).collect();
        order.sort_by(|&a, &b| chances[a].total_cmp(&chances[b]));
        let (codec, seen) = (Codec::shared(self.parity), self.bytes());
        // Erasing one codeword more is free unless it costs an error, so only every other count.
        (self.parity % 2..=self.parity)
            .step_by(2)
            .filter_map(move |erased| {
                let mut bytes = seen.clone();
                codec.decode(&mut bytes, &order[..erased]).ok()?;
                Some(bytes)
            })
    }
}
