//! The command line, through the built binary, on input that each test makes itself.

mod batch;
mod decode;
mod encode;
mod faults;
mod formats;
mod grids;
mod help;
mod parts;
mod repair;
mod support;
mod tiff_files;
mod writing;
