//! One Reed–Solomon block as it was seen.

use super::module_map::ModuleMap;
use crate::encode::Code;
use crate::payload::Known;
use crate::symbol::{Blocks, Format};

/// A codeword as it was seen.
#[derive(Clone, Copy, Debug)]
pub(super) struct SoftCodeword {
    pub byte: u8,
    /// Of each bit, the most significant first.
    pub reliability: [f32; 8],
    /// The bits that were not seen but taken as given: a prior's, and a half codeword's rest.
    pub assumed: u8,
    /// Bits that can only change together. All but one of them are assumed.
    pub tied: u8,
}

impl SoftCodeword {
    /// The mask and reliability of each bit that is not assumed.
    pub(super) fn open_bits(&self) -> impl Iterator<Item = (u8, f32)> {
        let bits = (0..8).map(|index| (0x80 >> index, self.reliability[index]));
        bits.filter(|(bit, _)| self.assumed & bit == 0)
    }

    /// The bits that change when these open ones do.
    pub(super) fn with_tied(&self, open: u8) -> u8 {
        open | if open & self.tied == 0 { 0 } else { self.tied }
    }

    fn assume(&mut self, Known { fixed, tied, value }: Known) {
        let (tied, mut assumed, mut value) = (tied & !fixed, fixed, value);
        // The clearest bit of a tied group speaks for it.
        let group = self.open_bits().filter(|(bit, _)| tied & bit != 0);
        if let Some((clearest, _)) = group.max_by(|a, b| a.1.total_cmp(&b.1)) {
            (self.tied, assumed) = (tied, fixed | tied & !clearest);
            value ^= self.with_tied((self.byte ^ value) & clearest);
        }
        self.assumed |= assumed;
        self.byte = self.byte & !assumed | value & assumed;
    }

    pub(super) fn chance_right(&self) -> f32 {
        self.open_bits()
            .map(|(_, reliability)| 0.5 + 0.5 * reliability)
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
pub(super) struct Decoded {
    pub bytes: Vec<u8>,
    pub evidence: f32,
    /// Whether it took more than the standard allows.
    pub is_past_limit: bool,
    /// For each codeword, the bits that were assumed to get here; empty if none were.
    pub assumed: Vec<u8>,
}

impl SoftBlock {
    /// Reads a block's codewords off the grid and unmasks them.
    pub(super) fn gather(
        soft_bits: &ModuleMap,
        format: Format,
        blocks: Blocks,
        block: usize,
    ) -> Self {
        let mask = Code::blank(format);
        let codewords = (0..blocks.data_len(block) + blocks.parity()).map(|index| {
            let modules = blocks.modules(block, index);
            let mut codeword = SoftCodeword {
                byte: 0,
                reliability: [0.0; 8],
                assumed: (0xFF_u16 >> modules.len()) as u8,
                tied: 0,
            };
            for (bit, &(x, y)) in modules.iter().enumerate() {
                let (x, y) = (x.into(), y.into());
                let soft_bit = soft_bits[(x, y)];
                codeword.byte |=
                    u8::from(soft_bit.is_sign_positive() != mask.is_dark(x, y)) << (7 - bit);
                codeword.reliability[bit] = soft_bit.abs();
            }
            codeword
        });
        Self {
            codewords: codewords.collect(),
            parity: blocks.parity(),
        }
    }

    /// With this taken as given of its data codewords.
    pub(super) fn assuming(&self, known: &[Known]) -> Self {
        let mut block = self.clone();
        let pairs = block.codewords.iter_mut().zip(known);
        pairs.for_each(|(codeword, &known)| codeword.assume(known));
        block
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
}
