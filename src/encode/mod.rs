//! From data and options to a finished symbol: version choice, parity, placement and mask.

mod code;
mod encoder;
mod error;
mod fit;
mod masking;
mod penalty;
mod stencil;

#[cfg(test)]
mod tests;

pub use code::Code;
#[cfg(feature = "std")]
pub(crate) use encoder::Data;
pub use encoder::Encoder;
pub use error::{EncodeError, LogoTooLarge, Remedy, TooLong};
