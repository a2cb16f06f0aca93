//! The numbers in an array, and which of them stand for black and white.

use pyo3::buffer::{ElementType, PyUntypedBuffer};

/// How one number is stored.
#[derive(Clone, Copy)]
pub struct Sample {
    kind: ElementType,
    size: usize,
    big_endian: bool,
}

impl Sample {
    /// `None` unless the buffer holds real numbers, directly and not behind pointers.
    pub fn of(buffer: &PyUntypedBuffer) -> Option<Self> {
        let (kind, size) = (
            ElementType::from_format(buffer.format()),
            buffer.item_size(),
        );
        let big_endian = match buffer.format().to_bytes().first() {
            Some(b'>' | b'!') => true,
            Some(b'<') => false,
            _ => cfg!(target_endian = "big"),
        };
        let is_number = kind != ElementType::Unknown && (1..=8).contains(&size);
        (is_number && buffer.suboffsets().is_none()).then_some(Self {
            kind,
            size,
            big_endian,
        })
    }

    pub fn size(self) -> usize {
        self.size
    }

    pub fn is_byte(self) -> bool {
        self.kind == ElementType::UnsignedInteger { bytes: 1 }
    }

    pub fn value(self, bytes: &[u8]) -> f64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, push)
        } else {
            bytes.iter().rfold(0, push)
        };
        let unused = 64 - 8 * self.size;
        match self.kind {
            ElementType::Float { bytes: 2 } => half::f16::from_bits(bits as u16).into(),
            ElementType::Float { bytes: 4 } => f32::from_bits(bits as u32).into(),
            ElementType::Float { .. } => f64::from_bits(bits),
            ElementType::SignedInteger { .. } => ((bits << unused) as i64 >> unused) as f64,
            // Pillow's arrays have 255 for true.
            ElementType::Bool => f64::from(bits != 0),
            _ => bits as f64,
        }
    }
}

/// The values of black and white.
#[derive(Clone, Copy)]
pub struct Range {
    black: f64,
    white: f64,
}

impl Range {
    /// The first of the usual ranges that holds the finite values, unless they are lost in it.
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let finite = values.filter(|value| value.is_finite());
        let (low, high) = finite.fold((f64::MAX, f64::MIN), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        let suits = |&white: &f64| {
            let is_lost = low < high && high - low < white / 256.0;
            low >= 0.0 && high <= white && !is_lost
        };
        let usual = [1.0, 255.0, 65535.0].into_iter().find(suits);
        let (black, white) = usual.map_or((low, high), |white| (0.0, white));
        Self { black, white }
    }

    /// What is not a number is black.
    pub fn deepen(self, value: f64) -> u16 {
        ((value - self.black) / (self.white - self.black) * 65535.0 + 0.5) as u16
    }
}
