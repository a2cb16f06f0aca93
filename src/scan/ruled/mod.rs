//! Reads symbols whose columns are each straight and evenly divided, but lie anyhow beside each other.
//!
//! A pipe crowds them towards its edges, a box's edge bends the rows, and a receipt printer shifts
//! whole bands or leaves gaps between them. All of these are ruled surfaces. Rows and columns may
//! change places.
//!
//! In: two finders on one ruling. Out: a soft grid for each of them being the top left one.

mod columns;
mod rulings;

use super::detect::Finder;
use super::geometry::Quad;
use super::image::Pyramid;
use crate::recover::SoftGrid;
use crate::symbol::Version;

/// A version, and its grids with their outlines, the likelier first. `None` if the finders are not
/// a symbol's side.
pub(crate) fn grids(
    pyramid: &Pyramid<'_>,
    finders: [Finder; 2],
) -> Option<(Version, Vec<(SoftGrid, Quad)>)> {
    let rulings = rulings::follow(pyramid, finders)?;
    Some((rulings.version, columns::grids(&rulings)))
}
