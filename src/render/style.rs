//! The size and colours of a drawing.

use super::{Color, RenderError};
use crate::encode::Code;
use crate::symbol::{Family, Matrix};

/// How to draw a [`Code`]. The default is black on white, 8 pixels a module, with the margin that
/// the code's standard asks for.
///
/// ```
/// use qrmend::{Contrast, Encoder, Style};
///
/// let style = Style::new().scale(4).foreground([0x1A, 0x23, 0x7E, 0xFF]);
/// assert_eq!(style.contrast(), Contrast::Good);
/// let png = Encoder::new().encode("hello")?.to_png(&style)?;
/// assert!(png.starts_with(b"\x89PNG"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Style {
    scale: u32,
    margin: Option<u32>,
    dpi: Option<u32>,
    pub(super) foreground: Color,
    pub(super) background: Color,
}

/// How well the two colours of a [`Style`] will scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contrast {
    /// Dark on light.
    Good,
    /// Light on dark, which some readers do not try.
    Inverted,
    /// So close in brightness that many readers will fail, above all in print.
    Low,
    /// The same colour or nearly so: there is no code to see.
    Invisible,
}

/// The symbol contrast that ISO/IEC 15415 asks for a grade C print.
const GOOD_CONTRAST: f32 = 0.4;
/// Of 255. A smaller step in every channel is lost in the noise of any camera.
const VISIBLE_STEP: u8 = 16;

impl Default for Style {
    fn default() -> Self {
        Self {
            scale: 8,
            margin: None,
            dpi: None,
            foreground: Color::BLACK,
            background: Color::WHITE,
        }
    }
}

impl Style {
    /// The most pixels in a picture.
    pub const MAX_PIXELS: u64 = 256_000_000;
    /// The widest margin, in modules.
    pub const MAX_MARGIN: u32 = 1000;
    /// The highest resolution, in dots an inch.
    pub const MAX_DPI: u32 = 1_000_000;

    /// The default style.
    pub fn new() -> Self {
        Self::default()
    }

    /// Pixels a module, in PNG and SVG.
    pub fn scale(self, pixels: u32) -> Self {
        Self {
            scale: pixels,
            ..self
        }
    }

    /// Light modules around the symbol. By default 4, or 2 for Micro QR and rMQR.
    pub fn margin(self, modules: u32) -> Self {
        Self {
            margin: Some(modules),
            ..self
        }
    }

    /// Pixels an inch, which gives a PNG or SVG its size in print. By default it has none.
    pub fn dpi(self, dpi: u32) -> Self {
        Self {
            dpi: Some(dpi),
            ..self
        }
    }

    /// The colour of dark modules.
    pub fn foreground(self, color: impl Into<Color>) -> Self {
        Self {
            foreground: color.into(),
            ..self
        }
    }

    /// The colour of light modules and of the margin.
    pub fn background(self, color: impl Into<Color>) -> Self {
        Self {
            background: color.into(),
            ..self
        }
    }

    /// Judges the colours. Transparent ones are judged on the page, white or black, that suits them.
    #[must_use]
    pub fn contrast(&self) -> Contrast {
        let on_page = |page| {
            let (ink, paper) = (self.foreground.over(page), self.background.over(page));
            let mut channels = ink.rgb().into_iter().zip(paper.rgb());
            match paper.luma() - ink.luma() {
                step if step >= GOOD_CONTRAST => Contrast::Good,
                step if step <= -GOOD_CONTRAST => Contrast::Inverted,
                _ if channels.any(|(a, b)| a.abs_diff(b) >= VISIBLE_STEP) => Contrast::Low,
                _ => Contrast::Invisible,
            }
        };
        let (on_white, on_black) = (on_page(Color::WHITE), on_page(Color::BLACK));
        std::cmp::min_by_key(on_white, on_black, |&contrast| contrast as u8)
    }

    pub(super) fn checked_scale(&self) -> Result<u32, RenderError> {
        Some(self.scale)
            .filter(|&scale| scale > 0)
            .ok_or(RenderError::ZeroScale)
    }

    pub(super) fn checked_dpi(&self) -> Result<Option<u32>, RenderError> {
        match self.dpi {
            Some(1..=Self::MAX_DPI) | None => Ok(self.dpi),
            Some(_) => Err(RenderError::Resolution),
        }
    }

    pub(super) fn sheet<'a>(&self, code: &'a Code) -> Result<Sheet<'a>, RenderError> {
        match self.margin {
            None => Ok(Sheet::standard(code)),
            Some(margin @ ..=Self::MAX_MARGIN) => Ok(Sheet::new(code, margin as usize)),
            Some(_) => Err(RenderError::MarginTooWide),
        }
    }
}

/// A symbol with its margin, in modules.
pub(super) struct Sheet<'a> {
    pub matrix: &'a Matrix,
    pub margin: usize,
    pub width: usize,
    pub height: usize,
}

impl<'a> Sheet<'a> {
    pub fn new(code: &'a Code, margin: usize) -> Self {
        let matrix = code.matrix();
        let (width, height) = (matrix.width() + 2 * margin, matrix.height() + 2 * margin);
        Self {
            matrix,
            margin,
            width,
            height,
        }
    }

    pub fn standard(code: &'a Code) -> Self {
        let margin = match code.version().family() {
            Family::Qr | Family::Model1 => 4,
            Family::Micro | Family::Rmqr => 2,
        };
        Self::new(code, margin)
    }

    pub fn is_dark(&self, x: usize, y: usize) -> bool {
        self.matrix
            .is_dark(x.wrapping_sub(self.margin), y.wrapping_sub(self.margin))
    }

    /// The most pixels a module that stay within [`Style::MAX_PIXELS`].
    pub fn largest_scale(&self) -> u32 {
        (Style::MAX_PIXELS / (self.width * self.height) as u64).isqrt() as u32
    }
}
