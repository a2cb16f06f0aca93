//! The command line, through the built binary, on input that each test makes itself.

mod batch;
mod decode;
#[cfg(feature = "pdf")]
mod documents;
mod encode;
mod faults;
mod formats;
mod grids;
mod habits;
mod help;
mod hints;
mod merging;
mod overwriting;
#[cfg(feature = "pdf")]
mod paper;
mod parts;
#[cfg(feature = "pdf")]
#[path = "../input/pdf_writing.rs"]
mod pdf_writing;
mod repair;
mod searching;
mod streams;
mod support;
mod tiff_files;
mod writing;
