//! What is kept of a symbol while it is being worked on.

use super::{Placement, Unread};
use crate::recover::{Recovery, SoftGrid};
use crate::scan::geometry::Quad;
use crate::symbol::Version;

/// What the grids of one supposed symbol have given so far.
pub(crate) struct Record {
    pub recovery: Recovery,
    inverted: bool,
    /// The grid that got furthest, and its outline.
    pub best: Option<(SoftGrid, Quad)>,
    /// The pixels to a module there.
    pub pitch: f32,
}

impl Record {
    pub(crate) fn new(version: Version, inverted: bool) -> Self {
        Self {
            recovery: Recovery::new(version),
            inverted,
            best: None,
            pitch: 0.0,
        }
    }

    pub(crate) fn unread(&self) -> Option<Unread> {
        let (grid, outline) = self.best.as_ref()?;
        let unread = Unread::new(self.recovery.failure(grid), self.placement(outline));
        Some(unread.seen_at(self.pitch))
    }

    pub(crate) fn placement(&self, outline: &Quad) -> Placement {
        Placement {
            corners: outline.0,
            inverted: self.inverted,
        }
    }
}
