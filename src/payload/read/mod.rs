//! From data codewords back to bytes and text.

mod charset;
mod content;
mod expect;
mod fragment;
#[cfg_attr(not(feature = "scan"), path = "no_guess.rs")]
mod guess;
mod legible;
mod parse;
mod stream;
mod text;

pub use charset::{Charset, ParseCharsetError};
pub(crate) use content::Payload;
pub use content::Segment;
pub(crate) use expect::{padding, segment_ends};
pub(crate) use legible::Remnant;
#[cfg(all(any(test, fuzzing), feature = "std"))]
pub(crate) use legible::legible;
pub(crate) use parse::parse;
pub(crate) use text::Text;
