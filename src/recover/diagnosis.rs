//! What was wrong with a symbol, module by module and block by block.

use super::accept::CLEAR;
use super::block::{Decoded, SoftBlock};
use super::module_map::ModuleMap;
use crate::symbol::Blocks;

/// Parity codewords that a failed block is supposed to need on top of its doubtful ones, to pass
/// the acceptance rule.
const PROOF_CODEWORDS: usize = 3;

/// How many codewords had to be restored to read a symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Repairs {
    errors: usize,
    erasures: usize,
}

impl Repairs {
    /// Codewords that were seen clearly, but wrong.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Codewords that were hidden or in doubt, wholly or in part.
    pub fn erasures(&self) -> usize {
        self.erasures
    }

    /// Errors and erasures together.
    pub fn total(&self) -> usize {
        self.errors + self.erasures
    }
}

/// A symbol as it was seen, and what became of each module and block.
#[derive(Clone, Debug)]
#[cfg_attr(
    not(feature = "std"),
    expect(dead_code, reason = "only `explain` looks at the modules")
)]
pub(crate) struct Diagnosis {
    pub width: usize,
    pub height: usize,
    /// Row-major, from 0 (light) to 1 (dark).
    pub darkness: Vec<f32>,
    pub marks: Vec<Mark>,
    /// Empty if no format was found.
    pub blocks: Vec<BlockUse>,
}

/// What became of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Sound,
    /// Seen clearly, but wrong.
    Corrected,
    /// Unknown.
    Erased,
}

/// What the parity of one Reed–Solomon block was spent on. An error costs two codewords of it, and
/// an erasure one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BlockUse {
    pub(crate) parity: usize,
    pub(crate) errors: usize,
    pub(crate) erasures: usize,
    pub(crate) known: usize,
    pub(crate) solved: bool,
    pub(crate) short_by: usize,
}

impl Diagnosis {
    /// `known` holds the true darkness of each module where that has been established.
    pub(super) fn new(
        darkness: &ModuleMap,
        soft_bits: &ModuleMap,
        known: &ModuleMap,
        blocks: Vec<BlockUse>,
    ) -> Self {
        let wrong = soft_bits.zip(known, |soft_bit, known| {
            f32::from(soft_bit.signum() * known < 0.0)
        });
        let wrong_nearby = wrong.box_sum(1);
        let marks = (0..darkness.values.len()).map(|at| {
            // Doubt that the outcome has disproved is not worth showing.
            let cleared = known.values[at] != 0.0 && wrong_nearby.values[at] == 0.0;
            if darkness.values[at] == 0.0 || soft_bits.values[at].abs() < CLEAR && !cleared {
                Mark::Erased
            } else if wrong.values[at] > 0.0 {
                Mark::Corrected
            } else {
                Mark::Sound
            }
        });
        Self::marked(darkness, marks.collect(), blocks)
    }

    /// For the common case that every module was seen as it should be.
    pub(super) fn flawless(
        darkness: &ModuleMap,
        known: &ModuleMap,
        blocks: Blocks,
    ) -> Option<Self> {
        let right = |x, y| darkness[(x, y)] != 0.0 && darkness[(x, y)] * known[(x, y)] >= 0.0;
        let unused = BlockUse {
            parity: blocks.parity(),
            solved: true,
            ..BlockUse::default()
        };
        (0..darkness.height)
            .all(|y| (0..darkness.width).all(|x| right(x, y)))
            .then(|| {
                Self::marked(
                    darkness,
                    vec![Mark::Sound; darkness.values.len()],
                    vec![unused; blocks.count()],
                )
            })
    }

    fn marked(darkness: &ModuleMap, marks: Vec<Mark>, blocks: Vec<BlockUse>) -> Self {
        Self {
            width: darkness.width,
            height: darkness.height,
            darkness: darkness
                .map(|darkness| (0.5 + 0.5 * darkness).clamp(0.0, 1.0))
                .values,
            marks,
            blocks,
        }
    }

    pub(crate) fn repairs(&self) -> Repairs {
        let blocks = self.blocks.iter();
        Repairs {
            errors: blocks.clone().map(|block| block.errors).sum(),
            erasures: blocks.map(|block| block.erasures + block.known).sum(),
        }
    }
}

impl BlockUse {
    /// The block's parity codewords.
    pub fn parity(&self) -> usize {
        self.parity
    }

    /// Codewords that were seen clearly, but wrong; 0 unless the block is solved.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Codewords that were hidden or in doubt.
    pub fn erasures(&self) -> usize {
        self.erasures
    }

    /// Hidden codewords that were filled in from the padding or a prefix, at no cost.
    pub fn known(&self) -> usize {
        self.known
    }

    /// Whether the block was decoded and passed the acceptance rule.
    pub fn is_solved(&self) -> bool {
        self.solved
    }

    /// An estimate of how many more codewords it needs; 0 if it is solved.
    pub fn short_by(&self) -> usize {
        self.short_by
    }

    pub(super) fn of(seen: &SoftBlock, decoded: Option<&Decoded>) -> Self {
        let mut usage = Self {
            parity: seen.parity,
            solved: decoded.is_some(),
            ..Self::default()
        };
        let Some(decoded) = decoded else {
            let codewords = seen.codewords.iter();
            usage.erasures = codewords
                .filter(|codeword| codeword.chance_right() < 0.5)
                .count();
            usage.short_by = (usage.erasures + PROOF_CODEWORDS)
                .saturating_sub(seen.parity)
                .max(1);
            return usage;
        };
        for (index, (codeword, byte)) in seen.codewords.iter().zip(&decoded.bytes).enumerate() {
            let wrong = (codeword.byte ^ byte) & !codeword.assumed;
            let unseen = codeword
                .open_bits()
                .all(|(_, reliability)| reliability == 0.0);
            if wrong == 0 && !unseen {
                continue;
            }
            if decoded.assumed.get(index) == Some(&0xFF) {
                usage.known += 1;
            } else if codeword.chance_right() < 0.5 {
                usage.erasures += 1;
            } else {
                usage.errors += 1;
            }
        }
        usage
    }
}
