//! Finds the signs of a symbol. This is the last stage that touches every pixel.
//!
//! In: a pyramid. Out: a [`FinderSet`] of measured [`Finder`]s.
//!
//! A new detector is a file here, and a step in `search::schedule` that calls it.

mod cross_check;
mod finder;
mod finder_set;
mod runs;

pub(crate) use cross_check::Rules;
pub(crate) use finder::Finder;
pub(crate) use finder_set::{FinderSet, Pass};
