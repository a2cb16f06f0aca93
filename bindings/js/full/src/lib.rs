//! All that the lean module leaves out, together with that module. With the feature `documents`
//! it is the third module, which also opens PDF, HEIC and TIFF.

mod check;
mod content;
mod draw;
mod files;
mod grids;
mod hints;
mod parts;
mod results;
mod views;
