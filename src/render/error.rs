//! Why a code could not be drawn.

use super::Style;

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
}
