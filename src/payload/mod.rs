//! Bytes and text to and from the bit stream that a symbol carries.

mod grammar;
mod part;
#[cfg(feature = "scan")]
mod read;
mod write;

pub(crate) use grammar::width_class;
pub use part::Part;
#[cfg(feature = "scan")]
pub use read::{Charset, ParseCharsetError};
#[cfg(feature = "scan")]
pub(crate) use read::{Payload, legible, openings, padding, parse, segment_ends};
pub(crate) use write::{Message, Plan, Unwritable};

#[cfg(all(test, feature = "std"))]
mod tests;
