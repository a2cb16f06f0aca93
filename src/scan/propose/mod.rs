//! Turns signs of a symbol into a family, a size and a place.
//!
//! In: three finders ([`triples`]), one ([`lone`]) or none ([`blind`]). Out: [`Proposal`]s.

pub(super) mod blind;
pub(super) mod lone;
mod outline;
mod proposal;
pub(super) mod triples;

pub(crate) use proposal::Proposal;
