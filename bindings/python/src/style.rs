//! How symbols are drawn.

use pyo3::prelude::*;
use pyo3::types::PyString;
use qrmend::{Color, Contrast, Length, LogoSize, Shape};

use crate::arguments::{Builder, Parsed};
use crate::errors::{of_argument, of_writing};
use crate::picture;

/// A name or any other text that the command line takes, or three or four channels.
pub struct Ink(Color);

impl FromPyObject<'_, '_> for Ink {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if value.is_instance_of::<PyString>() {
            return value.extract().map(|Parsed(color)| Self(color));
        }
        match value.extract::<Vec<u8>>().as_deref() {
            Ok(&[red, green, blue]) => Ok(Self([red, green, blue, u8::MAX].into())),
            Ok(&[red, green, blue, alpha]) => Ok(Self([red, green, blue, alpha].into())),
            _ => Err(of_argument(format_args!(
                "{} is not a colour; give a name, hexadecimal, or 3 or 4 whole numbers from 0 to 255",
                value.repr()?
            ))),
        }
    }
}

impl From<Ink> for Color {
    fn from(ink: Ink) -> Self {
        ink.0
    }
}

/// A logo's size: a whole percentage, or anything that the command line takes.
pub struct Side(LogoSize);

impl FromPyObject<'_, '_> for Side {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match value.extract::<u32>() {
            Ok(percent) => Ok(Self(LogoSize::fraction(f64::from(percent) / 100.0))),
            Err(_) => value.extract().map(|Parsed(size)| Self(size)),
        }
    }
}

impl From<Side> for LogoSize {
    fn from(side: Side) -> Self {
        side.0
    }
}

#[pyclass(frozen, module = "qrmend._native")]
pub struct Logo(qrmend::Logo);

#[pymethods]
impl Logo {
    #[new]
    fn new(pixels: &Bound<'_, PyAny>) -> PyResult<Self> {
        picture::with_pixels(pixels, |picture| {
            qrmend::Logo::new(&picture).map(Self).map_err(of_writing)
        })
    }
}

#[pyclass(frozen, module = "qrmend._native")]
pub struct Style(pub qrmend::Style);

#[pymethods]
impl Style {
    #[new]
    #[pyo3(signature = (
        *, scale = None, width = None, margin = None, dpi = None, foreground = None,
        background = None, shape = None, finder_shape = None, finder_color = None, logo = None,
        logo_size = None, caption = None, rgba = false,
    ))]
    fn new(
        scale: Option<u32>,
        width: Option<Parsed<Length>>,
        margin: Option<u32>,
        dpi: Option<u32>,
        foreground: Option<Ink>,
        background: Option<Ink>,
        shape: Option<Parsed<Shape>>,
        finder_shape: Option<Parsed<Shape>>,
        finder_color: Option<Ink>,
        logo: Option<&Logo>,
        logo_size: Option<Side>,
        caption: Option<String>,
        rgba: bool,
    ) -> PyResult<Self> {
        use qrmend::{Logo, Style};
        let logo = logo.map(|logo| logo.0.clone().given(logo_size, Logo::sized));
        let style = Style::new()
            .given(scale, Style::scale)
            .parsed(width, Style::width)
            .given(margin, Style::margin)
            .given(dpi, Style::dpi)
            .given(foreground, Style::foreground)
            .given(background, Style::background)
            .parsed(shape, Style::shape)
            .parsed(finder_shape, Style::finder_shape)
            .given(finder_color, Style::finder_color)
            .given(logo, Style::logo)
            .given(caption, Style::caption)
            .rgba(rgba);
        if style.contrast() == Contrast::Invisible {
            return Err(of_writing("the colours are too alike for a code to show"));
        }
        Ok(Self(style))
    }

    fn missing_glyph(&self) -> Option<char> {
        self.0.missing_glyph()
    }
}
