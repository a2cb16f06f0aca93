//! The patterns that are XORed over the data so that it looks random.

use core::{fmt, ops::Range};

use super::Family;

/// A mask's number: 0 to 7 in QR and Model 1, 0 to 3 in Micro QR. rMQR always has QR's mask 4.
///
/// ```
/// use qrmend::Mask;
///
/// assert_eq!(Mask::new(5).map(Mask::index), Some(5));
/// assert_eq!(Mask::new(8), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mask(u8);

/// Micro QR's four masks, by their numbers in QR.
const MICRO_PATTERNS: [u8; 4] = [1, 4, 6, 7];

impl Mask {
    /// The mask with this number, if it is 0 to 7.
    pub const fn new(index: u8) -> Option<Self> {
        if index < 8 { Some(Self(index)) } else { None }
    }

    /// The mask's number.
    pub const fn index(self) -> u8 {
        self.0
    }

    /// Every mask that a family has.
    pub(crate) fn all(family: Family) -> impl Iterator<Item = Self> + Clone {
        let indices: Range<u8> = match family {
            Family::Qr | Family::Model1 => 0..8,
            Family::Micro => 0..4,
            Family::Rmqr => 4..5,
        };
        indices.map(Self)
    }

    #[inline]
    pub(super) fn flips(self, family: Family, x: usize, y: usize) -> bool {
        let pattern = match family {
            Family::Micro => MICRO_PATTERNS[usize::from(self.0) % MICRO_PATTERNS.len()],
            _ => self.0,
        };
        let residue = match pattern {
            0 => (x + y) % 2,
            1 => y % 2,
            2 => x % 3,
            3 => (x + y) % 3,
            4 => (x / 3 + y / 2) % 2,
            5 => x * y % 6,
            6 => (x * y + x * y % 3) % 2,
            _ => (x + y + x * y % 3) % 2,
        };
        residue == 0
    }
}

impl fmt::Display for Mask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
