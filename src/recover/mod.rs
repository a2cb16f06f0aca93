//! From a soft grid to a checked message. Nothing here knows of pixels.
//!
//! In: a [`SoftGrid`], or several of one symbol, given to a [`Recovery`].
//! Out: a [`Recovered`] message that has passed the acceptance rule, or a [`Failure`].
//!
//! Each file uses only those in its own group and above.

// What was seen.
mod module_map;
mod soft_grid;

// What it says of damage, of the format and of each codeword.
mod block;
mod formats;
mod occlusion;

// The acceptance rule.
mod accept;
mod tries;

// Ways to decode a block, and what they had to repair.
mod decode;
mod diagnosis;
mod osd;

// A whole symbol.
mod levels;
mod progress;
mod recovery;
mod rivals;
mod terms;
mod text_grid;

#[cfg(all(test, feature = "pattern"))]
mod never_neighbour;
#[cfg(test)]
mod never_wrong;

pub(crate) use accept::{OTHER_SYMBOL, parity_evidence};
pub(crate) use diagnosis::Diagnosis;
#[cfg(feature = "std")]
pub(crate) use diagnosis::Mark;
pub use diagnosis::{BlockUse, Repairs};
pub(crate) use formats::{agreement, best_format_score, function_modules};
pub(crate) use levels::Refusal;
pub(crate) use module_map::{ModuleMap, ramp, sign_of};
pub(crate) use occlusion::discounted;
pub(crate) use recovery::{Depth, Failure, LazyDiagnosis, Recovered, Recovery};
pub(crate) use soft_grid::{SoftGrid, add_soft_bits};
pub(crate) use terms::Terms;
pub use text_grid::{Grid, GridError};
pub(crate) use tries::{ONE_IN_A_MILLION, Reserve, Tries};
