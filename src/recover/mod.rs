//! From a soft grid to a checked message. Nothing here knows of pixels.

mod accept;
mod anatomy;
mod bitwise;
mod block;
mod doubt;
mod formats;
mod guesses;
#[cfg(test)]
mod never_wrong;
mod progress;
mod recovery;
mod soft_grid;
mod text_grid;

pub(crate) use accept::Trials;
pub use anatomy::Repairs;
pub(crate) use anatomy::{Anatomy, BlockUse, Mark};
pub(crate) use doubt::beliefs;
pub(crate) use formats::{agreement, best_format_score};
pub(crate) use recovery::{Depth, Recovered, Recovery, Shortfall};
pub(crate) use soft_grid::SoftGrid;
pub use text_grid::{Grid, GridError};
