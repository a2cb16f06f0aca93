//! Colours, as users write them.

use std::fmt;
use std::str::FromStr;

/// An sRGB colour with opacity.
///
/// It parses from hexadecimal `RRGGBB`, `RRGGBBAA` or `RGB`, with or without a leading `#`.
///
/// ```
/// use qrmend::Color;
///
/// assert_eq!("#1a237e".parse(), Ok(Color::from([0x1A, 0x23, 0x7E, 0xFF])));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

/// Text that is not a [`Color`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a colour; write it in hexadecimal as RRGGBB or RRGGBBAA, such as 1A237E")]
pub struct ParseColorError(String);

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self([0, 0, 0, 0xFF]);
    /// Opaque white.
    pub const WHITE: Self = Self([0xFF; 4]);

    pub(crate) fn rgb(self) -> [u8; 3] {
        let [red, green, blue, _] = self.0;
        [red, green, blue]
    }

    pub(crate) fn alpha(self) -> u8 {
        self.0[3]
    }

    /// How this colour looks on an opaque `page`.
    pub(crate) fn over(self, page: Self) -> Self {
        let alpha = u32::from(self.alpha());
        let mix = |channel: usize| {
            let (ink, page) = (u32::from(self.0[channel]), u32::from(page.0[channel]));
            ((ink * alpha + page * (255 - alpha) + 127) / 255) as u8
        };
        Self([mix(0), mix(1), mix(2), 0xFF])
    }

    /// The colour of a pixel of which `other` takes this share, from 0 to 1.
    pub(super) fn towards(self, other: Self, share: f32) -> Self {
        let own = f32::from(self.alpha()) * (1.0 - share);
        let added = f32::from(other.alpha()) * share;
        let mix = |channel: usize| {
            let sum = f32::from(self.0[channel]) * own + f32::from(other.0[channel]) * added;
            (sum / (own + added) + 0.5) as u8
        };
        Self([mix(0), mix(1), mix(2), (own + added + 0.5) as u8])
    }

    /// The grey that a camera makes of it, from 0 to 1, by the weights of ITU-R BT.601.
    pub(crate) fn luma(self) -> f32 {
        let [red, green, blue] = self.rgb().map(f32::from);
        (0.299 * red + 0.587 * green + 0.114 * blue) / 255.0
    }
}

/// Red, green, blue and opacity.
impl From<[u8; 4]> for Color {
    fn from(rgba: [u8; 4]) -> Self {
        Self(rgba)
    }
}

/// Red, green, blue and opacity.
impl From<Color> for [u8; 4] {
    fn from(color: Color) -> Self {
        color.0
    }
}

impl FromStr for Color {
    type Err = ParseColorError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits = text.strip_prefix('#').unwrap_or(text).chars();
        let digits: Option<Vec<u8>> = digits
            .map(|digit| Some(digit.to_digit(16)? as u8))
            .collect();
        match digits.as_deref() {
            Some(&[red, green, blue]) => Ok(Self([red * 0x11, green * 0x11, blue * 0x11, 0xFF])),
            Some(digits) if matches!(digits.len(), 6 | 8) => {
                let mut rgba = [0xFF; 4];
                for (channel, pair) in rgba.iter_mut().zip(digits.chunks(2)) {
                    *channel = pair[0] << 4 | pair[1];
                }
                Ok(Self(rgba))
            }
            _ => Err(ParseColorError(text.to_owned())),
        }
    }
}

/// `RRGGBB`, or `RRGGBBAA` if it is not opaque.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let channels = if self.alpha() == 0xFF {
            &self.0[..3]
        } else {
            &self.0
        };
        channels
            .iter()
            .try_for_each(|channel| write!(f, "{channel:02X}"))
    }
}
