//! Bytes and text to and from the bit stream that a symbol carries.

mod eci;
mod grammar;
mod part;
#[cfg(feature = "scan-core")]
mod read;
mod write;

pub(crate) use eci::MAX_ECI;
pub use grammar::Mode;
pub(crate) use grammar::width_class;
pub use part::Part;
#[cfg(all(any(test, fuzzing), feature = "std"))]
pub(crate) use read::legible;
#[cfg(feature = "scan-core")]
pub use read::{Charset, ParseCharsetError, Segment};
#[cfg(feature = "scan-core")]
pub(crate) use read::{Payload, Remnant, Text, openings, padding, parse, segment_ends};
pub(crate) use write::{Message, Plan, Unwritable, convert, is_multibyte, stored_in};

#[cfg(all(test, feature = "std"))]
mod tests;
