//! Pixels.
//!
//! In: a [`Frame`] of any pixel format, or any other [`Picture`].
//! Out: its brightness or its colour as a grey [`Pyramid`], and each level [`Thresholded`].

mod alpha;
mod channels;
#[cfg(feature = "std")]
mod dynamic;
mod filters;
mod frame;
pub(super) mod kernels;
mod luma;
mod pyramid;
mod threshold;

pub(crate) use channels::Picture;
#[cfg(feature = "std")]
pub(crate) use dynamic::flatten;
pub(crate) use filters::Enhancement;
pub use frame::{Frame, FrameError, PixelFormat};
pub(crate) use luma::{Area, GreyPlane, Luma};
pub(crate) use pyramid::{Pyramid, SMALLEST_SIDE, Sampler};
pub(crate) use threshold::Thresholded;
