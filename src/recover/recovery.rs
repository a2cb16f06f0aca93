//! Orders the tries on one symbol, and keeps what they have established between looks at it.

use std::cell::LazyCell;
use std::sync::OnceLock;

use super::diagnosis::Diagnosis;
use super::formats::{FormatScores, Hypothesis, formats_of, function_modules, pattern_match};
use super::levels::{self, Refusal};
use super::module_map::ModuleMap;
use super::progress::Progress;
use super::soft_grid::SoftGrid;
use super::terms::Terms;
use super::tries::{Count, Reserve};
use super::{accept, occlusion, rivals};
use crate::encode::Code;
use crate::order::falling;
use crate::payload::{Hints, Payload, Remnant};
use crate::symbol::{Family, Format, Version};

/// A format that scores this many bits is taken to be the symbol's. An intact one scores 28, and
/// the best of 64 on unrelated modules rarely 10.
const SURE_FORMAT: f32 = 13.0;

/// Micro QR has one copy, which scores 14 when intact.
const SURE_MICRO_FORMAT: f32 = 10.0;

/// Fixed patterns that match this well, with a format word, leave no doubt that there is a symbol.
const SURE_PATTERNS: f32 = 0.4;

/// Formats within this many bits of the best are as good as it.
const FORMAT_TIE: f32 = 6.0;

/// The bits by which a format is favoured for having the level of the symbol's siblings.
const USUAL_LEVEL: f32 = 2.0;

/// How many of the best formats get the costly tries.
const THOROUGH_FORMATS: usize = 2;

/// The mean reliability of a grid that is seen clearly.
const CLEAR_GRID: f32 = 0.85;

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Depth {
    /// The likeliest format, within the standard's limit, as any reader does.
    ErrorsOnly,
    /// The likeliest formats, with errors and erasures, and the hints as they fit best.
    Quick,
    /// Also single bits, padding, and every way in which the hints may fit.
    Thorough,
    /// Also every other format.
    Exhaustive,
}

/// A message that has passed the acceptance rule.
#[derive(Clone, Debug)]
pub(crate) struct Recovered {
    pub code: Code,
    pub payload: Payload,
    /// Whether the grid was the symbol's mirror image about its diagonal.
    pub transposed: bool,
    /// Whether every module was seen as it should be.
    pub flawless: bool,
    /// The least evidence of any block that went past the standard's limit.
    pub evidence: Option<f32>,
    pub diagnosis: LazyDiagnosis,
}

/// What was wrong with a symbol that was read. Finding out can take longer than reading it did, so
/// that waits until someone asks.
#[derive(Clone, Debug)]
pub(crate) struct LazyDiagnosis {
    grid: SoftGrid,
    progress: Progress,
    diagnosis: OnceLock<Diagnosis>,
}

impl LazyDiagnosis {
    /// As in [`Failure::soft_bits`].
    pub(crate) fn soft_bits(&self) -> ModuleMap {
        occlusion::discounted(&self.grid)
    }

    /// As the symbol lies.
    pub(crate) fn darkness(&self) -> &ModuleMap {
        &self.grid.darkness
    }

    pub(crate) fn get(&self) -> &Diagnosis {
        self.diagnosis.get_or_init(|| {
            let (darkness, progress) = (&self.grid.darkness, &self.progress);
            Diagnosis::flawless(darkness, &progress.known(), progress.blocks)
                .unwrap_or_else(|| progress.diagnosis(darkness, &occlusion::discounted(&self.grid)))
        })
    }
}

/// How far a failed recovery got.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub version: Version,
    pub format: Option<Format>,
    pub transposed: bool,
    /// Why it gave no message, if the blocks were solved.
    pub refusal: Option<Refusal>,
    pub legible: Option<Remnant>,
    /// As the symbol lies, with what looks covered discounted.
    pub soft_bits: ModuleMap,
    pub diagnosis: Diagnosis,
    /// For further tries: the grid as it was given, and what was made of it.
    grid: SoftGrid,
    recovery: Recovery,
}

impl Failure {
    /// Tries the same grid again with these hints, unless more than one message fits it.
    pub(crate) fn retry(&self, terms: Terms<'_>, reserve: Reserve) -> Option<Recovered> {
        if self.refusal.is_some() || terms.strict || terms.hints.is_none() {
            return None;
        }
        let (mut recovery, count) = (self.recovery.clone(), &mut reserve.count());
        let Some(mut progress) = recovery.credible().cloned() else {
            return recovery.attempt(&self.grid, Depth::Exhaustive, terms, count);
        };
        progress.decode_hinted(&self.soft_bits, terms, count);
        recovery.conclude(progress, &self.grid, count)
    }

    /// Whether its data is plainly seen to be of no form that these hints allow.
    pub(crate) fn contradicts(&self, hints: &Hints) -> bool {
        let progress = self.recovery.credible().filter(|_| self.refusal.is_none());
        progress.is_some_and(|progress| progress.contradicts(&self.soft_bits, hints))
    }
}

/// The recovery of one symbol, over any number of grids sampled from it.
#[derive(Clone, Debug)]
pub(crate) struct Recovery {
    version: Version,
    /// Under the format that has solved the most blocks, or else scored best.
    progress: Option<Progress>,
    pattern_match: f32,
    refusal: Option<Refusal>,
}

impl Recovery {
    pub(crate) fn new(version: Version) -> Self {
        Self {
            version,
            progress: None,
            pattern_match: 0.0,
            refusal: None,
        }
    }

    /// Tries a grid of this version's size.
    pub(crate) fn attempt(
        &mut self,
        grid: &SoftGrid,
        depth: Depth,
        terms: Terms<'_>,
        count: &mut Count,
    ) -> Option<Recovered> {
        // Another grid would show the same blocks, and might hide what is wrong with them.
        if self.is_spliced() {
            return None;
        }
        let at_face_value = grid.soft_bits();
        // Most symbols need no doubt at all, and doubt costs more than decoding them.
        let first = self
            .hypotheses(&at_face_value)
            .into_iter()
            .min_by(best_first)?;
        if first.score >= SURE_FORMAT {
            let mut progress = self.resume(first)?;
            progress.decode_errors_only(
                &first.orient(&at_face_value),
                depth > Depth::ErrorsOnly,
                count,
            );
            if let Some(recovered) = self.conclude(progress, grid, count) {
                return Some(recovered);
            }
        }

        if depth == Depth::ErrorsOnly || self.is_spliced() {
            return None;
        }
        self.pattern_match = self
            .pattern_match
            .max(pattern_match(self.version, &at_face_value));
        let upright = occlusion::discounted(grid);
        let mirrored = LazyCell::new(|| upright.transposed());
        let mut hypotheses = self.hypotheses(&upright);
        let usual = terms.hints.map_or(&[][..], |hints| &hints.symbols);
        hypotheses.sort_by_cached_key(|Hypothesis { format, score, .. }| {
            falling(
                score + USUAL_LEVEL * f32::from(usual.contains(&(format.version, format.level))),
            )
        });
        let (best, clear) = (hypotheses[0].score, grid.reliability.mean() > CLEAR_GRID);
        for (rank, &hypothesis) in hypotheses.iter().enumerate() {
            let tied = hypothesis.score >= best - FORMAT_TIE;
            let likely = tied && (rank < THOROUGH_FORMATS || depth > Depth::Quick);
            // With clear modules and no format to be seen, the format is what is missing.
            let is_worth_trying =
                likely || depth == Depth::Exhaustive || best < SURE_FORMAT && clear;
            if !is_worth_trying || self.is_spliced() || (terms.stops)() {
                break;
            }
            let soft_bits = if hypothesis.transposed {
                &*mirrored
            } else {
                &upright
            };
            let mut progress = self.resume(hypothesis)?;
            let leading = rank < THOROUGH_FORMATS && tied;
            progress.decode_errors_only(soft_bits, leading, count);
            if terms.strict {
                // All else goes past the standard's limit.
            } else if leading || progress.solved() > 0 {
                progress.decode_soft(soft_bits, depth > Depth::Quick, terms, count);
            } else if likely || best < SURE_FORMAT && depth == Depth::Exhaustive {
                progress.probe_soft(soft_bits, terms, count);
            }
            if let Some(recovered) = self.conclude(progress, grid, count) {
                return Some(recovered);
            }
        }
        None
    }

    /// The darkness known so far, from solved blocks and from hints, as the grids lie; 0 for modules that are not known.
    pub(crate) fn known(&self) -> ModuleMap {
        match self.credible() {
            Some(progress) => progress
                .hypothesis
                .orient(&progress.expected())
                .into_owned(),
            None => function_modules(self.version, None),
        }
    }

    /// Whether the hints fit the data beyond doubt, so that more modules are [known](Self::known).
    pub(crate) fn fits_hints(&self) -> bool {
        self.credible().is_some_and(Progress::fits_hints)
    }

    /// How many blocks are solved.
    pub(crate) fn solved(&self) -> usize {
        self.progress.as_ref().map_or(0, Progress::solved)
    }

    /// How well the timing, alignment and version patterns have matched at best, up to 1.
    pub(crate) fn pattern_match(&self) -> f32 {
        self.pattern_match
    }

    /// Whether a format has been seen beyond doubt.
    pub(crate) fn has_format(&self) -> bool {
        self.credible().is_some()
    }

    /// Whether a format and the fixed patterns leave no doubt that there is a symbol.
    pub(crate) fn is_surely_a_symbol(&self) -> bool {
        self.has_format() && self.pattern_match > SURE_PATTERNS || self.refusal.is_some()
    }

    /// Higher is nearer to a read.
    pub(crate) fn progress(&self) -> (usize, bool) {
        (self.solved(), self.has_format())
    }

    /// Whether the blocks are solved, but may be of two symbols.
    pub(crate) fn is_spliced(&self) -> bool {
        self.refusal == Some(Refusal::Spliced)
    }

    /// Says how far the tries got, as seen in this grid.
    pub(crate) fn failure(&self, grid: &SoftGrid) -> Failure {
        let Some(progress) = self.credible() else {
            let (known, soft_bits) = (
                function_modules(self.version, None),
                occlusion::discounted(grid),
            );
            return Failure {
                version: self.version,
                format: None,
                transposed: false,
                refusal: None,
                legible: None,
                diagnosis: Diagnosis::new(&grid.darkness, &soft_bits, &known, Vec::new()),
                soft_bits,
                grid: grid.clone(),
                recovery: self.clone(),
            };
        };
        let hypothesis = progress.hypothesis;
        let soft_bits = hypothesis.orient(&occlusion::discounted(grid)).into_owned();
        Failure {
            version: hypothesis.format.version,
            format: Some(hypothesis.format),
            transposed: hypothesis.transposed,
            refusal: self.refusal,
            legible: (!self.is_spliced()).then(|| progress.legible(&soft_bits)),
            diagnosis: progress.diagnosis(&hypothesis.orient(&grid.darkness), &soft_bits),
            soft_bits,
            grid: grid.clone(),
            recovery: self.clone(),
        }
    }

    fn credible(&self) -> Option<&Progress> {
        let sure = match self.version.family() {
            Family::Micro => SURE_MICRO_FORMAT,
            _ => SURE_FORMAT,
        };
        let progress = self.progress.as_ref();
        progress.filter(|progress| progress.solved() > 0 || progress.hypothesis.score >= sure)
    }

    /// Every format and both mirror images.
    fn hypotheses(&self, soft_bits: &ModuleMap) -> Vec<Hypothesis> {
        // Model 1 has the sizes and finders of QR, and only its format word tells it apart.
        let twin = (self.version.family() == Family::Qr)
            .then(|| Version::model1(self.version.number()))
            .flatten();
        let mut hypotheses = Vec::with_capacity(64);
        let square = soft_bits.width == soft_bits.height;
        for transposed in [false, true].into_iter().take(1 + usize::from(square)) {
            let scores = FormatScores::new(self.version, |x, y| {
                soft_bits[if transposed { (y, x) } else { (x, y) }]
            });
            for &(format, words) in [self.version].into_iter().chain(twin).flat_map(formats_of) {
                let score = scores.of(words);
                if format.version == self.version || score >= SURE_FORMAT {
                    hypotheses.push(Hypothesis {
                        format,
                        transposed,
                        score,
                    });
                }
            }
        }
        // A solved block says more for its format than the format's own modules can.
        if let Some(progress) = self
            .progress
            .as_ref()
            .filter(|progress| progress.solved() > 0)
        {
            for hypothesis in hypotheses
                .iter_mut()
                .filter(|hypothesis| hypothesis.is_like(progress.hypothesis))
            {
                hypothesis.score =
                    hypothesis.score.max(progress.hypothesis.score) + 2.0 * FORMAT_TIE;
            }
        }
        hypotheses
    }

    fn resume(&self, hypothesis: Hypothesis) -> Option<Progress> {
        match &self.progress {
            Some(progress) if progress.hypothesis.is_like(hypothesis) && progress.solved() > 0 => {
                Some(progress.clone())
            }
            _ => Progress::new(hypothesis),
        }
    }

    /// Returns the message if every block is solved and all else holds, or else keeps the progress.
    fn conclude(
        &mut self,
        progress: Progress,
        grid: &SoftGrid,
        count: &mut Count,
    ) -> Option<Recovered> {
        let evidence = progress.evidence();
        // Stripes and checks unmask to zeros, which are valid blocks and an empty message.
        if evidence.is_some() && progress.data().iter().all(|&byte| byte == 0) {
            return None;
        }
        let outcome = evidence.map(|evidence| spell_out(&progress, grid, evidence, count));
        if let Some(Err(refusal @ (Refusal::Ambiguous | Refusal::Spliced))) = outcome {
            self.refusal = Some(refusal);
        }
        let recovered = outcome.and_then(Result::ok);
        let rank = |progress: &Progress| (progress.solved(), progress.hypothesis.score);
        if recovered.is_none()
            && self
                .progress
                .as_ref()
                .is_none_or(|kept| rank(&progress) >= rank(kept))
        {
            self.progress = Some(progress);
        }
        recovered
    }
}

fn best_first(a: &Hypothesis, b: &Hypothesis) -> std::cmp::Ordering {
    b.score.total_cmp(&a.score)
}

/// The message of solved blocks, if it is well formed and its symbol is the one that was seen.
fn spell_out(
    progress: &Progress,
    grid: &SoftGrid,
    evidence: f32,
    count: &mut Count,
) -> Result<Recovered, Refusal> {
    let transposed = progress.hypothesis.transposed;
    let grid = if transposed {
        grid.transposed()
    } else {
        grid.clone()
    };
    let chosen = levels::choose(progress, &grid.soft_bits())?;
    let progress = chosen.progress;
    let format = progress.hypothesis.format;
    let code = Code::assemble(format, &chosen.data);
    let flawless = accept::is_flawless(&grid, code.matrix());
    if !accept::symbol_holds(&grid, format, code.matrix(), evidence, flawless) {
        return Err(Refusal::Malformed);
    }
    if !flawless && rivals::may_be_spliced(&grid, code.matrix(), progress.blocks, count.is_mixture)
    {
        count.is_mixture = true;
        return Err(Refusal::Spliced);
    }
    Ok(Recovered {
        evidence: progress.evidence_past_limit(),
        diagnosis: LazyDiagnosis {
            grid,
            progress,
            diagnosis: OnceLock::new(),
        },
        code,
        flawless,
        payload: chosen.payload,
        transposed,
    })
}
