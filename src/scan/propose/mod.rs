//! Turns signs of a symbol into a family, a size and a place.
//!
//! In: three finders ([`triples`], [`upright`]), one ([`lone`]), none ([`blind`]), or a silhouette
//! ([`squares`]). Out: [`Proposal`]s. The pieces of a torn symbol give whole grids ([`jigsaw`]).

pub(super) mod blind;
pub(super) mod jigsaw;
pub(super) mod lone;
mod outline;
mod proposal;
pub(super) mod small;
pub(super) mod squares;
#[cfg(test)]
mod tests;
pub(super) mod triples;
pub(super) mod upright;

pub(crate) use proposal::Proposal;
