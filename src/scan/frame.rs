//! A borrowed grey picture.

use image::GrayImage;

/// Eight-bit grey pixels that someone else owns, such as the luma plane of a camera frame.
///
/// ```
/// use qrmend::{Encoder, Frame, Scanner};
///
/// let picture = Encoder::new().encode("hello")?.to_image(4);
/// let (width, height) = (picture.width() as usize, picture.height() as usize);
/// let frame = Frame::new(picture.as_raw(), width, height, width)?;
/// assert_eq!(Scanner::new().scan_frame(frame)[0].text(), Some("hello"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pixels: &'a [u8],
    width: usize,
    height: usize,
    stride: usize,
}

/// Why some bytes are not a [`Frame`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// The rows would overlap.
    #[error("the stride is less than the width")]
    Stride,
    /// The bytes end before the last row does.
    #[error("there are too few bytes for this width, height and stride")]
    TooShort,
}

impl<'a> Frame<'a> {
    /// A frame whose rows start `stride` bytes apart. The last row needs no padding.
    ///
    /// # Errors
    ///
    /// If the stride is less than the width, or there are too few bytes.
    pub fn new(
        pixels: &'a [u8],
        width: usize,
        height: usize,
        stride: usize,
    ) -> Result<Self, FrameError> {
        if stride < width {
            return Err(FrameError::Stride);
        }
        let needed = match height.checked_sub(1) {
            Some(last) => last.saturating_mul(stride).saturating_add(width),
            None => 0,
        };
        let pixels = pixels.get(..needed).ok_or(FrameError::TooShort)?;
        Ok(Self {
            pixels,
            width,
            height,
            stride,
        })
    }

    /// Pixels in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Rows.
    pub fn height(&self) -> usize {
        self.height
    }

    pub(super) fn packed(pixels: &'a [u8], width: usize, height: usize) -> Self {
        Self {
            pixels,
            width,
            height,
            stride: width,
        }
    }

    #[inline]
    pub(super) fn row(&self, y: usize) -> &'a [u8] {
        &self.pixels[y * self.stride..][..self.width]
    }

    #[inline]
    pub(super) fn pixel(&self, x: usize, y: usize) -> u8 {
        self.pixels[y * self.stride + x]
    }

    /// The four pixels with this one at their top left, in reading order from the lowest byte.
    #[inline(always)]
    pub(super) fn square(&self, x: usize, y: usize) -> u32 {
        let pair = |at: usize| match self.pixels.get(at..at + 2) {
            Some(&[left, right]) => u32::from(u16::from_le_bytes([left, right])),
            _ => 0,
        };
        let at = y * self.stride + x;
        pair(at) | pair(at + self.stride) << 16
    }
}

impl<'a> From<&'a GrayImage> for Frame<'a> {
    fn from(image: &'a GrayImage) -> Self {
        Self::packed(
            image.as_raw(),
            image.width() as usize,
            image.height() as usize,
        )
    }
}

impl std::fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Frame")
            .field("width", &self.width)
            .field("height", &self.height)
            .field("stride", &self.stride)
            .finish_non_exhaustive()
    }
}
