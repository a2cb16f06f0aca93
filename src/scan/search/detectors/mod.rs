//! The ways to find sites. A new one is a file here and a row in `order`.

pub(super) mod constellations;
pub(super) mod finders;
pub(super) mod lattices;
pub(super) mod lone;
pub(super) mod pairs;
pub(super) mod runs;
pub(super) mod sides;
pub(super) mod silhouettes;
pub(super) mod texture;

use std::ops::Range;

use super::board::Board;
use super::judge::Judge;
use super::policy::Policy;
use super::site::Site;
use crate::scan::image::Pyramid;

pub(super) struct Detector {
    pub name: &'static str,
    /// It runs for each of these levels, the coarsest first, and its sites are worked on in between.
    pub levels: fn(&Pyramid, &Policy) -> Range<usize>,
    /// The new sites that a level shows.
    pub run: fn(&Pyramid, usize, &Policy, &mut Board, &Judge) -> Vec<Site>,
}

/// For a detector that chooses its own levels.
fn once(_: &Pyramid, _: &Policy) -> Range<usize> {
    0..1
}
