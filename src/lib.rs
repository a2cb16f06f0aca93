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
//! use qrmend::{Scanner, input};
//!
//! for reading in Scanner::new().read(input::open("torn.png")?) {
//!     for found in reading?.report().found() {
//!         println!("{:?}, {} codewords restored", found.text(), found.repairs().total());
//!     }
//! }
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | open pictures, PDFs and video, page by page | [`input`] |
//! | read a camera's frames without a copy | [`Frame`] |
//! | learn why a symbol did not read | [`Scanner::examine`], [`explain`] |
//! | read more with what is known of the text | [`Scanner::pattern`], [`Scanner::like`] |
//! | read one symbol from several pictures | [`Merger`] |
//! | print a damaged symbol anew | [`Found::code`] |
//! | read a symbol typed out as text | [`Grid`] |
//! | spread a message over several symbols | [`Encoder::encode_parts`], [`Joiner`] |
//! | draw with a logo, at an exact size or on labels | [`Style`], [`Sheet`] |
//! | write Wi-Fi details, a vCard or a bank transfer | [`content`] |
//! | learn whether other readers will read a code | [`Check`] |
//! | see what a symbol survives | [`Damage`] |
//! | put a file on paper, and get it back from ruined pages | [`backup`] |
//! | protect other data with Reed–Solomon | [`rs`] |
//!
//! # Features
//!
//! | feature | gives |
//! |---|---|
//! | none | [`rs`], and text to [`Matrix`], as `no_std` with `alloc` |
//! | `scan-core` | reading [`Frame`]s and [`Grid`]s; what needs a character set's table has no [`Found::text`] |
//! | `scan` | that, with every character set and few dependencies |
//! | `pattern` | `scan-core` and [`Pattern`] |
//! | `std` | `scan`, `pattern`, drawing, [`backup`], and [`input`] with PNG |
//! | `jpeg`, `gif`, `webp`, `bmp`, `pnm`, `tiff` | `std` and that format; `pictures` is all six |
//! | `pdf`, `svg`, `heic` (default) | `std` and that format |
//! | `cli` (default) | `pictures`, and the `qrmend` binary |
//!
//! A library wants `default-features = false`, and the features for the files that it opens.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(not(feature = "scan-core"), no_std)]

extern crate alloc;
// The command line names the library as its other users do.
#[cfg(feature = "embed-cli")]
extern crate self as qrmend;

// Writing. A module uses only those in its own group and above; docs/architecture.md has the order.
pub mod content;
mod encode;
mod payload;
pub mod rs;
mod symbol;

// Reading.
#[cfg(feature = "scan-core")]
mod join;
#[cfg(feature = "scan-core")]
mod live;
#[cfg(feature = "scan-core")]
mod merge;
#[cfg(feature = "scan-core")]
mod order;
#[cfg(feature = "scan-core")]
mod places;
#[cfg(feature = "scan-core")]
mod recover;
#[cfg(feature = "scan-core")]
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

// Files on paper.
#[cfg(feature = "std")]
pub mod backup;

// The form of `--json`, which the command line shares with the bindings.
#[cfg(feature = "json")]
#[doc(hidden)]
pub mod json;

// The command line, for a package that ships it without the binary. It is not part of `cli`, since
// linking serde_json would upset type inference in the library's users.
#[cfg(feature = "embed-cli")]
#[doc(hidden)]
#[allow(unreachable_patterns)]
pub mod cli;

#[cfg(all(any(test, fuzzing), feature = "std"))]
mod harness;

#[cfg(feature = "std")]
pub use check::{Check, Flaw};
#[cfg(feature = "std")]
pub use damage::{Damage, DamageError};
pub use encode::{Code, EncodeError, Encoder, LogoTooLarge, Remedy, TooLong};
#[cfg(feature = "std")]
pub use explain::{explain, explain_merged};
#[cfg(all(fuzzing, feature = "std"))]
#[doc(hidden)]
pub use harness::fuzzing;
#[cfg(feature = "std")]
pub use image;
#[cfg(feature = "scan-core")]
pub use join::{JoinError, Joined, Joiner, PartSet, join, join_fragments};
#[cfg(feature = "scan-core")]
pub use live::{Region, Session, Update};
#[cfg(feature = "scan-core")]
pub use merge::{Merged, Merger};
#[cfg(feature = "scan-core")]
pub use payload::{Charset, ParseCharsetError, Segment};
pub use payload::{Mode, Part};
#[cfg(feature = "pattern")]
pub use payload::{Pattern, PatternError};
#[cfg(feature = "scan-core")]
pub use recover::{BlockUse, Grid, GridError, Repairs};
#[cfg(feature = "std")]
pub use render::{
    Color, Contrast, Correction, Length, Logo, LogoSize, Medium, Paper, ParseColorError,
    ParseLengthError, ParseLogoSizeError, ParsePaperError, ParseShapeError, RenderError, Shape,
    Sheet, Style,
};
#[cfg(feature = "scan-core")]
pub use scan::{
    Cancel, Cause, Effort, Found, Frame, FrameError, ParseEffortError, PixelFormat, Report,
    Scanner, Step, Unread,
};
pub use symbol::{
    Family, Level, Mask, Matrix, ParseFamilyError, ParseLevelError, ParseVersionError, Version,
};
