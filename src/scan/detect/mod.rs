//! Finds the signs of a symbol. This is the last stage that touches every pixel.
//!
//! In: a pyramid. Out: [`Hit`]s from run lengths, and a [`FinderSet`] of those that measure up as
//! [`Finder`]s; and [`Silhouette`]s, for symbols whose finders do not show.
//!
//! A new detector is a file here, and one in `search/detectors` that posts what it finds.

mod blobs;
mod corners;
mod correlation;
mod cross_check;
mod finder;
mod finder_set;
mod runs;
mod silhouette;
#[cfg(test)]
mod tests;
mod texture;

pub(crate) use blobs::{Blob, blobs};
pub(crate) use corners::likeness;
pub(crate) use correlation::{Constellation, SIZE_STEP, constellations};
pub(crate) use cross_check::{Grade, Hit, Rules};
pub(crate) use finder::Finder;
pub(crate) use finder_set::FinderSet;
pub(crate) use runs::{Pass, hits};
pub(crate) use silhouette::Silhouette;
pub(crate) use texture::{Texture, Window, areas};
