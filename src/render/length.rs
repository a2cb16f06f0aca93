//! Lengths, on a screen or on paper.

use std::str::FromStr;

const MICROMETRES_AN_INCH: f64 = 25_400.0;
pub(super) const POINTS_AN_INCH: f64 = 72.0;
pub(super) const POINTS_A_MILLIMETRE: f64 = POINTS_AN_INCH / 25.4;
/// 200 inches, the side of the largest PDF page.
const MAX_MICROMETRES: f64 = 200.0 * MICROMETRES_AN_INCH;

/// A number of pixels, or a physical length.
///
/// It parses from `300` or `300px`, and from `25mm`, `2.5cm`, `1in` or `72pt`.
///
/// ```
/// use qrmend::Length;
///
/// assert_eq!("1in".parse(), Ok(Length::millimetres(25.4)));
/// assert_eq!("300".parse(), Ok(Length::pixels(300)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Length(pub(super) Unit);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unit {
    Pixels(u32),
    Micrometres(u32),
}

/// Text that is not a [`Length`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0:?} is not a length; write whole pixels such as 300, or up to 200in as 25mm, 2.5cm, 1in or 72pt"
)]
pub struct ParseLengthError(String);

impl Length {
    /// So many pixels.
    pub const fn pixels(pixels: u32) -> Self {
        Self(Unit::Pixels(pixels))
    }

    /// So many millimetres, to the nearest thousandth. What is not above zero counts as zero.
    pub const fn millimetres(millimetres: f64) -> Self {
        Self(Unit::Micrometres((millimetres * 1000.0 + 0.5) as u32))
    }

    /// In pixels, of which `dpi` make an inch.
    pub(super) fn in_pixels(self, dpi: f64) -> f64 {
        match self.0 {
            Unit::Pixels(pixels) => pixels.into(),
            Unit::Micrometres(length) => f64::from(length) / MICROMETRES_AN_INCH * dpi,
        }
    }

    /// In points, where `dpi` pixels make an inch.
    pub(super) fn in_points(self, dpi: f64) -> f64 {
        self.in_pixels(dpi) / dpi * POINTS_AN_INCH
    }

    pub(super) fn is_physical(self) -> bool {
        matches!(self.0, Unit::Micrometres(_))
    }
}

impl FromStr for Length {
    type Err = ParseLengthError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let refusal = || ParseLengthError(text.to_owned());
        let lower = text.trim().to_ascii_lowercase();
        let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
        let number = number.trim_end();
        let micrometres = match unit {
            "" | "px" => return number.parse().map(Self::pixels).map_err(|_| refusal()),
            "mm" => 1000.0,
            "cm" => 10_000.0,
            "in" => MICROMETRES_AN_INCH,
            "pt" => MICROMETRES_AN_INCH / POINTS_AN_INCH,
            _ => return Err(refusal()),
        };
        let length = number.parse().map(|number: f64| number * micrometres).ok();
        let length = length.filter(|length| (0.0..=MAX_MICROMETRES).contains(length));
        Ok(Self::millimetres(length.ok_or_else(refusal)? / 1000.0))
    }
}
