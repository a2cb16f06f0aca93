//! The size, colours and ornaments of a drawing.

use super::plate::Plate;
use super::{Color, Length, Logo, RenderError, Shape};
use crate::encode::Code;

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
    pub(crate) margin: Option<u32>,
    dpi: Option<u32>,
    pub(super) foreground: Color,
    pub(super) background: Color,
    pub(super) width: Option<Length>,
    pub(super) shape: Shape,
    pub(super) finder_shape: Option<Shape>,
    finder_color: Option<Color>,
    pub(super) logo: Option<Logo>,
    pub(super) caption: Option<String>,
    pub(super) rgba: bool,
}

/// How well the colours of a [`Style`] will scan.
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
/// Readers cut half-way between the paper and the darkest ink, so a second ink needs well over half
/// of its contrast.
const WEAKER_INK: f32 = 0.62;

impl Default for Style {
    fn default() -> Self {
        Self {
            scale: 8,
            margin: None,
            dpi: None,
            foreground: Color::BLACK,
            background: Color::WHITE,
            width: None,
            shape: Shape::Square,
            finder_shape: None,
            finder_color: None,
            logo: None,
            caption: None,
            rgba: false,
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
    /// The most characters in a caption.
    pub const MAX_CAPTION: usize = 1000;

    /// The default style.
    pub fn new() -> Self {
        Self::default()
    }

    /// Pixels a module, unless a [width](Self::width) is set.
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

    /// Pixels an inch, which gives a drawing its size in print.
    ///
    /// By default a PNG or SVG has none, except that a PNG whose [width](Self::width) is a physical
    /// one has 300. In PDF and EPS a pixel is then a point.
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

    /// The exact width of the drawing, margin included. A PNG keeps whole pixels to a module, and
    /// adds what is left over to the margin.
    ///
    /// ```
    /// let style = qrmend::Style::new().width("25mm".parse()?);
    /// let svg = qrmend::Encoder::new().encode("hello")?.to_svg(&style)?;
    /// assert!(svg.contains(r#"width="25mm""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn width(self, width: Length) -> Self {
        Self {
            width: Some(width),
            ..self
        }
    }

    /// The shape of the modules.
    pub fn shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// The shape of the finders, which [`Shape::Dots`] makes circles. By default they are square
    /// among square modules, and rounded among others. Micro QR and rMQR allow only square.
    pub fn finder_shape(self, shape: Shape) -> Self {
        Self {
            finder_shape: Some(shape),
            ..self
        }
    }

    /// The colour of the finders, by default the foreground.
    pub fn finder_color(self, color: impl Into<Color>) -> Self {
        Self {
            finder_color: Some(color.into()),
            ..self
        }
    }

    /// A picture in the middle of the symbol. [`Encoder::encode_for`](crate::Encoder::encode_for)
    /// makes a code with room for it, and a code without that room is not drawn.
    pub fn logo(self, logo: Logo) -> Self {
        Self {
            logo: Some(logo),
            ..self
        }
    }

    /// Text below the margin, which adds to the height. It is wrapped and shrunk to fit.
    pub fn caption(self, text: impl Into<String>) -> Self {
        Self {
            caption: Some(text.into()),
            ..self
        }
    }

    /// Writes PNG as 32-bit RGBA even where one bit a pixel would do.
    pub fn rgba(self, rgba: bool) -> Self {
        Self { rgba, ..self }
    }

    /// Judges the colours. Transparent ones are judged on the page, white or black, that suits them.
    #[must_use]
    pub fn contrast(&self) -> Contrast {
        let (on_white, on_black) = (
            self.contrast_on(Color::WHITE),
            self.contrast_on(Color::BLACK),
        );
        std::cmp::min_by_key(on_white, on_black, |&contrast| contrast as u8)
    }

    fn contrast_on(&self, page: Color) -> Contrast {
        let paper = self.background.over(page);
        let inks = [self.foreground, self.finders().1].map(|ink| ink.over(page));
        let is_visible = |ink: Color| {
            let mut channels = ink.rgb().into_iter().zip(paper.rgb());
            channels.any(|(a, b)| a.abs_diff(b) >= VISIBLE_STEP)
        };
        let [a, b] = inks.map(|ink| paper.luma() - ink.luma());
        let are_alike = (WEAKER_INK..=1.0 / WEAKER_INK).contains(&(a / b));
        if !inks.into_iter().all(is_visible) {
            Contrast::Invisible
        } else if are_alike && a.min(b) >= GOOD_CONTRAST {
            Contrast::Good
        } else if are_alike && a.max(b) <= -GOOD_CONTRAST {
            Contrast::Inverted
        } else {
            Contrast::Low
        }
    }

    /// The shape and colour of the finders.
    pub(super) fn finders(&self) -> (Shape, Color) {
        let matching = match self.shape {
            Shape::Square => Shape::Square,
            Shape::Rounded | Shape::Dots => Shape::Rounded,
        };
        (
            self.finder_shape.unwrap_or(matching),
            self.finder_color.unwrap_or(self.foreground),
        )
    }

    pub(super) fn has_curves(&self) -> bool {
        (self.shape, self.finders().0) != (Shape::Square, Shape::Square)
    }

    /// Whether all modules, those of the finders too, are squares of one colour.
    pub(super) fn has_plain_modules(&self) -> bool {
        !self.has_curves() && self.finders().1 == self.foreground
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

    pub(super) fn plate<'a>(&self, code: &'a Code) -> Result<Plate<'a>, RenderError> {
        match self.margin {
            None => Ok(Plate::standard(code)),
            Some(margin @ ..=Self::MAX_MARGIN) => Ok(Plate::new(code, margin as usize)),
            Some(_) => Err(RenderError::MarginTooWide),
        }
    }
}
