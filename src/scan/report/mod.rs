//! What a scan gives back.
//!
//! In: what `recover` made of a grid, and its [`Placement`]. Out: the public results.

mod found;
mod placement;
mod reads;
mod record;
mod seen;
mod step;
mod unread;

use super::geometry::Quad;
use crate::order::rising;
use crate::places::Places;

pub use found::Found;
pub(crate) use placement::Placement;
pub(crate) use reads::Reads;
pub(crate) use record::Record;
pub use seen::Seen;
pub use step::Step;
pub use unread::{Cause, Unread};

/// All that a scan saw: the symbols it read, and those it could not.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) found: Vec<Found>,
    pub(crate) unread: Vec<Unread>,
    pub(crate) is_cut_short: bool,
    pub(crate) trace: Vec<Step>,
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

    /// What the search did, in order. It is empty unless [`Scanner::trace`](crate::Scanner::trace)
    /// asked for it.
    pub fn trace(&self) -> &[Step] {
        &self.trace
    }

    /// The symbols that were read.
    #[must_use]
    pub fn into_found(self) -> Vec<Found> {
        self.found
    }

    /// Keeps one unread symbol for each place: the one that came closest.
    pub(super) fn keep_best_unread(&mut self) {
        self.unread.sort_by_cached_key(|unread| -unread.progress());
        let mut kept = Places::<(Quad, f32)>::default();
        self.unread.retain(|unread| {
            let (outline, version) = (Quad::from(unread.corners()), unread.version());
            let module = outline.side() / ((version.width() * version.height()) as f32).sqrt();
            if !module.is_finite() {
                return false;
            }
            // A symbol that is torn or half hidden is supposed in several sizes, with one module.
            let is_same = |(other, own): &(Quad, f32)| {
                other.overlaps(&outline) && (0.5..2.0).contains(&(module / own))
            };
            let is_new = !kept.meeting(outline.bounds()).any(is_same);
            if is_new {
                kept.insert(outline.bounds(), (outline, module));
            }
            is_new
        });
    }

    /// Marks the symbols that have another inside them.
    pub(super) fn mark_nests(&mut self) {
        if self.found.iter().all(|found| found.flawless) {
            return;
        }
        let (mut all, unread) = (Places::default(), self.unread.iter().map(Unread::corners));
        for inner in self
            .found
            .iter()
            .map(Found::corners)
            .chain(unread)
            .map(Quad::from)
        {
            all.insert(inner.bounds(), inner);
        }
        for found in self.found.iter_mut().filter(|found| !found.flawless) {
            let outer = Quad::from(found.corners());
            let is_inside = |inner: &Quad| inner.0.iter().all(|&corner| outer.reaches(corner, 0.0));
            let mut near = all.meeting(outer.bounds());
            found.holds_another = near.any(|inner| !outer.is_like(inner) && is_inside(inner));
        }
    }

    /// Puts the symbols that were read in reading order.
    pub(super) fn sort(&mut self) {
        let outline = |found: &Found| Quad::from(found.corners());
        self.found
            .sort_by_cached_key(|found| rising(outline(found).centre().y));
        let mut rest = &mut self.found[..];
        while let Some(first) = rest.first() {
            // A row is all that is centred above the bottom of its highest symbol.
            let bottom = outline(first).bounds().1.y;
            let len = rest.partition_point(|found| outline(found).centre().y <= bottom);
            let (row, later) = rest.split_at_mut(len.max(1));
            row.sort_by_cached_key(|found| rising(outline(found).centre().x));
            rest = later;
        }
    }
}
