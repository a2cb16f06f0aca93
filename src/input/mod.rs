//! Files to pages, and pages to codes.
//!
//! In: a path, bytes or a reader, of a type that is told by its content. Out: [`Pages`], decoded one
//! at a time, upright and within the [`Limits`]. [`Scanner::read`](crate::Scanner::read) turns them
//! into [`Readings`].
//!
//! ```
//! use qrmend::{Encoder, Scanner, Style, input};
//!
//! let file = Encoder::new().encode("hello")?.to_png(&Style::new())?;
//! for reading in Scanner::new().read(input::Options::new().open_bytes(file)?) {
//!     let reading = reading?;
//!     assert_eq!(reading.page().number(), 1);
//!     assert_eq!(reading.report().found()[0].text(), Some("hello"));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! PNG, Y4M, `data:` URIs and typed grids are always read. Each other format has a Cargo feature.
//!
//! A decoder's panic is caught and returned as an error, but the panic hook is the program's own,
//! and still runs.

// Some of what the formats share is used only by those behind a feature.
#![cfg_attr(not(all(feature = "pictures", feature = "pdf")), allow(dead_code))]

// What the caller says and is told.
mod error;
mod limits;
mod options;
mod selection;

// What the formats share.
mod canvas;
#[cfg(any(feature = "pdf", feature = "svg"))]
mod drawing;
mod exif;
mod guard;
mod ifd;
mod orientation;
mod page;
mod samples;
mod source;

// Bytes → pages.
mod formats;
mod pages;

// Pages → codes.
mod readings;

pub use error::{CallerError, DataError, Error, LimitError, PageError, Warning};
pub use limits::Limits;
pub use options::Options;
pub use page::{Page, Unit};
pub use pages::{Pages, open};
pub use readings::{Reading, Readings};

pub use crate::scan::Seen;
pub use selection::Selection;
