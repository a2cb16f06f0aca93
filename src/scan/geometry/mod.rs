//! Points and maps between a symbol's modules and a picture's pixels. Nothing here sees a pixel.
//!
//! In: [`Correspondence`]s. Out: a [`Homography`] for a flat symbol, and a [`Mesh`] for any.

mod homography;
mod least_squares;
mod mesh;
mod quad;
#[cfg(test)]
mod tests;

pub(crate) use homography::{Correspondence, Homography, pitch};
pub(crate) use least_squares::LeastSquares;
pub(crate) use mesh::{Mesh, STEP, node_place, nodes_for};
pub(crate) use quad::Quad;
