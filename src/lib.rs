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
#![cfg_attr(not(feature = "scan"), no_std)]

extern crate alloc;
// The command line names the library as its other users do.
#[cfg(feature = "embed-cli")]
extern crate self as qrmend;

// Writing. Each module in this file uses only those in the groups above its own.
pub mod content;
mod encode;
mod payload;
pub mod rs;
mod symbol;

// Reading.
#[cfg(feature = "scan")]
mod join;
#[cfg(feature = "scan")]
mod merge;
#[cfg(feature = "scan")]
mod recover;
#[cfg(feature = "scan")]
mod scan;

// Drawing, wearing and judging.
#[cfg(feature = "std")]
mod check;
#[cfg(feature = "std")]
mod damage;
#[cfg(feature = "std")]
mod explain;
#[cfg(feature = "std")]
mod render;

// Files.
#[cfg(feature = "std")]
pub mod input;

// The command line, for a package that ships it without the binary. It is not part of `cli`, since
// linking serde_json would upset type inference in the library's users.
#[cfg(feature = "embed-cli")]
#[doc(hidden)]
#[allow(unreachable_patterns)]
pub mod cli;

#[cfg(all(any(test, fuzzing), feature = "std"))]
mod harness;

#[cfg(feature = "std")]
#[allow(unused_imports)]
pub use check::*;
#[cfg(feature = "std")]
pub use damage::{Damage, DamageError};
pub use encode::*;
#[cfg(feature = "std")]
pub use explain::{explain, explain_merged};
#[cfg(all(fuzzing, feature = "std"))]
#[doc(hidden)]
pub use harness::fuzzing;
#[cfg(feature = "std")]
pub use image;
#[cfg(feature = "scan")]
pub use join::*;
#[cfg(feature = "scan")]
pub use merge::{Merged, Merger};
pub use payload::*;
#[cfg(feature = "scan")]
pub use recover::{BlockUse, Grid, GridError, Repairs};
#[cfg(feature = "std")]
pub use render::*;
#[cfg(feature = "scan")]
pub use scan::{
    Cancel, Cause, Effort, Found, Frame, FrameError, PixelFormat, Report, Scanner, Unread,
};
pub use symbol::{Family, Level, Mask, Matrix, ParseLevelError, ParseVersionError, Version};
