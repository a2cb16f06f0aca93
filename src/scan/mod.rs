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

// Finders and other signs → proposals of a symbol.
mod propose;

// What a scan gives back.
mod report;

// The order of the attempts, and the public `Scanner`.
mod search;

#[cfg(test)]
mod drawn;

pub(crate) use geometry::Homography;
#[cfg(feature = "std")]
pub(crate) use image::flatten;
pub use image::{Frame, FrameError, PixelFormat};
pub(crate) use report::Placement;
pub use report::{Cause, Found, Report, Unread};
#[cfg(feature = "std")]
pub(crate) use search::Examination;
pub(crate) use search::Settings;
pub use search::{Cancel, Effort, ParseEffortError, Scanner};
