//! How large a logo is.

use std::fmt;
use std::str::FromStr;

use crate::render::Length;

const MILLION: f64 = 1e6;

/// The longer side of a [`Logo`](super::Logo): a share of the symbol's side without its margin, or
/// a [`Length`].
///
/// It parses from percent (`20`, `15.2%`), from a fraction (`7/46`, or a number under 1), and from a
/// length with its unit (`7mm`, `64px`).
///
/// ```
/// use qrmend::{Length, LogoSize};
///
/// assert_eq!("25".parse(), Ok(LogoSize::fraction(0.25)));
/// assert_eq!("7/46".parse(), Ok(LogoSize::fraction(7.0 / 46.0)));
/// assert_eq!("7mm".parse(), Ok(LogoSize::from(Length::millimetres(7.0))));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LogoSize(Measure);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Measure {
    Millionths(u32),
    Length(Length),
}

/// Text that is not a [`LogoSize`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a size is from 1 to 100 percent, a fraction such as 7/46, or a length such as 7mm")]
#[non_exhaustive]
pub struct ParseLogoSizeError;

impl LogoSize {
    /// This share of the symbol's side, and at least a hundredth.
    pub fn fraction(fraction: f64) -> Self {
        Self(Measure::Millionths(
            (fraction.max(0.01) * MILLION).round() as u32
        ))
    }

    pub(super) fn percent(percent: u32) -> Self {
        Self::fraction(f64::from(percent) / 100.0)
    }

    pub(in crate::render) fn is_length(self) -> bool {
        matches!(self.0, Measure::Length(_))
    }

    /// In modules, where the symbol has `side` of them and `measure` counts those in a length.
    pub(super) fn in_modules<E>(
        self,
        side: usize,
        measure: impl FnOnce(Length) -> Result<f64, E>,
    ) -> Result<f32, E> {
        Ok(match self.0 {
            Measure::Millionths(share) => side as f64 * f64::from(share) / MILLION,
            Measure::Length(length) => measure(length)?.max(side as f64 / 100.0),
        } as f32)
    }
}

impl From<Length> for LogoSize {
    fn from(length: Length) -> Self {
        Self(Measure::Length(length))
    }
}

impl FromStr for LogoSize {
    type Err = ParseLogoSizeError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse::<f64>().map_err(|_| ParseLogoSizeError);
        let fraction = if text.contains(char::is_alphabetic) {
            let length = text.parse::<Length>().ok();
            let length = length.filter(|length| length.in_pixels(1.0) > 0.0);
            return length.map(Self::from).ok_or(ParseLogoSizeError);
        } else if let Some((part, whole)) = text.split_once('/') {
            number(part)? / number(whole)?
        } else if let Some(percent) = text.trim_end().strip_suffix('%') {
            number(percent)? / 100.0
        } else {
            number(text).map(|number| if number < 1.0 { number } else { number / 100.0 })?
        };
        let is_valid = (0.01..=1.0).contains(&fraction);
        is_valid
            .then(|| Self::fraction(fraction))
            .ok_or(ParseLogoSizeError)
    }
}

impl fmt::Debug for LogoSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Measure::Millionths(share) => write!(f, "{}%", f64::from(share) * 100.0 / MILLION),
            Measure::Length(length) => length.fmt(f),
        }
    }
}
