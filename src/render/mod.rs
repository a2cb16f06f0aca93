//! Draws a [`Code`](crate::Code): as pixels, PNG, SVG, PDF, EPS or text.
//!
//! A code and a [`Style`] make a `Figure`, which each picture format writes in its own way.

// What to draw.
mod color;
mod correction;
mod error;
mod length;
mod logo;
mod plate;
mod shape;
mod size;
mod style;

// A drawing in no format.
mod caption;
mod figure;
mod path;

// The formats.
mod eps;
mod pdf;
mod png;
mod raster;
mod sheet;
mod svg;
mod text;

pub use color::{Color, ParseColorError};
pub use correction::Correction;
pub use error::RenderError;
pub use length::{Length, ParseLengthError};
pub use logo::{Logo, LogoSize, ParseLogoSizeError};
pub(crate) use pdf::plain;
pub(crate) use plate::{finder_centres, standard_margin};
pub use shape::{ParseShapeError, Shape};
pub use sheet::{Paper, ParsePaperError, Sheet};
pub use size::Medium;
pub use style::{Contrast, Style};

#[cfg(test)]
mod tests;
