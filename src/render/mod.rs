//! Draws a [`Code`](crate::Code): as pixels, PNG, SVG or text.

mod color;
mod error;
mod raster;
mod style;
mod svg;
mod text;

pub use color::{Color, ParseColorError};
pub use error::RenderError;
pub use style::{Contrast, Style};

#[cfg(test)]
mod tests;
