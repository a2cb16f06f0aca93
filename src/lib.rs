//! Writes QR codes, and reads the ones that other readers give up on.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod rs;
mod symbol;

pub use symbol::{Family, Level, Mask, Matrix, ParseLevelError, ParseVersionError, Version};
