//! Orders the tries on one symbol, and keeps what they have established between looks at it.

use std::cell::LazyCell;

use super::accept::{self, Trials};
use super::formats::{format_score, function_tones, pattern_match};
use super::progress::Progress;
use super::{Anatomy, SoftGrid, doubt};
use crate::encode::Code;
use crate::field::Field;
use crate::payload::{self, Payload};
use crate::symbol::{Family, Format, Version};

/// A format that scores this many bits is taken to be the symbol's. An intact one scores 28, and
/// the best of 64 on unrelated modules rarely 10.
const SURE_FORMAT: f32 = 13.0;

/// Micro QR has one copy, which scores 14 when intact.
const SURE_MICRO_FORMAT: f32 = 10.0;

/// Formats within this many bits of the best are as good as it.
const FORMAT_TIE: f32 = 6.0;

/// How many of the best formats get the costly tries.
const THOROUGH_FORMATS: usize = 2;

/// The mean trust of a grid that is seen clearly.
const CLEAR_GRID: f32 = 0.85;

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Depth {
    /// The likeliest formats, with errors and erasures.
    Quick,
    /// Also single bits, padding and the prefix.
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
    pub anatomy: Anatomy,
}

/// How far a failed recovery got.
#[derive(Clone, Debug)]
pub(crate) struct Shortfall {
    pub version: Version,
    pub format: Option<Format>,
    pub transposed: bool,
    pub legible: Option<String>,
    pub anatomy: Anatomy,
}

/// The recovery of one symbol, over any number of grids sampled from it.
#[derive(Clone, Debug)]
pub(crate) struct Recovery {
    version: Version,
    /// Under the format that has solved the most blocks, or else scored best.
    progress: Option<Progress>,
    pattern_match: f32,
}

/// A way to read a grid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub format: Format,
    pub transposed: bool,
    pub score: f32,
}

impl Recovery {
    pub(crate) fn new(version: Version) -> Self {
        Self {
            version,
            progress: None,
            pattern_match: 0.0,
        }
    }

    /// Tries a grid of this version's size.
    pub(crate) fn attempt(
        &mut self,
        grid: &SoftGrid,
        depth: Depth,
        prefix: &[u8],
        trials: &mut Trials,
    ) -> Option<Recovered> {
        let at_face_value = grid.signed_trust();
        // Most symbols need no doubt at all, and doubt costs more than decoding them.
        let first = self.readings(&at_face_value)[0];
        if first.score >= SURE_FORMAT {
            let mut progress = self.resume(first)?;
            progress.mend_plainly(&first.orient(&at_face_value), true);
            if let Some(recovered) = self.conclude(progress, grid) {
                return Some(recovered);
            }
        }

        self.pattern_match = self
            .pattern_match
            .max(pattern_match(self.version, &at_face_value));
        let upright = doubt::beliefs(grid);
        let mirrored = LazyCell::new(|| upright.transposed());
        let readings = self.readings(&upright);
        let (best, clear) = (readings[0].score, grid.trust.mean() > CLEAR_GRID);
        for (rank, &reading) in readings.iter().enumerate() {
            let tied = reading.score >= best - FORMAT_TIE;
            let likely = tied && (rank < THOROUGH_FORMATS || depth > Depth::Quick);
            // With clear modules and no format to be seen, the format is what is missing.
            if !(likely || depth == Depth::Exhaustive || best < SURE_FORMAT && clear) {
                break;
            }
            let beliefs = if reading.transposed {
                &*mirrored
            } else {
                &upright
            };
            let mut progress = self.resume(reading)?;
            let leading = rank < THOROUGH_FORMATS && tied;
            progress.mend_plainly(beliefs, leading);
            if leading || progress.solved() > 0 {
                progress.mend_by_doubt(beliefs, depth > Depth::Quick, prefix, trials);
            } else if likely || best < SURE_FORMAT && depth == Depth::Exhaustive {
                progress.probe_by_doubt(beliefs, prefix, trials);
            }
            if let Some(recovered) = self.conclude(progress, grid) {
                return Some(recovered);
            }
        }
        None
    }

    /// The tones known so far, as the grids lie; 0 for modules that are not known.
    pub(crate) fn known(&self) -> Field {
        match self.credible() {
            Some(progress) => progress.reading.orient(&progress.known()),
            None => function_tones(self.version, None),
        }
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

    /// Says how far the tries got, as seen in this grid.
    pub(crate) fn shortfall(&self, grid: &SoftGrid) -> Shortfall {
        let Some(progress) = self.credible() else {
            let known = function_tones(self.version, None);
            return Shortfall {
                version: self.version,
                format: None,
                transposed: false,
                legible: None,
                anatomy: Anatomy::new(&grid.tone, &doubt::beliefs(grid), &known, Vec::new()),
            };
        };
        let reading = progress.reading;
        let beliefs = reading.orient(&doubt::beliefs(grid));
        Shortfall {
            version: reading.format.version,
            format: Some(reading.format),
            transposed: reading.transposed,
            legible: Some(progress.legible(&beliefs)),
            anatomy: progress.anatomy(&reading.orient(&grid.tone), &beliefs),
        }
    }

    fn credible(&self) -> Option<&Progress> {
        let sure = match self.version.family() {
            Family::Micro => SURE_MICRO_FORMAT,
            _ => SURE_FORMAT,
        };
        let progress = self.progress.as_ref();
        progress.filter(|progress| progress.solved() > 0 || progress.reading.score >= sure)
    }

    /// Every format and both mirror images, best first.
    fn readings(&self, beliefs: &Field) -> Vec<Reading> {
        // Model 1 has the sizes and finders of QR, and only its format word tells it apart.
        let twin = (self.version.family() == Family::Qr)
            .then(|| Version::model1(self.version.number()))
            .flatten();
        let mut readings = Vec::new();
        for format in [self.version].into_iter().chain(twin).flat_map(Format::all) {
            let score = format_score(format, |x, y| beliefs[(x, y)]);
            readings.push(Reading {
                format,
                transposed: false,
                score,
            });
            if beliefs.width == beliefs.height {
                let score = format_score(format, |x, y| beliefs[(y, x)]);
                readings.push(Reading {
                    format,
                    transposed: true,
                    score,
                });
            }
        }
        readings.retain(|reading| {
            reading.format.version == self.version || reading.score >= SURE_FORMAT
        });
        // A solved block says more for its format than the format's own modules can.
        if let Some(progress) = self
            .progress
            .as_ref()
            .filter(|progress| progress.solved() > 0)
        {
            for reading in readings
                .iter_mut()
                .filter(|reading| reading.is_like(progress.reading))
            {
                reading.score = reading.score.max(progress.reading.score) + 2.0 * FORMAT_TIE;
            }
        }
        readings.sort_by(|a, b| b.score.total_cmp(&a.score));
        readings
    }

    fn resume(&self, reading: Reading) -> Option<Progress> {
        match &self.progress {
            Some(progress) if progress.reading.is_like(reading) && progress.solved() > 0 => {
                Some(progress.clone())
            }
            _ => Progress::new(reading),
        }
    }

    /// Returns the message if every block is solved and all else holds, or else keeps the progress.
    fn conclude(&mut self, progress: Progress, grid: &SoftGrid) -> Option<Recovered> {
        let evidence = progress.evidence();
        // Stripes and checks unmask to zeros, which are valid blocks and an empty message.
        if evidence.is_some() && progress.data().iter().all(|&byte| byte == 0) {
            return None;
        }
        let recovered = evidence.and_then(|evidence| spell_out(progress.clone(), grid, evidence));
        let rank = |progress: &Progress| (progress.solved(), progress.reading.score);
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

/// The message of solved blocks, if it is well formed and its symbol is the one that was seen.
fn spell_out(progress: Progress, grid: &SoftGrid, evidence: f32) -> Option<Recovered> {
    let transposed = progress.reading.transposed;
    let turned = transposed.then(|| grid.transposed());
    let grid = turned.as_ref().unwrap_or(grid);
    let parse = |progress: Progress| {
        let (version, data) = (progress.reading.format.version, progress.data());
        let payload = payload::parse(&data, progress.blocks.data_bits(), version).ok()?;
        Some((progress, data, payload))
    };
    let higher = progress.at_higher_level(&grid.signed_trust());
    let (progress, data, payload) = higher.and_then(parse).or_else(|| parse(progress))?;
    let format = progress.reading.format;
    let code = Code::assemble(format, &data);
    accept::symbol_holds(grid, format, code.matrix(), evidence).then(|| Recovered {
        anatomy: Anatomy::flawless(&grid.tone, code.matrix(), progress.blocks)
            .unwrap_or_else(|| progress.anatomy(&grid.tone, &doubt::beliefs(grid))),
        code,
        payload,
        transposed,
    })
}

impl Reading {
    fn is_like(self, other: Self) -> bool {
        (self.format, self.transposed) == (other.format, other.transposed)
    }

    /// Turns a field from the way the grid lies to the way the symbol does, or back.
    fn orient(self, field: &Field) -> Field {
        if self.transposed {
            field.transposed()
        } else {
            field.clone()
        }
    }
}
