//! Reads symbols so blurred that their finders and edges are gone, by modelling the picture:
//!
//! > ink seen ≈ kernel ∗ modules, under smooth light and through the camera's gamma
//!
//! In: a rough outline. Out: the [`models`] of what lies in it. Each round of a [`Model`]
//! then gives a better soft grid, and a better plane, kernel and light.

mod acquire;
mod fourier;
mod kernel;
mod model;
mod rectify;
#[cfg(test)]
mod tests;

pub(crate) use acquire::models;
pub(crate) use model::Model;
