//! The blocks of a symbol under one format, and which of them are solved.

use super::accept::{self, CLEAR};
use super::block::{Decoded, SoftBlock, SoftCodeword};
use super::diagnosis::{BlockUse, Diagnosis};
use super::formats::{Hypothesis, function_modules};
use super::module_map::{ModuleMap, sign_of};
use super::terms::Terms;
use super::tries::Count;
use crate::payload::{self, Hints, Known, Prior};
use crate::rs::Codec;
use crate::symbol::{Blocks, Format, Level};

/// Blocks share their damage about evenly, so after this many fail in a row with none solved, the
/// rest are not worth the costly tries.
const PATIENCE: usize = 4;

/// A prior that the data favours by this many bits is taken to be the message's form.
const SURE_PRIOR: f32 = 24.0;

/// All maps given to these methods lie the way the symbol does.
#[derive(Clone, Debug)]
pub(super) struct Progress {
    pub hypothesis: Hypothesis,
    pub blocks: Blocks,
    decoded: Vec<Option<Decoded>>,
    /// The likeliest of the hints' priors, if it is beyond doubt.
    expected: Option<Prior>,
}

impl Progress {
    pub(super) fn new(hypothesis: Hypothesis) -> Option<Self> {
        let blocks = Blocks::of(hypothesis.format.version, hypothesis.format.level)?;
        Some(Self {
            hypothesis,
            blocks,
            decoded: vec![None; blocks.count()],
            expected: None,
        })
    }

    pub(super) fn solved(&self) -> usize {
        self.decoded.iter().flatten().count()
    }

    pub(super) fn fits_hints(&self) -> bool {
        self.expected.is_some()
    }

    /// The evidence of all blocks together, once all are solved.
    pub(super) fn evidence(&self) -> Option<f32> {
        self.decoded
            .iter()
            .map(|block| Some(block.as_ref()?.evidence))
            .sum()
    }

    /// The least evidence of any block that went past the standard's limit.
    pub(super) fn evidence_past_limit(&self) -> Option<f32> {
        let past = self
            .decoded
            .iter()
            .flatten()
            .filter(|block| block.is_past_limit);
        past.map(|block| block.evidence).reduce(f32::min)
    }

    /// Corrects errors within the standard's limit. Unless `persist`, stops at the first failure.
    pub(super) fn decode_errors_only(
        &mut self,
        soft_bits: &ModuleMap,
        persist: bool,
        count: &mut Count,
    ) {
        if !accept::may_decode(soft_bits, self.hypothesis.format, self.blocks, count) {
            return;
        }
        for block in self.open_blocks() {
            self.decoded[block] = self
                .gather(soft_bits, block)
                .decode_errors_only(self.blocks);
            if self.decoded[block].is_none() && !persist {
                return;
            }
        }
    }

    /// Goes past the standard's limit under a format that nothing speaks for yet, but only if
    /// erasures solve one block, or the hints fit the data.
    pub(super) fn probe_soft(
        &mut self,
        soft_bits: &ModuleMap,
        terms: Terms<'_>,
        count: &mut Count,
    ) {
        let fits = terms.hints.is_some_and(|hints| {
            let priors = self.priors(&self.every_block(soft_bits), hints);
            priors.first().is_some_and(|best| best.score >= SURE_PRIOR)
        });
        if !fits {
            self.decoded[0] = self.gather(soft_bits, 0).decode_soft(false, count);
        }
        if fits || self.decoded[0].is_some() {
            self.decode_soft(soft_bits, true, terms, count);
        }
    }

    /// Goes past the standard's limit.
    pub(super) fn decode_soft(
        &mut self,
        soft_bits: &ModuleMap,
        thorough: bool,
        terms: Terms<'_>,
        count: &mut Count,
    ) {
        let seen = self.every_block(soft_bits);
        let hinted = terms.hints.map(|hints| self.priors(&seen, hints));
        let hinted = hinted.unwrap_or_default();
        let (best, others) = hinted.split_at(hinted.len().min(1));
        let sure = best.iter().find(|best| best.score >= SURE_PRIOR);
        self.expected = sure.map(|sure| {
            let corrected = sure.corrected(&self.stream(&seen));
            corrected.unwrap_or_else(|| sure.clone())
        });
        // Early tries need the least evidence, and a true hint has the most to give.
        self.decode_assuming(&seen, best, terms, count);
        for (tried, block) in self.open_blocks().into_iter().enumerate() {
            let with_osd = thorough && (tried < PATIENCE || self.solved() > 0);
            self.decoded[block] = seen[block].decode_soft(with_osd, count);
        }
        if thorough {
            self.decode_assuming(&seen, others, terms, count);
            // Solving the first block may be what tells where the padding starts.
            let had_length = self.decoded[0].is_some();
            self.decode_with_padding(&seen, terms, count);
            if !had_length && self.decoded[0].is_some() {
                self.decode_with_padding(&seen, terms, count);
            }
        }
    }

    /// Tries nothing but the hints' priors.
    pub(super) fn decode_hinted(
        &mut self,
        soft_bits: &ModuleMap,
        terms: Terms<'_>,
        count: &mut Count,
    ) {
        let seen = self.every_block(soft_bits);
        let hinted = terms.hints.map(|hints| self.priors(&seen, hints));
        self.decode_assuming(&seen, &hinted.unwrap_or_default(), terms, count);
    }

    /// Whether the hints fit no text that agrees with all that is plainly seen.
    pub(super) fn contradicts(&self, soft_bits: &ModuleMap, hints: &Hints) -> bool {
        let stream = self.stream(&self.every_block(soft_bits));
        let priors = hints.priors(&stream, self.hypothesis.format.version);
        priors.iter().all(|own| own.corrected(&stream).is_some())
    }

    /// The hints' priors, the likeliest first.
    fn priors(&self, seen: &[SoftBlock], hints: &Hints) -> Vec<Prior> {
        let (stream, version) = (self.stream(seen), self.hypothesis.format.version);
        let mut priors = hints.priors(&stream, version);
        if let Some(best) = priors.first().cloned() {
            // A hint may be false in one place and true in all others.
            priors.splice(1..1, best.corrected(&stream));
            if best.is_open {
                let paddings = payload::paddings(&stream, version);
                priors.splice(0..0, paddings.iter().map(|padding| best.and(padding)));
            }
        }
        priors
    }

    fn decode_with_padding(&mut self, seen: &[SoftBlock], terms: Terms<'_>, count: &mut Count) {
        if self.solved() < self.decoded.len() {
            let paddings = payload::paddings(&self.stream(seen), self.hypothesis.format.version);
            self.decode_assuming(seen, &paddings, terms, count);
        }
    }

    fn decode_assuming(
        &mut self,
        seen: &[SoftBlock],
        priors: &[Prior],
        terms: Terms<'_>,
        count: &mut Count,
    ) {
        for (index, prior) in priors.iter().enumerate().take_while(|_| !(terms.stops)()) {
            for block in self.open_blocks() {
                let span = self.span(block);
                let known = &prior.known[span.clone()];
                let is_same = |earlier: &Prior| earlier.known[span.clone()] == *known;
                if known.iter().all(|&own| own == Known::default())
                    || priors[..index].iter().any(is_same)
                {
                    continue;
                }
                let filled = seen[block].assuming(known);
                if !prior.is_of_text || accept::tells_planes_apart(&filled) {
                    self.decoded[block] = filled.decode_soft(true, count);
                }
            }
        }
    }

    /// A block's place among all data codewords.
    fn span(&self, block: usize) -> std::ops::Range<usize> {
        let first = (0..block)
            .map(|earlier| self.blocks.data_len(earlier))
            .sum();
        first..first + self.blocks.data_len(block)
    }

    /// The same solved blocks under each level, this one included, at which they are valid.
    ///
    /// The generator polynomials are nested, so a block that is valid at one level is valid at
    /// every lower level with the same split, where part of its parity would pass for data.
    pub(super) fn at_each_level(&self) -> impl Iterator<Item = Self> {
        let Format { version, mask, .. } = self.hypothesis.format;
        Level::ALL.into_iter().filter_map(move |level| {
            let blocks = Blocks::of(version, level)?;
            let is_valid = |block: &Decoded| Codec::shared(blocks.parity()).is_valid(&block.bytes);
            let fits = blocks.count() == self.blocks.count()
                && (blocks.parity() <= self.blocks.parity()
                    || self.decoded.iter().flatten().all(is_valid));
            fits.then(|| Self {
                hypothesis: Hypothesis {
                    format: Format {
                        version,
                        level,
                        mask,
                    },
                    ..self.hypothesis
                },
                blocks,
                decoded: self.decoded.clone(),
                expected: None,
            })
        })
    }

    /// The data codewords of the solved blocks, joined.
    pub(super) fn data(&self) -> Vec<u8> {
        let solved = self.decoded.iter().flatten();
        let data =
            solved.flat_map(|block| &block.bytes[..block.bytes.len() - self.blocks.parity()]);
        data.copied().collect()
    }

    /// The darkness of the function modules and of the solved blocks; 0 elsewhere.
    pub(super) fn known(&self) -> ModuleMap {
        let format = self.hypothesis.format;
        let mut darkness = function_modules(format.version, Some(format));
        for (block, decoded) in self.decoded.iter().enumerate() {
            for (index, byte) in decoded
                .iter()
                .flat_map(|decoded| &decoded.bytes)
                .enumerate()
            {
                for (bit, &(x, y)) in self.blocks.modules(block, index).iter().enumerate() {
                    let (x, y) = (x.into(), y.into());
                    darkness[(x, y)] = sign_of((byte << bit >= 0x80) != format.flips(x, y));
                }
            }
        }
        darkness
    }

    /// [`Self::known`], and the modules that the hints fix, if they fit beyond doubt.
    pub(super) fn expected(&self) -> ModuleMap {
        let mut darkness = self.known();
        let Some(prior) = &self.expected else {
            return darkness;
        };
        for block in self.open_blocks() {
            for (index, known) in prior.known[self.span(block)].iter().enumerate() {
                let modules = self.blocks.modules(block, index).iter().enumerate();
                for (bit, &(x, y)) in modules.filter(|(bit, _)| known.fixed << bit >= 0x80) {
                    let (x, y) = (x.into(), y.into());
                    let flips = self.hypothesis.format.flips(x, y);
                    darkness[(x, y)] = sign_of((known.value << bit >= 0x80) != flips);
                }
            }
        }
        darkness
    }

    pub(super) fn diagnosis(&self, darkness: &ModuleMap, soft_bits: &ModuleMap) -> Diagnosis {
        let seen = self.every_block(soft_bits);
        let blocks = seen.iter().zip(&self.decoded);
        let uses = blocks.map(|(seen, decoded)| BlockUse::of(seen, decoded.as_ref()));
        Diagnosis::new(darkness, soft_bits, &self.known(), uses.collect())
    }

    /// What the solved blocks and the clearly seen modules say, unchecked.
    pub(super) fn legible(&self, soft_bits: &ModuleMap) -> payload::Remnant {
        let data = self.soft_data(&self.every_block(soft_bits));
        let bytes: Vec<u8> = data.iter().map(|codeword| codeword.byte).collect();
        let clear_bits = |codeword: &SoftCodeword| {
            let clear = codeword
                .open_bits()
                .filter(|&(_, reliability)| reliability >= CLEAR);
            clear.fold(codeword.assumed, |mask, (bit, _)| mask | bit)
        };
        let known: Vec<u8> = data.iter().map(clear_bits).collect();
        payload::Remnant {
            data: bytes,
            known,
            bits: self.blocks.data_bits(),
            version: self.hypothesis.format.version,
            text: Default::default(),
        }
    }

    /// The soft bits of the data stream, positive for 1.
    fn stream(&self, seen: &[SoftBlock]) -> Vec<f32> {
        let data = self.soft_data(seen);
        let soft_bit = |at: usize| {
            let (codeword, bit) = (data[at / 8], at % 8);
            codeword.reliability[bit] * sign_of(codeword.byte << bit >= 0x80)
        };
        (0..self.blocks.data_bits()).map(soft_bit).collect()
    }

    /// All data codewords in stream order, those of solved blocks made certain.
    fn soft_data(&self, seen: &[SoftBlock]) -> Vec<SoftCodeword> {
        let mut data = Vec::new();
        for (seen, decoded) in seen.iter().zip(&self.decoded) {
            data.extend(
                seen.data()
                    .iter()
                    .enumerate()
                    .map(|(index, &codeword)| match decoded {
                        Some(decoded) => SoftCodeword {
                            byte: decoded.bytes[index],
                            reliability: [1.0; 8],
                            ..codeword
                        },
                        None => codeword,
                    }),
            );
        }
        data
    }

    fn open_blocks(&self) -> Vec<usize> {
        let blocks = 0..self.decoded.len();
        blocks
            .filter(|&block| self.decoded[block].is_none())
            .collect()
    }

    fn every_block(&self, soft_bits: &ModuleMap) -> Vec<SoftBlock> {
        (0..self.decoded.len())
            .map(|block| self.gather(soft_bits, block))
            .collect()
    }

    fn gather(&self, soft_bits: &ModuleMap, block: usize) -> SoftBlock {
        SoftBlock::gather(soft_bits, self.hypothesis.format, self.blocks, block)
    }
}
