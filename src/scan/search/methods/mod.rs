//! The ways to make soft grids of one site. A new one is a file here and a row in `order`.

pub(super) mod blur;
pub(super) mod cell_shape;
pub(super) mod equalise;
pub(super) mod first_look;
pub(super) mod lattice;
pub(super) mod pieces;
pub(super) mod ruled;
pub(super) mod small;

use super::judge::Judge;
use super::policy::Policy;
use super::site::{Candidate, Site};
use crate::scan::image::Pyramid;
use crate::scan::report::Record;

pub(super) struct Method {
    pub name: &'static str,
    /// What it usually takes to fail, where sampling the symbol and decoding it once takes 2.
    pub cost: u32,
    /// Whether the site's own signs have earned it.
    pub suits: fn(&Site, &Policy) -> bool,
    /// Gives the judge its grids, and returns whether one read.
    pub run: fn(&Pyramid, &mut Site, &Policy, &mut Judge) -> bool,
}
