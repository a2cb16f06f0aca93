//! Error-correction levels.

use core::{fmt, str::FromStr};

/// How much of a symbol is parity.
///
/// Micro QR has L, M and (in M4) Q; its M1, which only detects errors, counts as L. rMQR has M and H.
///
/// ```
/// use qrmend::Level;
///
/// assert_eq!("q".parse(), Ok(Level::Q));
/// assert!(Level::L < Level::H);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// Survives about 7% of wrong codewords.
    L,
    /// Survives about 15%.
    #[default]
    M,
    /// Survives about 25%.
    Q,
    /// Survives about 30%.
    H,
}

impl Level {
    pub(crate) const ALL: [Self; 4] = [Self::L, Self::M, Self::Q, Self::H];

    const fn letter(self) -> &'static str {
        match self {
            Self::L => "L",
            Self::M => "M",
            Self::Q => "Q",
            Self::H => "H",
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.letter())
    }
}

impl FromStr for Level {
    type Err = ParseLevelError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::ALL
            .into_iter()
            .find(|level| level.letter().eq_ignore_ascii_case(text))
            .ok_or(ParseLevelError)
    }
}

/// The text names no [`Level`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a level is L, M, Q or H")]
#[non_exhaustive]
pub struct ParseLevelError;
