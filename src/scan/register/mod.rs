//! Finds exactly where a supposed symbol's modules lie.
//!
//! In: finders or a rough plane. Out: a [`Flat`] fit, or a [`Lattice`] of measurements and the
//! mesh that it describes.

mod anchors;
mod flat;
mod lattice;
pub(super) mod phase;
mod pieces;
#[cfg(test)]
mod tests;
mod tilt;

pub(crate) use anchors::{anchored_lattice, finder_centres, local_maps, plane_through};
pub(crate) use flat::{Flat, plane_along_patterns};
pub(crate) use lattice::{LARGEST_SIDE, Lattice, Stiffness};
pub(crate) use pieces::{FlatPiece, pieces};
pub(crate) use tilt::likely_planes;
