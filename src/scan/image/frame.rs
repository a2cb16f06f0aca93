//! A borrowed picture.

use super::luma::Luma;

/// How the bytes of a [`Frame`] make pixels. Each channel has eight bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// One byte a pixel. The first plane of NV12, NV21 and I420 is this.
    #[default]
    Grey,
    /// Red, green, blue.
    Rgb,
    /// Blue, green, red, as in OpenCV.
    Bgr,
    /// Red, green, blue, alpha, as on a canvas. An alpha that is 0 all over is taken as padding.
    Rgba,
    /// Blue, green, red, alpha, as in screen captures. Alpha is treated as in [`Self::Rgba`].
    Bgra,
    /// A webcam's 4:2:2, also called YUY2: two bytes a pixel, of which only the luma is read.
    Yuyv,
}

impl PixelFormat {
    pub(super) fn bytes(self) -> usize {
        match self {
            Self::Grey => 1,
            Self::Yuyv => 2,
            Self::Rgb | Self::Bgr => 3,
            Self::Rgba | Self::Bgra => 4,
        }
    }
}

/// Pixels that someone else owns, such as a camera frame. Grey ones are read without a copy.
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
    format: PixelFormat,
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
    /// A grey frame whose rows start `stride` bytes apart. The last row needs no padding.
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
        Self::with_format(pixels, width, height, stride, PixelFormat::Grey)
    }

    /// Like [`Self::new`], for pixels of any format. The stride is still in bytes.
    ///
    /// ```
    /// use qrmend::{Encoder, Frame, PixelFormat, Scanner};
    ///
    /// let grey = Encoder::new().encode("hello")?.to_image(4);
    /// let side = grey.width() as usize;
    /// let bgra: Vec<u8> = grey.iter().flat_map(|&grey| [200, grey, grey, 255]).collect();
    /// let frame = Frame::with_format(&bgra, side, side, 4 * side, PixelFormat::Bgra)?;
    /// assert_eq!(Scanner::new().scan_frame(frame)[0].text(), Some("hello"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the stride is less than the bytes of a row, or there are too few bytes.
    pub fn with_format(
        pixels: &'a [u8],
        width: usize,
        height: usize,
        stride: usize,
        format: PixelFormat,
    ) -> Result<Self, FrameError> {
        let row_len = width.saturating_mul(format.bytes());
        if stride < row_len {
            return Err(FrameError::Stride);
        }
        let needed = match height.checked_sub(1) {
            Some(last) => last.saturating_mul(stride).saturating_add(row_len),
            None => 0,
        };
        let pixels = pixels.get(..needed).ok_or(FrameError::TooShort)?;
        Ok(Self {
            pixels,
            width,
            height,
            stride,
            format,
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

    /// As much of a rectangle as lies inside.
    pub(crate) fn crop(self, left: usize, top: usize, width: usize, height: usize) -> Self {
        let (width, height) = (
            width.min(self.width.saturating_sub(left)),
            height.min(self.height.saturating_sub(top)),
        );
        if width == 0 || height == 0 {
            return Self {
                width: 0,
                height: 0,
                ..self
            };
        }
        let pixels = &self.pixels[top * self.stride + left * self.format.bytes()..];
        Self {
            pixels,
            width,
            height,
            ..self
        }
    }

    pub(super) fn format(&self) -> PixelFormat {
        self.format
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &'a [u8]> + Clone + use<'a> {
        let (frame, len) = (*self, self.width * self.format.bytes());
        (0..self.height).map(move |y| &frame.pixels[y * frame.stride..][..len])
    }

    /// The pixels as they are, if they are grey.
    pub(super) fn as_luma(&self) -> Option<Luma<'a>> {
        (self.format == PixelFormat::Grey)
            .then(|| Luma::new(self.pixels, self.width, self.height, self.stride))
    }
}

#[cfg(feature = "std")]
impl<'a> From<&'a image::GrayImage> for Frame<'a> {
    fn from(image: &'a image::GrayImage) -> Self {
        Self {
            pixels: image.as_raw(),
            width: image.width() as usize,
            height: image.height() as usize,
            stride: image.width() as usize,
            format: PixelFormat::Grey,
        }
    }
}

impl std::fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Frame")
            .field("width", &self.width)
            .field("height", &self.height)
            .field("stride", &self.stride)
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
