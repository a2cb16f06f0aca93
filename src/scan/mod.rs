//! From pixels to soft grids, and on through `recover` to messages.
//!
//! The stages are listed in order, and each uses only those above it.

// Pixels.
mod image;

// Points and maps.
mod geometry;

// Pixels → finders.
mod detect;

// A rough position → a mesh that sits on the modules.
mod register;

// A mesh → a soft grid.
mod sample;

// A rough outline → a mesh and a soft grid together, through a model of the blur.
mod deblur;

// Two finders → a soft grid, column by column.
mod ruled;

// Finders and other signs → proposals of a symbol.
mod propose;

// What is asked of a scan.
mod request;

// What a scan gives back.
mod report;

// What to try, where, and when to stop.
mod search;

// The public face.
mod scanner;

#[cfg(test)]
mod drawn;

pub(crate) use geometry::{Homography, Quad};
pub(crate) use image::Picture;
#[cfg(feature = "std")]
pub(crate) use image::flatten;
pub use image::{Frame, FrameError, PixelFormat};
pub(crate) use report::Placement;
pub use report::{Cause, Found, Report, Seen, Step, Unread};
pub(crate) use request::Settings;
pub use request::{Cancel, Effort, ParseEffortError};
pub use scanner::Scanner;
#[cfg(feature = "std")]
pub(crate) use search::Examination;
pub(crate) use search::Ration;
