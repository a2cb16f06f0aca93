//! How large an input may be.

use super::LimitError;

const MEGA: u64 = 1_000_000;

/// A few bytes can repaint a huge canvas, so an animation's frames are also limited together,
/// to this many pictures of the largest size.
const ANIMATION_ALLOWANCE: u64 = 16;

/// How large an input may be. It is checked from its headers, before its pixels are decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    megapixels: u64,
    pages: u64,
    megabytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl Limits {
    /// 256 megapixels, 1,000 pages and 1,024 MB.
    pub const fn new() -> Self {
        Self {
            megapixels: 256,
            pages: 1000,
            megabytes: 1024,
        }
    }

    /// Sets the size of a picture, in millions of pixels. An animation's frames together may have
    /// 16 times as many.
    #[must_use]
    pub const fn megapixels(mut self, megapixels: u64) -> Self {
        self.megapixels = megapixels;
        self
    }

    /// Sets how many pages or frames of a file are read. Y4M video, and pictures that follow each
    /// other from a reader, may go on without end.
    #[must_use]
    pub const fn pages(mut self, pages: u64) -> Self {
        self.pages = pages;
        self
    }

    /// Sets the size of a file and of what it unpacks to, in millions of bytes. Where there may be
    /// no end, it is the size of one frame.
    #[must_use]
    pub const fn megabytes(mut self, megabytes: u64) -> Self {
        self.megabytes = megabytes;
        self
    }

    pub(super) fn check_pixels(self, width: u32, height: u32) -> Result<(), LimitError> {
        let needed = (u64::from(width) * u64::from(height)).div_ceil(MEGA);
        if needed > self.megapixels {
            return Err(LimitError::Pixels {
                width,
                height,
                limit: self.megapixels,
                needed,
            });
        }
        Ok(())
    }

    pub(super) fn check_pages(self, pages: u64) -> Result<(), LimitError> {
        if pages > self.pages {
            return Err(LimitError::Pages { limit: self.pages });
        }
        Ok(())
    }

    pub(super) fn check_animation(
        self,
        frames: u64,
        (width, height): (u32, u32),
    ) -> Result<(), LimitError> {
        self.check_pixels(width, height)?;
        self.check_pages(frames)?;
        let pixels = frames.saturating_mul(u64::from(width) * u64::from(height));
        let needed = pixels.div_ceil(MEGA * ANIMATION_ALLOWANCE);
        if needed > self.megapixels {
            return Err(LimitError::Animation {
                frames,
                limit: self.megapixels * ANIMATION_ALLOWANCE,
                needed,
            });
        }
        Ok(())
    }

    pub(super) fn check_bytes(self, bytes: u64) -> Result<(), LimitError> {
        if bytes > self.max_bytes() {
            return Err(LimitError::Bytes {
                limit: self.megabytes,
            });
        }
        Ok(())
    }

    #[cfg(any(feature = "pdf", feature = "svg"))]
    pub(super) fn max_pixels(self) -> u64 {
        self.megapixels.saturating_mul(MEGA)
    }

    pub(super) fn max_bytes(self) -> u64 {
        self.megabytes.saturating_mul(MEGA)
    }
}
