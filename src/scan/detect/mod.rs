//! Finds the signs of a symbol. This is the last stage that touches every pixel.
//!
//! In: a pyramid. Out: [`Hit`]s from run lengths, and a [`FinderSet`] of those that measure up as
//! [`Finder`]s.
//!
//! A new detector is a file here, and a step in `search::schedule` that calls it.

mod cross_check;
mod finder;
mod finder_set;
mod runs;

pub(crate) use cross_check::{Grade, Hit, Rules};
pub(crate) use finder::Finder;
pub(crate) use finder_set::FinderSet;
pub(crate) use runs::{Pass, hits};
