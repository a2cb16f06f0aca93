//! How large an input may be.

use clap::{Args, value_parser};

use super::LoadError;

const MEGA: u64 = 1_000_000;

/// A few bytes can repaint a huge canvas, so an animation's frames are also limited together,
/// to this many pictures of the largest size.
const ANIMATION_ALLOWANCE: u64 = 16;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Refuse a picture larger than this
    #[arg(long, value_name = "N", default_value_t = 256, value_parser = value_parser!(u64).range(1..))]
    max_megapixels: u64,

    /// Refuse a file with more pages or frames than this
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u64).range(1..))]
    max_pages: u64,

    /// Refuse a file larger than this
    #[arg(long, value_name = "N", default_value_t = 1024, value_parser = value_parser!(u64).range(1..))]
    max_megabytes: u64,
}

impl Limits {
    pub(super) fn check_pixels(self, width: u32, height: u32) -> Result<(), LoadError> {
        let needed = (u64::from(width) * u64::from(height)).div_ceil(MEGA);
        if needed > self.max_megapixels {
            return Err(LoadError::TooManyPixels {
                width,
                height,
                limit: self.max_megapixels,
                needed,
            });
        }
        Ok(())
    }

    pub(super) fn check_pages(self, pages: u64) -> Result<(), LoadError> {
        if pages > self.max_pages {
            return Err(LoadError::TooManyPages(self.max_pages));
        }
        Ok(())
    }

    pub(super) fn check_animation(self, frames: u64, pixels_each: u64) -> Result<(), LoadError> {
        self.check_pages(frames)?;
        let pixels = frames.saturating_mul(pixels_each);
        let needed = pixels.div_ceil(MEGA * ANIMATION_ALLOWANCE);
        if needed > self.max_megapixels {
            return Err(LoadError::AnimationTooLarge {
                frames,
                limit: self.max_megapixels * ANIMATION_ALLOWANCE,
                needed,
            });
        }
        Ok(())
    }

    pub(super) fn check_bytes(self, bytes: u64) -> Result<(), LoadError> {
        if bytes > self.max_bytes() {
            return Err(LoadError::TooManyBytes(self.max_megabytes));
        }
        Ok(())
    }

    pub(super) fn max_bytes(self) -> u64 {
        self.max_megabytes.saturating_mul(MEGA)
    }
}
