//! Colours, as users write them.

use std::fmt;
use std::str::FromStr;

/// An sRGB colour with opacity, or a mix of a press's four inks.
///
/// It parses from hexadecimal `RRGGBB`, `RRGGBBAA` or `RGB`, with or without a leading `#`; from any
/// colour of CSS, such as `navy` or `oklch(0.3 0.1 270)`; and from percentages of ink, as in
/// `cmyk(100, 80, 0, 40)`.
///
/// ```
/// use qrmend::Color;
///
/// assert_eq!("#1a237e".parse(), Ok(Color::from([0x1A, 0x23, 0x7E, 0xFF])));
/// assert_eq!("navy".parse(), Ok(Color::from([0, 0, 0x80, 0xFF])));
/// assert_eq!("cmyk(0, 100, 100, 0)".parse(), Ok(Color::cmyk([0.0, 100.0, 100.0, 0.0])));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color {
    rgba: [u8; 4],
    /// In parts of [`FULL_INK`].
    inks: Option<[u16; 4]>,
}

const FULL_INK: f32 = 10_000.0;

/// Text that is not a [`Color`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0:?} is not a colour; write it as RRGGBB or RRGGBBAA, such as 1A237E, \
     as in CSS, such as navy, or as inks, such as cmyk(100,80,0,40)"
)]
pub struct ParseColorError(String);

/// A colour as a page description gives it, with each part from 0 to 1.
pub(super) enum Process {
    Grey(f32),
    Rgb([f32; 3]),
    Cmyk([f32; 4]),
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::of([0, 0, 0, 0xFF]);
    /// Opaque white.
    pub const WHITE: Self = Self::of([0xFF; 4]);

    const fn of(rgba: [u8; 4]) -> Self {
        Self { rgba, inks: None }
    }

    /// Cyan, magenta, yellow and black, in percent from 0 to 100. PDF and EPS keep the inks, and
    /// all else shows a rough likeness in RGB.
    pub fn cmyk(percent: [f32; 4]) -> Self {
        let inks = percent.map(|percent| (percent / 100.0).clamp(0.0, 1.0));
        let light = |ink: usize| (255.0 * (1.0 - inks[ink]) * (1.0 - inks[3]) + 0.5) as u8;
        Self {
            rgba: [light(0), light(1), light(2), 0xFF],
            inks: Some(inks.map(|ink| (ink * FULL_INK + 0.5) as u16)),
        }
    }

    /// Any colour of CSS, brought within sRGB.
    pub(crate) fn of_css(text: &str) -> Option<Self> {
        let color = color::parse_color(text.trim()).ok()?;
        Some(Self::of(
            color
                .to_alpha_color::<color::Srgb>()
                .to_rgba8()
                .to_u8_array(),
        ))
    }

    fn of_hexadecimal(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        matches!(digits.len(), 3 | 6 | 8).then(|| Self::of_css(&format!("#{digits}")))?
    }

    fn of_inks(text: &str) -> Option<Self> {
        let text = text.trim().to_ascii_lowercase();
        let numbers = text
            .strip_prefix("cmyk(")?
            .strip_suffix(')')?
            .split([',', ' ']);
        let inks = numbers.filter(|number| !number.is_empty()).map(|number| {
            let percent = number.trim_end_matches('%').parse().ok();
            percent.filter(|percent| (0.0..=100.0).contains(percent))
        });
        Some(Self::cmyk(
            inks.collect::<Option<Vec<f32>>>()?.try_into().ok()?,
        ))
    }

    /// A press prints grey with its black ink alone, and RGB with four inks that may not register.
    pub(super) fn process(self) -> Process {
        match (
            self.inks,
            self.rgb().map(|channel| f32::from(channel) / 255.0),
        ) {
            (Some(inks), _) => Process::Cmyk(inks.map(|ink| f32::from(ink) / FULL_INK)),
            (None, [red, green, blue]) if red == green && green == blue => Process::Grey(red),
            (None, rgb) => Process::Rgb(rgb),
        }
    }

    /// Its level, if it is as good as grey. Resampling and JPEG leave a trace of colour.
    pub(super) fn as_grey(self) -> Option<u8> {
        const TRACE: u8 = 3;
        let [red, green, blue] = self.rgb();
        (red.abs_diff(green).max(blue.abs_diff(green)) <= TRACE).then_some(green)
    }

    pub(crate) fn rgb(self) -> [u8; 3] {
        let [red, green, blue, _] = self.rgba;
        [red, green, blue]
    }

    pub(crate) fn alpha(self) -> u8 {
        self.rgba[3]
    }

    /// How this colour looks on an opaque `page`.
    pub(crate) fn over(self, page: Self) -> Self {
        if self.alpha() == 0xFF {
            return self;
        }
        let alpha = u32::from(self.alpha());
        let mix = |channel: usize| {
            let (ink, page) = (u32::from(self.rgba[channel]), u32::from(page.rgba[channel]));
            ((ink * alpha + page * (255 - alpha) + 127) / 255) as u8
        };
        Self::of([mix(0), mix(1), mix(2), 0xFF])
    }

    /// The colour of a pixel of which `other` takes this share, from 0 to 1.
    pub(super) fn towards(self, other: Self, share: f32) -> Self {
        let own = f32::from(self.alpha()) * (1.0 - share);
        let added = f32::from(other.alpha()) * share;
        let mix = |channel: usize| {
            let sum = f32::from(self.rgba[channel]) * own + f32::from(other.rgba[channel]) * added;
            (sum / (own + added) + 0.5) as u8
        };
        Self::of([mix(0), mix(1), mix(2), (own + added + 0.5) as u8])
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
        Self::of(rgba)
    }
}

/// Red, green, blue and opacity.
impl From<Color> for [u8; 4] {
    fn from(color: Color) -> Self {
        color.rgba
    }
}

impl FromStr for Color {
    type Err = ParseColorError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let color = Self::of_hexadecimal(text)
            .or_else(|| Self::of_css(text))
            .or_else(|| Self::of_inks(text));
        color.ok_or_else(|| ParseColorError(text.to_owned()))
    }
}

/// `RRGGBB`, or `RRGGBBAA` if it is not opaque.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let channels = if self.alpha() == 0xFF {
            &self.rgba[..3]
        } else {
            &self.rgba
        };
        channels
            .iter()
            .try_for_each(|channel| write!(f, "{channel:02X}"))
    }
}
