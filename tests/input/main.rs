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
mod pdf_looks;
#[cfg(feature = "pdf")]
mod pdf_writing;
mod png;
#[cfg(feature = "pdf")]
mod scans;
mod support;
#[cfg(feature = "svg")]
mod svg;
#[cfg(feature = "svg")]
mod svg_styles;
mod texts;
mod tiff;
