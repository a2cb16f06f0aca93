//! Writes QR codes, and reads the ones that other readers give up on.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod encode;
mod payload;
#[cfg(feature = "std")]
mod render;
pub mod rs;
mod symbol;

pub use encode::{Code, EncodeError, Encoder, Remedy, TooLong};
#[cfg(feature = "std")]
pub use image;
pub use payload::Part;
#[cfg(feature = "std")]
pub use payload::{Charset, UnknownCharset};
#[cfg(feature = "std")]
pub use render::{Color, Contrast, ParseColorError, RenderError, Style};
pub use symbol::{Family, Level, Mask, Matrix, ParseLevelError, ParseVersionError, Version};
