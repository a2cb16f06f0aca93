//! Files in, codes out, through `qrmend::input`. Every file is made here.

mod frames;
#[cfg(feature = "heic")]
mod heic;
mod jpeg;
#[cfg(feature = "jpeg2000")]
mod jpeg_2000;
#[cfg(all(feature = "pdf", feature = "svg"))]
mod limits;
mod mutations;
mod opening;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(feature = "pdf")]
mod pdf_writing;
mod png;
mod support;
#[cfg(feature = "svg")]
mod svg;
mod texts;
mod tiff;
