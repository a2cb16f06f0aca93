//! Reading pictures that the tests photograph themselves, one kind of trouble a test.

mod camera;
mod check;
mod clutter;
mod kinds;
mod print;

mod bends;
mod colours;
mod covered;
mod crowds;
mod everyday;
mod finders;
mod known_bytes;
mod light;
mod limits;
mod live;
mod lost_structure;
mod mixtures;
mod never_wrong;
mod optics;
mod options;
mod pieces;
mod results;
mod small_symbols;
mod styles;
