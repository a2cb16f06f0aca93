//! The blocks of a symbol under one format, and which of them are solved.

use super::accept::{CLEAR, Trials};
use super::block::{Mended, SoftBlock, SoftCodeword};
use super::formats::{format_score, function_tones};
use super::recovery::Reading;
use super::{Anatomy, BlockUse, doubt, guesses};
use crate::field::{Field, tone_of};
use crate::payload;
use crate::rs::Codec;
use crate::symbol::{Blocks, Format};

/// Blocks share their damage about evenly, so after this many fail in a row with none solved, the
/// rest are not worth the costly tries.
const PATIENCE: usize = 4;

/// All fields given to these methods lie the way the symbol does.
#[derive(Clone, Debug)]
pub(super) struct Progress {
    pub reading: Reading,
    pub blocks: Blocks,
    mended: Vec<Option<Mended>>,
}

impl Progress {
    pub(super) fn new(reading: Reading) -> Option<Self> {
        let blocks = Blocks::of(reading.format.version, reading.format.level)?;
        Some(Self {
            reading,
            blocks,
            mended: vec![None; blocks.count()],
        })
    }

    pub(super) fn solved(&self) -> usize {
        self.mended.iter().flatten().count()
    }

    /// The evidence of all blocks together, once all are solved.
    pub(super) fn evidence(&self) -> Option<f32> {
        self.mended
            .iter()
            .map(|block| Some(block.as_ref()?.evidence))
            .sum()
    }

    /// Corrects errors within the standard's limit. Unless `persist`, stops at the first failure.
    pub(super) fn mend_plainly(&mut self, beliefs: &Field, persist: bool) {
        for block in self.open_blocks() {
            self.mended[block] = self.gather(beliefs, block).mend_plainly(self.blocks);
            if self.mended[block].is_none() && !persist {
                return;
            }
        }
    }

    /// Tries erasures on one block, and goes on to the rest only if that works.
    pub(super) fn probe_by_doubt(&mut self, beliefs: &Field, prefix: &[u8], trials: &mut Trials) {
        self.mended[0] = self.gather(beliefs, 0).mend_by_doubt(false, trials);
        if self.mended[0].is_some() {
            self.mend_by_doubt(beliefs, true, prefix, trials);
        }
    }

    /// Goes past the standard's limit. Each solved block shows more of where the damage is, so
    /// this goes round until a round solves nothing.
    pub(super) fn mend_by_doubt(
        &mut self,
        beliefs: &Field,
        thorough: bool,
        prefix: &[u8],
        trials: &mut Trials,
    ) {
        loop {
            let before = self.solved();
            if before == self.mended.len() {
                return;
            }
            let beliefs = doubt::discount_near_mismatches(beliefs, &self.known());
            let seen: Vec<SoftBlock> = self.every_block(&beliefs);
            for (tried, block) in self.open_blocks().into_iter().enumerate() {
                let by_bits = thorough && (tried < PATIENCE || self.solved() > 0);
                self.mended[block] = seen[block].mend_by_doubt(by_bits, trials);
            }
            if thorough && self.solved() == before {
                self.mend_by_guessing(&seen, prefix, trials);
            }
            if self.solved() == before {
                return;
            }
        }
    }

    fn mend_by_guessing(&mut self, seen: &[SoftBlock], prefix: &[u8], trials: &mut Trials) {
        let (data, version) = (self.soft_data(seen), self.reading.format.version);
        for guess in guesses::guesses(&data, version, self.blocks, prefix) {
            for block in self.open_blocks() {
                let first = (0..block)
                    .map(|earlier| self.blocks.data_len(earlier))
                    .sum();
                let filled = guess.fill(&seen[block], first);
                self.mended[block] = filled.and_then(|filled| filled.mend_by_doubt(true, trials));
            }
        }
    }

    /// A block that is valid at one level is also valid at every lower level with the same split,
    /// where its parity would pass for data. So when the format modules cannot rule out a higher
    /// level that also fits, that level is the true one.
    pub(super) fn strongest_level(self, beliefs: &Field) -> Self {
        let format = self.reading.format;
        let score = |format| format_score(format, |x, y| beliefs[(x, y)]);
        let same_mask = Format::all(format.version).filter(|other| other.mask == format.mask);
        let stronger = same_mask.filter_map(|other| {
            let blocks = Blocks::of(other.version, other.level)?;
            let extra = blocks.parity().checked_sub(self.blocks.parity())? * blocks.count();
            let codec = Codec::shared(blocks.parity());
            // Format modules that fit neither level are noise, and speak against neither.
            let fits = extra > 0
                && blocks.count() == self.blocks.count()
                && self
                    .mended
                    .iter()
                    .flatten()
                    .all(|block| codec.is_valid(&block.bytes))
                && score(other).max(0.0) + 8.0 * extra as f32 > score(format);
            fits.then_some((other, blocks))
        });
        match stronger.last() {
            Some((format, blocks)) => Self {
                reading: Reading {
                    format,
                    ..self.reading
                },
                blocks,
                ..self
            },
            None => self,
        }
    }

    /// The data codewords of the solved blocks, joined.
    pub(super) fn data(&self) -> Vec<u8> {
        let solved = self.mended.iter().flatten();
        let data =
            solved.flat_map(|block| &block.bytes[..block.bytes.len() - self.blocks.parity()]);
        data.copied().collect()
    }

    /// The tones of the function modules and of the solved blocks; 0 elsewhere.
    pub(super) fn known(&self) -> Field {
        let format = self.reading.format;
        let mut tones = function_tones(format.version, Some(format));
        for (block, mended) in self.mended.iter().enumerate() {
            for (index, byte) in mended.iter().flat_map(|mended| &mended.bytes).enumerate() {
                for (bit, &(x, y)) in self.blocks.modules(block, index).iter().enumerate() {
                    let (x, y) = (x.into(), y.into());
                    tones[(x, y)] = tone_of((byte << bit >= 0x80) != format.flips(x, y));
                }
            }
        }
        tones
    }

    pub(super) fn anatomy(&self, tone: &Field, beliefs: &Field) -> Anatomy {
        let seen = self.every_block(beliefs);
        let blocks = seen.iter().zip(&self.mended);
        let uses = blocks.map(|(seen, mended)| BlockUse::of(seen, mended.as_ref()));
        Anatomy::new(tone, beliefs, &self.known(), uses.collect())
    }

    /// What the solved blocks and the clearly seen modules say, unchecked.
    pub(super) fn legible(&self, beliefs: &Field) -> String {
        let data = self.soft_data(&self.every_block(beliefs));
        let bytes: Vec<u8> = data.iter().map(|codeword| codeword.byte).collect();
        let clear_bits = |codeword: &SoftCodeword| {
            let clear = codeword.open_bits().filter(|&(_, trust)| trust >= CLEAR);
            clear.fold(codeword.assumed, |mask, (bit, _)| mask | bit)
        };
        let known: Vec<u8> = data.iter().map(clear_bits).collect();
        payload::legible(
            &bytes,
            &known,
            self.blocks.data_bits(),
            self.reading.format.version,
        )
    }

    /// All data codewords in stream order, those of solved blocks made certain.
    fn soft_data(&self, seen: &[SoftBlock]) -> Vec<SoftCodeword> {
        let mut data = Vec::new();
        for (seen, mended) in seen.iter().zip(&self.mended) {
            data.extend(
                seen.data()
                    .iter()
                    .enumerate()
                    .map(|(index, &codeword)| match mended {
                        Some(mended) => SoftCodeword {
                            byte: mended.bytes[index],
                            trust: [1.0; 8],
                            ..codeword
                        },
                        None => codeword,
                    }),
            );
        }
        data
    }

    fn open_blocks(&self) -> Vec<usize> {
        let blocks = 0..self.mended.len();
        blocks
            .filter(|&block| self.mended[block].is_none())
            .collect()
    }

    fn every_block(&self, beliefs: &Field) -> Vec<SoftBlock> {
        (0..self.mended.len())
            .map(|block| self.gather(beliefs, block))
            .collect()
    }

    fn gather(&self, beliefs: &Field, block: usize) -> SoftBlock {
        SoftBlock::gather(beliefs, self.reading.format, self.blocks, block)
    }
}
