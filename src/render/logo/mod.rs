//! A picture for the middle of a symbol.

mod fit;
mod look;
mod size;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::io::Cursor;
use std::sync::{Arc, OnceLock};

use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageFormat, RgbaImage};

use super::RenderError;
pub(super) use fit::Cover;
pub use size::{LogoSize, ParseLogoSizeError};

/// Pixels on the longer side: 600 dpi for a logo of 43 mm.
const MAX_SIDE: u32 = 1024;
const DEFAULT_PERCENT: u32 = 20;

/// A picture for the middle of a symbol, and its size. It is cheap to clone.
///
/// The modules under it are left out. Whatever the picture shows, an ordinary reader keeps a quarter
/// of every block's correction, and the finders, timing and format modules stay clear.
///
/// ```
/// use qrmend::{Encoder, Logo, Style, image};
///
/// let picture = image::RgbImage::from_pixel(64, 64, image::Rgb([200, 30, 30]));
/// let style = Style::new().logo(Logo::new(&picture.into())?.size(25));
/// let code = Encoder::new().encode_for("https://example.org", &style)?;
/// let correction = code.correction_left(&style)?;
/// assert!(4 * correction.left() >= correction.capacity() as isize);
/// let png = code.to_png(&style)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Logo {
    pictures: Arc<Pictures>,
    pub(super) size: LogoSize,
}

struct Pictures {
    /// The picture, and then each half of the one before, with their colours multiplied by opacity.
    halvings: Vec<RgbaImage>,
    png: OnceLock<Vec<u8>>,
}

impl Logo {
    /// Takes a picture, without any transparent border, at up to 1,024 pixels a side.
    ///
    /// # Errors
    ///
    /// If all of it is transparent.
    pub fn new(picture: &DynamicImage) -> Result<Self, RenderError> {
        let mut picture = trimmed(&picture.to_rgba8()).ok_or(RenderError::BlankLogo)?;
        for pixel in picture.pixels_mut() {
            let alpha = u32::from(pixel[3]);
            for channel in &mut pixel.0[..3] {
                *channel = ((u32::from(*channel) * alpha + 127) / 255) as u8;
            }
        }
        let mut halvings = vec![shrunk(&picture, MAX_SIDE)];
        while let Some(last) = halvings.last().filter(|last| side(last) > 16) {
            halvings.push(shrunk(last, side(last) / 2));
        }
        let png = OnceLock::new();
        Ok(Self {
            pictures: Arc::new(Pictures { halvings, png }),
            size: LogoSize::percent(DEFAULT_PERCENT),
        })
    }

    /// The logo's longer side, in percent of the symbol's side without its margin: 20 by default,
    /// and at least 1.
    pub fn size(self, percent: u32) -> Self {
        self.sized(LogoSize::percent(percent))
    }

    /// The logo's longer side as any fraction, or as a length. A length on paper needs a style with
    /// a [width](super::Style::width) on paper or a [resolution](super::Style::dpi).
    pub fn sized(self, size: impl Into<LogoSize>) -> Self {
        let size = size.into();
        Self { size, ..self }
    }

    /// Whether this is a clone of `other`, in whatever size.
    pub(super) fn shares_picture(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.pictures, &other.pictures)
    }

    fn largest(&self) -> &RgbaImage {
        &self.pictures.halvings[0]
    }

    pub(super) fn picture(&self) -> RgbaImage {
        unmultiplied(self.largest().clone())
    }

    pub(super) fn resized(&self, width: u32, height: u32) -> RgbaImage {
        let mut halvings = self.pictures.halvings.iter();
        let source =
            halvings.rfind(|picture| picture.width() >= width && picture.height() >= height);
        let source = source.unwrap_or(self.largest());
        unmultiplied(imageops::resize(
            source,
            width,
            height,
            FilterType::CatmullRom,
        ))
    }

    pub(super) fn png(&self) -> &[u8] {
        self.pictures.png.get_or_init(|| {
            let mut file = Cursor::new(Vec::new());
            let written = self.picture().write_to(&mut file, ImageFormat::Png);
            written.expect("writing to memory cannot fail");
            file.into_inner()
        })
    }
}

fn side(picture: &RgbaImage) -> u32 {
    picture.width().max(picture.height())
}

fn trimmed(picture: &RgbaImage) -> Option<RgbaImage> {
    let visible = picture
        .enumerate_pixels()
        .filter(|(.., pixel)| pixel[3] > 0);
    let [left, top, right, bottom] = visible.map(|(x, y, _)| [x, y, x, y]).reduce(|a, b| {
        [
            a[0].min(b[0]),
            a[1].min(b[1]),
            a[2].max(b[2]),
            a[3].max(b[3]),
        ]
    })?;
    Some(imageops::crop_imm(picture, left, top, right - left + 1, bottom - top + 1).to_image())
}

fn shrunk(picture: &RgbaImage, most: u32) -> RgbaImage {
    let factor = (f64::from(most) / f64::from(side(picture))).min(1.0);
    let scaled = |length: u32| (f64::from(length) * factor).round().max(1.0) as u32;
    let (width, height) = (scaled(picture.width()), scaled(picture.height()));
    imageops::resize(picture, width, height, FilterType::Triangle)
}

fn unmultiplied(mut picture: RgbaImage) -> RgbaImage {
    for pixel in picture.pixels_mut() {
        let alpha = u32::from(pixel[3]).max(1);
        for channel in &mut pixel.0[..3] {
            *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
        }
    }
    picture
}

impl PartialEq for Logo {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.largest() == other.largest()
    }
}

impl Eq for Logo {}

impl Hash for Logo {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.size, self.largest().dimensions()).hash(state);
    }
}

impl fmt::Debug for Logo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, height) = self.largest().dimensions();
        write!(f, "Logo {width}×{height} at {:?}", self.size)
    }
}
