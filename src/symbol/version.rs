//! Families of symbols and their sizes.

use core::{fmt, str::FromStr};

use super::tables::RMQR_SIZES;

/// A kind of symbol. It displays as `qr`, `micro`, `rmqr` or `model1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Family {
    /// The everyday QR code (Model 2), with three finders.
    #[default]
    Qr,
    /// Micro QR: a small square with one finder.
    Micro,
    /// Rectangular Micro QR: a strip 7 to 17 modules high.
    Rmqr,
    /// The original QR code, now obsolete. It is read and repaired, but not written anew.
    Model1,
}

impl Family {
    const NAMES: [(Self, &'static str); 4] = [
        (Self::Qr, "qr"),
        (Self::Micro, "micro"),
        (Self::Rmqr, "rmqr"),
        (Self::Model1, "model1"),
    ];

    const fn version_count(self) -> u8 {
        match self {
            Self::Qr => 40,
            Self::Micro => 4,
            Self::Rmqr => 32,
            Self::Model1 => 14,
        }
    }

    /// How many versions the families before this one have.
    const fn first_ordinal(self) -> usize {
        let before = match self {
            Self::Qr => return 0,
            Self::Micro => Self::Qr,
            Self::Rmqr => Self::Micro,
            Self::Model1 => Self::Rmqr,
        };
        before.first_ordinal() + before.version_count() as usize
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize].1)
    }
}

/// Takes the names that it displays as, in either case.
impl FromStr for Family {
    type Err = ParseFamilyError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut names = Self::NAMES.into_iter();
        let named = names.find(|(_, own)| own.eq_ignore_ascii_case(name));
        named.map(|(family, _)| family).ok_or(ParseFamilyError)
    }
}

/// The text names no [`Family`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a family is qr, micro, rmqr or model1")]
#[non_exhaustive]
pub struct ParseFamilyError;

/// One size of one family, written `7`, `M2` or `R7x43`.
///
/// Versions sort by family, then as the standard lists them. A Model 1 version displays as its bare
/// number, and a bare number parses as QR.
///
/// ```
/// use qrmend::{Family, Version};
///
/// let version: Version = "R7x43".parse()?;
/// assert_eq!(version.family(), Family::Rmqr);
/// assert_eq!((version.width(), version.height()), (43, 7));
/// assert_eq!(Version::qr(41), None);
/// # Ok::<(), qrmend::ParseVersionError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    family: Family,
    number: u8,
}

impl Version {
    /// How many versions all families have together.
    pub(crate) const COUNT: usize =
        Family::Model1.first_ordinal() + Family::Model1.version_count() as usize;

    /// QR version 1 to 40.
    pub const fn qr(number: u8) -> Option<Self> {
        Self::new(Family::Qr, number)
    }

    /// Micro QR version M1 to M4.
    pub const fn micro(number: u8) -> Option<Self> {
        Self::new(Family::Micro, number)
    }

    /// Model 1 version 1 to 14.
    pub const fn model1(number: u8) -> Option<Self> {
        Self::new(Family::Model1, number)
    }

    /// The rMQR version of this size in modules, if it is one of the 32.
    pub fn rmqr(height: usize, width: usize) -> Option<Self> {
        Self::all(Family::Rmqr).find(|size| (size.height(), size.width()) == (height, width))
    }

    const fn new(family: Family, number: u8) -> Option<Self> {
        if number >= 1 && number <= family.version_count() {
            Some(Self { family, number })
        } else {
            None
        }
    }

    /// Every version of a family, as the standard lists them.
    pub(crate) fn all(family: Family) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (1..=family.version_count()).map(move |number| Self { family, number })
    }

    /// The kind of symbol.
    pub const fn family(self) -> Family {
        self.family
    }

    /// Modules across, without the margin.
    pub const fn width(self) -> usize {
        match self.family {
            Family::Qr | Family::Model1 => 17 + 4 * self.number as usize,
            Family::Micro => 9 + 2 * self.number as usize,
            Family::Rmqr => RMQR_SIZES[self.index()].width as usize,
        }
    }

    /// Modules down, without the margin.
    pub const fn height(self) -> usize {
        match self.family {
            Family::Rmqr => RMQR_SIZES[self.index()].height as usize,
            _ => self.width(),
        }
    }

    /// The place within the family, from 1.
    pub(crate) const fn number(self) -> u8 {
        self.number
    }

    /// The row in the family's tables.
    pub(super) const fn index(self) -> usize {
        self.number as usize - 1
    }

    /// The place among all families' versions, below [`Self::COUNT`]: a key for caches.
    pub(crate) const fn ordinal(self) -> usize {
        self.family.first_ordinal() + self.index()
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self.family {
            Family::Qr | Family::Model1 => alloc::format!("{}", self.number),
            Family::Micro => alloc::format!("M{}", self.number),
            Family::Rmqr => alloc::format!("R{}x{}", self.height(), self.width()),
        })
    }
}

impl FromStr for Version {
    type Err = ParseVersionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (family, version) = if let Some(size) = text.strip_prefix(['R', 'r']) {
            let version = size
                .split_once(['x', 'X', '×'])
                .and_then(|(height, width)| Self::rmqr(height.parse().ok()?, width.parse().ok()?));
            (Family::Rmqr, version)
        } else if let Some(number) = text.strip_prefix(['M', 'm']) {
            (Family::Micro, number.parse().ok().and_then(Self::micro))
        } else {
            (Family::Qr, text.parse().ok().and_then(Self::qr))
        };
        version.ok_or(ParseVersionError { family })
    }
}

/// The text names no [`Version`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", match .family {
    Family::Rmqr => "an rMQR size is RHxW, with a height of 7, 9, 11, 13, 15 or 17 and a width of \
        43, 59, 77, 99 or 139, or else R11x27 or R13x27",
    _ => "a version is 1 to 40, M1 to M4, or an rMQR size such as R7x43",
})]
pub struct ParseVersionError {
    family: Family,
}
