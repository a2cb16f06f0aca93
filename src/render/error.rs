//! Why a code could not be drawn.

use super::Style;
use crate::encode::LogoTooLarge;

/// A [`Style`] that cannot be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// The scale is zero.
    #[error("a module must be at least 1 pixel wide; raise the scale")]
    ZeroScale,
    /// The resolution is zero or above [`Style::MAX_DPI`].
    #[error("the resolution must be from 1 to {} dots an inch", Style::MAX_DPI)]
    Resolution,
    /// The margin is above [`Style::MAX_MARGIN`].
    #[error(
        "the margin is over the limit of {} modules; readers need only 4",
        Style::MAX_MARGIN
    )]
    MarginTooWide,
    /// The picture would have more than [`Style::MAX_PIXELS`].
    #[error(
        "a picture of {width}×{height} pixels is over the limit of {} megapixels; \
         use at most {largest_scale} pixels a module, or write SVG",
        Style::MAX_PIXELS / 1_000_000
    )]
    #[non_exhaustive]
    TooLarge {
        /// Its width in pixels.
        width: u64,
        /// Its height in pixels.
        height: u64,
        /// The largest scale that stays within the limit.
        largest_scale: u32,
    },
    /// The width is zero, or leaves a PNG too few pixels for its modules.
    #[error("this code needs a width of at least {least} pixels; raise the size or the resolution")]
    #[non_exhaustive]
    TooNarrow {
        /// The least width in pixels.
        least: u32,
    },
    /// The logo would leave this code too little of its correction.
    #[error(transparent)]
    Logo(LogoTooLarge),
    /// The logo's size is a length, and the drawing has no size to measure it against.
    #[error(
        "the logo's size is a length, so give the code a width of the same kind, on paper or in pixels"
    )]
    LogoLength,
    /// Curved finders were asked for in Micro QR or rMQR.
    #[error(
        "readers place Micro QR and rMQR by the corners of their one finder, so it must be square"
    )]
    LoneFinder,
    /// The logo has no pixel that is not transparent.
    #[error("the logo is blank: all of it is transparent")]
    BlankLogo,
    /// The caption is longer than [`Style::MAX_CAPTION`].
    #[error("the caption is over the limit of {} characters", Style::MAX_CAPTION)]
    CaptionTooLong,
    /// The labels of a [`Sheet`](super::Sheet) are too small for anything.
    #[error("the labels would be under 2 mm; use fewer of them, or smaller margins and gaps")]
    NoRoomOnSheet,
    /// A code of the exact width does not fit a label of the [`Sheet`](super::Sheet).
    #[error("the code is too large for its label, which has room for {}.{} mm", .tenths / 10, .tenths % 10)]
    #[non_exhaustive]
    WiderThanLabel {
        /// The largest width that fits, in tenths of a millimetre.
        tenths: u32,
    },
    /// A [`Sheet`](super::Sheet) was given no codes.
    #[error("there are no codes to put on the sheet")]
    EmptySheet,
}
