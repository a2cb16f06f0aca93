//! A supposed symbol, before any attempt to decode it.

use crate::scan::detect::Finder;
use crate::scan::register::Lattice;
use crate::symbol::Version;

/// A version and a lattice that may be a symbol's.
pub(crate) struct Proposal {
    pub version: Version,
    /// Grown over the whole symbol.
    pub lattice: Lattice,
    pub inverted: bool,
    /// If it was made from a triple.
    pub finders: Option<[Finder; 3]>,
    /// What the evidence that it was made from adds to its score.
    pub prior: f32,
}
