//! The blocks of a symbol under one format, and which of them are solved.

use super::accept::{CLEAR, Trials};
use super::block::{Mended, SoftBlock, SoftCodeword};
use super::formats::{format_score, function_tones};
use super::recovery::Reading;
use super::{Anatomy, BlockUse, guesses};
use crate::field::{Field, tone_of};
use crate::payload;
use crate::rs::Codec;
use crate::symbol::{Blocks, Format};

/// Blocks share their damage about evenly, so after this many fail in a row with none solved, the
/// rest are not worth the costly tries.
const PATIENCE: usize = 4;

/// Bits of evidence that format modules without a single fault were printed, not scribbled.
const INTACT_FORMAT: f32 = 15.0;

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

    /// Goes past the standard's limit.
    pub(super) fn mend_by_doubt(
        &mut self,
        beliefs: &Field,
        thorough: bool,
        prefix: &[u8],
        trials: &mut Trials,
    ) {
        let seen = self.every_block(beliefs);
        for (tried, block) in self.open_blocks().into_iter().enumerate() {
            let by_bits = thorough && (tried < PATIENCE || self.solved() > 0);
            self.mended[block] = seen[block].mend_by_doubt(by_bits, trials);
        }
        if thorough {
            // Solving the first block may be what tells where the padding starts.
            let had_length = self.mended[0].is_some();
            self.mend_by_guessing(&seen, prefix, trials);
            if !had_length && self.mended[0].is_some() {
                self.mend_by_guessing(&seen, prefix, trials);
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

    /// The same solved blocks at the highest level that they also fit, if that is likelier.
    ///
    /// A block that is valid at one level is valid at every lower level with the same split, where
    /// its parity would pass for data.
    pub(super) fn at_higher_level(&self, beliefs: &Field) -> Option<Self> {
        let format = self.reading.format;
        let score = |format| format_score(format, |x, y| beliefs[(x, y)]);
        let intact = format
            .modules()
            .all(|(x, y, dark)| beliefs[(x, y)] * tone_of(dark) > 0.0);
        let to_beat = score(format) + if intact { INTACT_FORMAT } else { 0.0 };
        let same_mask = Format::all(format.version).filter(|other| other.mask == format.mask);
        let higher = same_mask.filter_map(|other| {
            let blocks = Blocks::of(other.version, other.level)?;
            let extra = blocks.parity().checked_sub(self.blocks.parity())? * blocks.count();
            let codec = Codec::shared(blocks.parity());
            let fits = extra > 0
                && blocks.count() == self.blocks.count()
                && self
                    .mended
                    .iter()
                    .flatten()
                    .all(|block| codec.is_valid(&block.bytes));
            // Format modules that do not fit may be a scribble, which speaks against no level.
            (fits && score(other).max(0.0) + 8.0 * extra as f32 > to_beat)
                .then_some((other, blocks))
        });
        higher.last().map(|(format, blocks)| Self {
            reading: Reading {
                format,
                ..self.reading
            },
            blocks,
            mended: self.mended.clone(),
        })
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
