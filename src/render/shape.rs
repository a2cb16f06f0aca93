//! The shapes of modules and finders.

use std::fmt;
use std::str::FromStr;

/// How modules or finders are drawn. It parses from and displays as `square`, `rounded` or `dots`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// As the standard has them.
    #[default]
    Square,
    /// With round corners; modules that touch still run together.
    Rounded,
    /// Each a circle of its own.
    Dots,
}

/// The text names no [`Shape`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a shape is square, rounded or dots")]
#[non_exhaustive]
pub struct ParseShapeError;

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Square => "square",
            Self::Rounded => "rounded",
            Self::Dots => "dots",
        })
    }
}

impl FromStr for Shape {
    type Err = ParseShapeError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        [Self::Square, Self::Rounded, Self::Dots]
            .into_iter()
            .find(|shape| shape.to_string().eq_ignore_ascii_case(text))
            .ok_or(ParseShapeError)
    }
}
