//! All that the lean module leaves out, together with that module.

mod check;
mod draw;
mod files;
mod grids;
mod results;
mod views;
