//! Arithmetic in GF(2¹⁶), built on the GF(256) of QR codes.
//!
//! The word 256a + b stands for a·y + b, where y² = y + 0x20. The words below 256 multiply as they
//! do in a QR block.

use std::sync::LazyLock;

use crate::rs;

/// The number of nonzero words.
pub const ORDER: u32 = 0xFFFF;

/// The smallest word whose powers are all the nonzero ones.
const GENERATOR: u16 = 0x0104;

pub static FIELD: LazyLock<Field> = LazyLock::new(Field::new);

pub struct Field {
    /// Zero has the entry 0.
    logs: Box<[u16; 1 << 16]>,
    powers: Box<[u16; 1 << 16]>,
}

impl Field {
    fn new() -> Self {
        let table = || vec![0; 1 << 16].try_into().expect("it has that length");
        let mut field = Self {
            logs: table(),
            powers: table(),
        };
        let mut power = 1;
        for log in 0..=u16::MAX {
            field.powers[usize::from(log)] = power;
            field.logs[usize::from(power)] = log % u16::MAX;
            power = product(power, GENERATOR);
        }
        field
    }

    #[inline]
    pub fn log(&self, word: u16) -> u16 {
        self.logs[usize::from(word)]
    }

    #[inline]
    pub fn power(&self, log: u16) -> u16 {
        self.powers[usize::from(log)]
    }

    /// The word times the one that has this logarithm.
    #[inline]
    pub fn scale(&self, word: u16, log: u16) -> u16 {
        match word {
            0 => 0,
            _ => self.power(add_logs(self.log(word), log)),
        }
    }

    #[inline]
    pub fn mul(&self, a: u16, b: u16) -> u16 {
        match b {
            0 => 0,
            _ => self.scale(a, self.log(b)),
        }
    }

    /// `a / b`, for nonzero `b`.
    pub fn div(&self, a: u16, b: u16) -> u16 {
        self.scale(a, !self.log(b))
    }
}

/// The sum modulo [`ORDER`], where 0xFFFF may stand for 0. Then `!log` is the negative.
#[inline]
pub fn add_logs(a: u16, b: u16) -> u16 {
    let (sum, carry) = a.overflowing_add(b);
    sum + u16::from(carry)
}

/// By the definition.
pub fn product(p: u16, q: u16) -> u16 {
    let ([a, b], [c, d]) = (p.to_be_bytes(), q.to_be_bytes());
    let squares = rs::mul(a, c);
    u16::from_be_bytes([
        squares ^ rs::mul(a, d) ^ rs::mul(b, c),
        rs::mul(squares, 0x20) ^ rs::mul(b, d),
    ])
}
