//! Bytes and text to and from the bit stream that a symbol carries.

mod eci;
mod grammar;
mod part;
#[cfg(feature = "scan-core")]
mod prior;
#[cfg(feature = "scan-core")]
mod read;
mod write;

pub(crate) use eci::MAX_ECI;
pub use grammar::Mode;
pub(crate) use grammar::width_class;
pub use part::Part;
#[cfg(feature = "scan-core")]
pub(crate) use prior::{Hints, Known, Prior, paddings};
#[cfg(feature = "pattern")]
pub use prior::{Pattern, PatternError};
#[cfg(all(any(test, fuzzing), feature = "std"))]
pub(crate) use read::legible;
#[cfg(feature = "scan-core")]
pub use read::{Charset, ParseCharsetError, Segment};
#[cfg(feature = "scan-core")]
pub(crate) use read::{Payload, Remnant, Text, parse};
#[cfg(all(fuzzing, feature = "std"))]
pub(crate) use read::{padding, segment_ends};
pub(crate) use write::{Message, Plan, Unwritable, convert, is_multibyte, stored_in};

#[cfg(all(test, feature = "std"))]
mod tests;
