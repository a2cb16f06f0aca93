//! Writes QR codes, and reads the ones that other readers give up on.
//!
//! An [`Encoder`] turns text or bytes into a [`Code`], which draws itself as a picture, PNG, SVG or
//! text:
//!
//! ```no_run
//! # #[cfg(feature = "std")] {
//! use qrmend::{Encoder, Level};
//!
//! let code = Encoder::new().level(Level::H).encode("https://example.org")?;
//! code.to_image(8).save("code.png")?;
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Scanner`] reads every QR, Micro QR, rMQR and Model 1 symbol in a picture. It takes what is
//! torn off or covered as unknown rather than wrong, which costs half the parity:
//!
//! ```no_run
//! # #[cfg(feature = "std")] {
//! use qrmend::{Scanner, image};
//!
//! for found in Scanner::new().scan(&image::open("torn.jpg")?) {
//!     println!("{:?}, {} codewords restored", found.text(), found.repairs().total());
//! }
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | read a camera's frames without a copy | [`Frame`] |
//! | learn why a symbol did not read | [`Scanner::examine`], [`explain`] |
//! | print a damaged symbol anew | [`Found::code`] |
//! | read a symbol typed out as text | [`Grid`] |
//! | spread a message over several symbols | [`Encoder::encode_parts`], [`join`] |
//! | see what a symbol survives | [`Damage`] |
//! | protect other data with Reed–Solomon | [`rs`] |
//!
//! # Features
//!
//! | feature | gives |
//! |---|---|
//! | none | [`rs`], and text to [`Matrix`], as `no_std` with `alloc` |
//! | `std` | drawing and reading |
//! | `cli` (default) | `std`, and the `qrmend` binary |
//!
//! A library wants `default-features = false, features = ["std"]`. The re-exported [`image`] then
//! opens only PNG; for JPEG and the rest, also depend on `image` 0.25 with those formats' features.

#![cfg_attr(docsrs, feature(doc_cfg))]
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
