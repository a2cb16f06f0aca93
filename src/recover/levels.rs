//! Chooses among the levels at which the same solved blocks are valid.

use super::accept::CLEAR;
use super::formats::format_score;
use super::module_map::{ModuleMap, sign_of};
use super::progress::Progress;
use super::tries::ONE_IN_A_MILLION;
use crate::order::rising;
use crate::payload::{self, Payload};

/// Bits of evidence that format modules without a single fault were printed, not scribbled.
const INTACT_FORMAT: f32 = 15.0;

/// The solved blocks at one level, and the message that they spell there.
pub(super) struct Spelling {
    pub progress: Progress,
    pub data: Vec<u8>,
    pub payload: Payload,
    /// In bits, from the format modules and the parity.
    evidence: f32,
    /// Whether every format module was seen clearly, and as this level has it.
    stated: bool,
}

/// Why solved blocks give no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// At no level do they spell one.
    Malformed,
    /// They spell different ones at two levels, and too little tells those apart.
    Ambiguous,
    /// Two symbols show in one place, and the blocks may be some of each.
    Spliced,
}

/// The level that the evidence favours, if it beats every level with another message by the bound
/// or is what an intact format word states.
pub(super) fn choose(solved: &Progress, soft_bits: &ModuleMap) -> Result<Spelling, Refusal> {
    let mut spellings: Vec<Spelling> = solved
        .at_each_level()
        .filter_map(|progress| Spelling::weigh(progress, soft_bits))
        .collect();
    spellings.sort_by_cached_key(|rival| rising(rival.evidence));
    let best = spellings.pop().ok_or(Refusal::Malformed)?;
    let beats = |other: &Spelling| {
        best.evidence - other.evidence >= ONE_IN_A_MILLION || best.payload == other.payload
    };
    if best.stated || spellings.iter().all(beats) {
        Ok(best)
    } else {
        Err(Refusal::Ambiguous)
    }
}

impl Spelling {
    fn weigh(progress: Progress, soft_bits: &ModuleMap) -> Option<Self> {
        let (format, blocks, data) = (progress.hypothesis.format, progress.blocks, progress.data());
        let payload = payload::parse(&data, blocks.data_bits(), format.version).ok()?;
        let agreements = format
            .modules()
            .map(|(x, y, dark)| soft_bits[(x, y)] * sign_of(dark));
        let weakest = agreements.fold(f32::MAX, f32::min);
        // Format modules that do not fit may be a scribble, which speaks against no level.
        let of_format = format_score(format, |x, y| soft_bits[(x, y)]).max(0.0)
            + if weakest > 0.0 { INTACT_FORMAT } else { 0.0 };
        Some(Self {
            evidence: of_format + (8 * blocks.parity() * blocks.count()) as f32,
            stated: weakest >= CLEAR,
            progress,
            data,
            payload,
        })
    }
}
