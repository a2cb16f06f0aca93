//! The standards as data: sizes, levels, block splits, patterns, placement, masks and format words.
//!
//! QR and Micro QR follow ISO/IEC 18004, Model 1 its edition of 2000, and rMQR ISO/IEC 23941.
//! All four are values of one description, which the writer and the reader share.

mod bch;
mod blocks;
mod format;
mod layout;
mod level;
mod mask;
mod matrix;
mod patterns;
mod placement;
mod tables;
mod version;

#[cfg(test)]
mod tests;

pub(crate) use blocks::Blocks;
pub(crate) use format::Format;
#[cfg(feature = "scan-core")]
pub(crate) use format::places as format_places;
pub(crate) use layout::{Layout, Role};
pub use level::{Level, ParseLevelError};
pub use mask::Mask;
pub use matrix::Matrix;
#[cfg(feature = "scan-core")]
pub(crate) use patterns::alignment_lines;
pub use version::{Family, ParseFamilyError, ParseVersionError, Version};
