//! Writes QR codes, and reads the ones that other readers give up on.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

#[cfg(feature = "std")]
mod damage;
mod encode;
#[cfg(feature = "std")]
mod explain;
#[cfg(feature = "std")]
mod field;
#[cfg(feature = "std")]
mod flatten;
#[cfg(all(fuzzing, feature = "std"))]
#[doc(hidden)]
pub mod fuzzing;
mod payload;
#[cfg(feature = "std")]
mod recover;
#[cfg(feature = "std")]
mod render;
#[cfg(all(test, feature = "std"))]
mod round_trip;
pub mod rs;
#[cfg(feature = "std")]
mod scan;
mod symbol;

#[cfg(feature = "std")]
pub use damage::{Damage, DamageError};
pub use encode::{Code, EncodeError, Encoder, Remedy, TooLong};
#[cfg(feature = "std")]
pub use explain::explain;
#[cfg(feature = "std")]
pub use image;
pub use payload::Part;
#[cfg(feature = "std")]
pub use payload::{Charset, ParseCharsetError};
#[cfg(feature = "std")]
pub use recover::{Grid, GridError, Repairs};
#[cfg(feature = "std")]
pub use render::{Color, Contrast, ParseColorError, RenderError, Style};
#[cfg(feature = "std")]
pub use scan::{
    Effort, Found, Frame, FrameError, JoinError, Joined, Report, Scanner, Unread, join,
};
pub use symbol::{Family, Level, Mask, Matrix, ParseLevelError, ParseVersionError, Version};
