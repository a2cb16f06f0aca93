//! Why data could not be encoded, and what would help.

use alloc::vec::Vec;
use core::fmt;

use crate::payload::{MAX_ECI, Mode};
use crate::symbol::{Blocks, Family, Level, Mask, Version};

/// Why an [`Encoder`](super::Encoder) could not write its data.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The data does not fit.
    #[error(transparent)]
    TooLong(TooLong),
    /// No version allowed has this level.
    #[error("{} has no level {level}; choose {}", Scope(*.version), LevelsOf(*.version))]
    #[non_exhaustive]
    Level {
        /// The largest version allowed.
        version: Version,
        /// The level asked for.
        level: Level,
    },
    /// The family has no mask of this number.
    #[error("{} has no mask {mask}; {}", name(*.family), match .family {
        Family::Rmqr => "it always uses mask 4",
        _ => "choose 0 to 3",
    })]
    #[non_exhaustive]
    Mask {
        /// The family to be written.
        family: Family,
        /// The mask asked for.
        mask: Mask,
    },
    /// The minimum version belongs to another family than the one asked for.
    #[error("version {version} is {}, not {}; choose one or the other", name(.version.family()), name(*.family))]
    #[non_exhaustive]
    FamilyMismatch {
        /// The family asked for.
        family: Family,
        /// The minimum version asked for.
        version: Version,
    },
    /// The version lacks a mode for some of the data.
    #[error("version {version} holds only {}; choose M3 or larger", match .version.number() {
        1 => "digits in numeric mode",
        _ => "digits, capital letters, space and $%*+-./: in numeric or alphanumeric mode",
    })]
    #[non_exhaustive]
    Characters {
        /// The largest version allowed.
        version: Version,
    },
    /// A named segment's mode cannot hold its data.
    #[error("segment {number} does not suit its mode: {}", match .mode {
        Mode::Numeric => "numeric holds only digits",
        Mode::Alphanumeric => "alphanumeric holds only digits, capital letters, space and $%*+-./:",
        Mode::Kanji => "kanji holds only the two-byte characters of Shift JIS",
        _ => "hanzi is read, and not written",
    })]
    #[non_exhaustive]
    Segment {
        /// Its place, from 1.
        number: usize,
        /// The mode asked for.
        mode: Mode,
    },
    /// Named segments hold both Kanji and UTF-8 beyond ASCII.
    #[error(
        "readers take the bytes beside a kanji segment for Shift JIS, not UTF-8; use bytes for all"
    )]
    Utf8BesideKanji,
    /// Micro QR cannot mark data as GS1.
    #[error("Micro QR cannot hold GS1 data; choose QR or rMQR")]
    Gs1,
    /// Only QR can spread data over several symbols.
    #[error("only QR can split data over several symbols; Micro QR and rMQR cannot")]
    StructuredAppend,
    /// Model 1 is only read and repaired.
    #[error("Model 1 is obsolete and is not written; choose QR")]
    Model1,
    /// Micro QR cannot declare a character set.
    #[error("Micro QR has no ECI; choose QR or rMQR")]
    MicroEci,
    /// The ECI number is too large.
    #[error("an ECI is a number from 0 to {MAX_ECI}")]
    EciNumber,
    /// The declared character set lacks a character of the text.
    #[error("the character set of ECI {eci} has no {character:?} (U+{:04X}); ECI 26, UTF-8, has all", u32::from(*.character))]
    #[non_exhaustive]
    Unconvertible {
        /// The ECI declared.
        eci: u32,
        /// The first character that it lacks.
        character: char,
    },
    /// No symbol allowed has room for the logo.
    #[error(transparent)]
    Logo(LogoTooLarge),
}

/// A logo that would cover a pattern, or leave less than a quarter of some block's correction.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a logo of {percent}% hides too much of this code; {}", match .largest {
    Some(largest) => alloc::format!("the largest that fits is {largest}%"),
    None => "none fits, so use a larger QR symbol or a higher level".into(),
})]
pub struct LogoTooLarge {
    pub(crate) percent: u32,
    pub(crate) largest: Option<u32>,
}

impl LogoTooLarge {
    /// The largest size that fits, in percent, if any does.
    pub fn largest(&self) -> Option<u32> {
        self.largest
    }
}

/// Data that does not fit: its size, the limit, and what would make it fit.
///
/// ```
/// use qrmend::{EncodeError, Encoder, Level, Remedy};
///
/// let Err(EncodeError::TooLong(error)) = Encoder::new().encode([b'x'; 2500]) else {
///     panic!("this is too long at level M");
/// };
/// assert_eq!((error.size(), error.limit()), (2500, 2331));
/// assert_eq!(error.remedies()[0], Remedy::Level(Level::L));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLong {
    pub(super) size: usize,
    pub(super) limit: usize,
    pub(super) symbols: usize,
    pub(super) version: Version,
    pub(super) level: Level,
    pub(super) remedies: Vec<Remedy>,
}

impl TooLong {
    /// The length of the data in bytes.
    pub fn size(&self) -> usize {
        self.size
    }

    /// How many of the data's first bytes do fit. It depends on what they are: digits pack best.
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// Changes of which any one would make all the data fit. There may be none.
    pub fn remedies(&self) -> &[Remedy] {
        &self.remedies
    }
}

impl fmt::Display for TooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            size,
            limit,
            symbols,
            version,
            level,
            ..
        } = self;
        write!(f, "the data is {size} bytes, but ")?;
        match symbols {
            1 => write!(f, "version {version} at level {level} holds")?,
            _ => write!(
                f,
                "{symbols} symbols of version {version} at level {level} hold"
            )?,
        }
        write!(f, " only {limit} of them; shorten it")?;
        self.remedies
            .iter()
            .try_for_each(|remedy| write!(f, ", or {remedy}"))
    }
}

impl core::error::Error for TooLong {}

/// A change of options that would make [too long](TooLong) data fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Use this level, the highest that fits.
    Level(Level),
    /// Use this version, the smallest that fits. It may be a QR version in place of a small family's.
    Version(Version),
    /// Use [`encode_parts`](super::Encoder::encode_parts), which needs this many symbols of the
    /// largest version allowed.
    Parts(usize),
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Level(level) => write!(f, "use level {level}"),
            Self::Version(version) => write!(f, "use {} version {version}", name(version.family())),
            Self::Parts(count) => write!(f, "split it over {count} symbols (structured append)"),
        }
    }
}

fn name(family: Family) -> &'static str {
    match family {
        Family::Qr => "QR",
        Family::Micro => "Micro QR",
        Family::Rmqr => "rMQR",
        Family::Model1 => "Model 1",
    }
}

/// The whole family where no version of it has more levels, else the one version.
struct Scope(Version);

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.family(), self.0.number()) {
            (Family::Micro, ..4) => write!(f, "version {}", self.0),
            (family, _) => f.write_str(name(family)),
        }
    }
}

struct LevelsOf(Version);

impl fmt::Display for LevelsOf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let levels = Level::ALL
            .into_iter()
            .filter(|&level| Blocks::of(self.0, level).is_some());
        levels.enumerate().try_for_each(|(index, level)| {
            write!(f, "{}{level}", if index == 0 { "level " } else { " or " })
        })
    }
}
