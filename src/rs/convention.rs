//! Which of the many Reed–Solomon codes over bytes is meant.
//!
//! All fields of 256 elements are one field under other names. So a convention only renames the
//! bytes and picks other roots, and the arithmetic stays that of QR codes.

use alloc::boxed::Box;
use core::array;

use super::Error;
use super::field::{self, ORDER};

/// CCSDS 131.0-B sends each byte in the basis that is dual to the powers of x¹¹⁷.
const DUAL_BASIS_EXPONENT: usize = 117;

/// The field and the generator's roots, which must match for two codecs to give the same bytes.
///
/// ```
/// use qrmend::rs::{Codec, Convention};
///
/// // "123456" in a Data Matrix symbol.
/// let mut parity = [0; 5];
/// Codec::with_convention(5, Convention::DATA_MATRIX)?.encode(&[142, 164, 186], &mut parity)?;
/// assert_eq!(parity, [114, 25, 5, 88, 102]);
/// assert_eq!(Convention::new(0x12D, 1, 1)?, Convention::DATA_MATRIX);
/// # Ok::<(), qrmend::rs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Convention {
    polynomial: u16,
    /// `None` if the roots lie evenly about the 128th, whatever their number.
    first_root: Option<u8>,
    root_step: u8,
    is_dual_basis: bool,
}

/// The roots of a generator in the field of QR codes: α to the power `step`·(`first` + i).
#[derive(Clone, Copy)]
pub(super) struct Roots {
    pub first: usize,
    pub step: usize,
}

/// What a convention's bytes are called in the field of QR codes, and back. Both respect XOR.
#[derive(Clone)]
pub(super) struct Basis {
    inward: [u8; 256],
    outward: [u8; 256],
}

/// The solver works in the field of QR codes, with a first root of 1. A block of another convention
/// is such a block once each byte is renamed, and multiplied by the first root to its degree.
#[derive(Clone)]
pub(super) struct Translation {
    basis: Basis,
    first_root_log: usize,
}

impl Convention {
    /// QR codes: polynomial 0x11D, first root 0, step 1.
    pub const QR: Self = Self::plain(0x11D, 0, 1);

    /// DVB, whose blocks have 188 bytes of data and 16 of parity. It is the same as [`Self::QR`].
    pub const DVB: Self = Self::QR;

    /// Data Matrix (ECC 200): polynomial 0x12D, first root 1, step 1.
    pub const DATA_MATRIX: Self = Self::plain(0x12D, 1, 1);

    /// CCSDS telemetry as it is sent, in the dual basis: polynomial 0x187 and step 11. The first
    /// root is 112 with 32 parity bytes, and 120 with 16.
    pub const CCSDS: Self = Self {
        is_dual_basis: true,
        ..Self::CCSDS_CONVENTIONAL
    };

    /// [`Self::CCSDS`] without the dual basis.
    pub const CCSDS_CONVENTIONAL: Self = Self {
        first_root: None,
        ..Self::plain(0x187, 0, 11)
    };

    /// The field is that of `polynomial`, written with its x⁸, such as 0x11D. The generator's roots
    /// are x to the powers `root_step`·(`first_root` + i). libfec calls these `gfpoly`, `fcr` and
    /// `prim`.
    ///
    /// # Errors
    ///
    /// Unless the polynomial is primitive and of degree 8, and the step has no factor 3, 5 or 17.
    pub fn new(polynomial: u16, first_root: u8, root_step: u8) -> Result<Self, Error> {
        if log_of_x(polynomial).is_none() {
            Err(Error::Polynomial { polynomial })
        } else if !is_primitive(root_step.into()) {
            Err(Error::RootStep { step: root_step })
        } else {
            Ok(Self::plain(polynomial, first_root, root_step))
        }
    }

    const fn plain(polynomial: u16, first_root: u8, root_step: u8) -> Self {
        Self {
            polynomial,
            first_root: Some(first_root),
            root_step,
            is_dual_basis: false,
        }
    }

    pub(super) fn resolve(self, parity: usize) -> (Roots, Basis) {
        let x = log_of_x(self.polynomial).expect("a convention's polynomial is primitive");
        let roots = Roots {
            first: self.first_root.map_or(128 - parity / 2, usize::from),
            step: x * usize::from(self.root_step) % ORDER,
        };
        let basis = if self.is_dual_basis {
            let outward = array::from_fn(|element| dual(element as u8, x * DUAL_BASIS_EXPONENT));
            let inward = inverse(&outward);
            Basis { inward, outward }
        } else {
            let inward = array::from_fn(|byte| value_at(byte as u16, x));
            let outward = inverse(&inward);
            Basis { inward, outward }
        };
        (roots, basis)
    }
}

impl Roots {
    pub fn nth(self, index: usize) -> u8 {
        field::power(self.step * (self.first + index))
    }
}

impl Basis {
    #[inline]
    pub fn inward(&self, byte: u8) -> u8 {
        self.inward[usize::from(byte)]
    }

    #[inline]
    pub fn outward(&self, element: u8) -> u8 {
        self.outward[usize::from(element)]
    }
}

impl Translation {
    pub fn new(roots: Roots, basis: Basis) -> Box<Self> {
        Box::new(Self {
            basis,
            first_root_log: roots.step * roots.first,
        })
    }

    pub fn inward(&self, highest_first: &mut [u8]) {
        for (degree, byte) in highest_first.iter_mut().rev().enumerate() {
            *byte = field::mul(self.basis.inward(*byte), self.weight(degree));
        }
    }

    pub fn outward(&self, degree: usize, element: u8) -> u8 {
        self.basis.outward(field::div(element, self.weight(degree)))
    }

    fn weight(&self, degree: usize) -> u8 {
        field::power(self.first_root_log * degree)
    }
}

/// The logarithm of an element that behaves as x does modulo this polynomial, if that is primitive.
fn log_of_x(polynomial: u16) -> Option<usize> {
    let mut logs = (1..ORDER).filter(|&log| polynomial >> 8 == 1 && is_primitive(log));
    logs.find(|&log| value_at(polynomial, log) == 0)
}

/// Whether the powers of the element with this logarithm are all the nonzero ones.
fn is_primitive(log: usize) -> bool {
    [3, 5, 17].iter().all(|&factor| !log.is_multiple_of(factor))
}

/// The value at α to the power `log` of the polynomial whose coefficients are these bits.
fn value_at(bits: u16, log: usize) -> u8 {
    let degrees = (0..=8).filter(|degree| bits >> degree & 1 == 1);
    degrees.fold(0, |sum, degree| sum ^ field::power(log * degree))
}

/// The traces of the element times each power of α to the power `log`, the first highest.
fn dual(element: u8, log: usize) -> u8 {
    let trace = |element| (0..8).fold(0, |sum, _| field::mul(sum, sum) ^ element);
    (0..8).fold(0, |bits, degree| {
        bits << 1 | trace(field::mul(element, field::power(log * degree)))
    })
}

fn inverse(table: &[u8; 256]) -> [u8; 256] {
    let mut inverse = [0; 256];
    for byte in 0..=u8::MAX {
        inverse[usize::from(table[usize::from(byte)])] = byte;
    }
    inverse
}
