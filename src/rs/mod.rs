//! Reed–Solomon error correction over GF(256), usable without QR.
//!
//! A block is up to 255 bytes: the data unchanged, then `r` parity bytes. It survives `t` wrong
//! bytes and `e` bytes known to be missing (erasures) whenever `2t + e ≤ r`. The bytes are those
//! of QR codes, unless a [`Convention`] asks for those of DVB, Data Matrix, CCSDS or any other.
//!
//! ```
//! use qrmend::rs::Codec;
//!
//! let codec = Codec::new(4)?;
//! let mut block = *b"mended\0\0\0\0";
//! let (data, parity) = block.split_at_mut(6);
//! codec.encode(data, parity)?;
//!
//! block[..2].fill(b'?'); // known to be lost: one parity byte each
//! block[4] = b'x'; // silently wrong: two parity bytes
//! let correction = codec.decode(&mut block, &[0, 1])?;
//! assert_eq!(&block[..6], b"mended");
//! assert!(correction.positions().eq([0, 1, 4]));
//! # Ok::<(), qrmend::rs::Error>(())
//! ```

mod codec;
mod convention;
mod divider;
mod evaluator;
mod field;
mod outcome;
mod solver;

#[cfg(test)]
mod tests;

pub use codec::Codec;
pub use convention::Convention;
#[cfg(feature = "std")]
pub(crate) use field::mul;
#[cfg(feature = "scan-core")]
pub(crate) use field::power;
pub use outcome::{Correction, Error};
