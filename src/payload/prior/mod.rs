//! What can be known of the data bits without seeing them.
//!
//! In: the soft bits of the data stream, and any [`Hints`]. Out: [`Prior`]s, the likeliest first.
//!
//! A prefix, a pattern, siblings and what is commonly true each give a form. The ways in which a
//! text of that form may lie in the stream are its layouts, and each layout is a prior, as each
//! supposed padding is.

// Texts.
mod class;
mod form;

// Where forms come from.
mod common;
#[cfg(feature = "pattern")]
mod pattern;
mod siblings;

// Bits.
mod hints;
mod known;
mod layouts;
mod paddings;

pub(crate) use hints::Hints;
pub(crate) use known::{Known, Prior};
pub(crate) use paddings::paddings;
#[cfg(feature = "pattern")]
pub use pattern::{Pattern, PatternError};

#[cfg(all(test, feature = "std"))]
mod tests;
