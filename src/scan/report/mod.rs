//! What a scan gives back.
//!
//! In: what `recover` made of a grid, and its [`Placement`]. Out: the public results.

mod found;
mod placement;
mod unread;

pub use found::Found;
pub(crate) use placement::Placement;
pub use unread::{Cause, Unread};

/// All that a scan saw: the symbols it read, and those it could not.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) found: Vec<Found>,
    pub(crate) unread: Vec<Unread>,
    pub(crate) is_cut_short: bool,
    /// What the search left of its time limit, for merging.
    pub(crate) time_left: Option<std::time::Duration>,
}

impl Report {
    /// The symbols that were read, row by row from the top left of the picture.
    pub fn found(&self) -> &[Found] {
        &self.found
    }

    /// The symbols that were not, the one that came closest first.
    pub fn unread(&self) -> &[Unread] {
        &self.unread
    }

    /// Whether the caller stopped the search, or its time ran out, so that symbols may be missing.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// The symbols that were read.
    #[must_use]
    pub fn into_found(self) -> Vec<Found> {
        self.found
    }
}
