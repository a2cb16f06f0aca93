//! Packs fields and characters into bytes, most significant bit first.

use alloc::vec::Vec;

use super::kanji;
use crate::payload::grammar::{ALPHANUMERIC, GROUP_SEPARATOR, Mode};

/// The value of each alphanumeric character, by its byte.
const ALPHANUMERIC_VALUES: [u8; 256] = {
    let mut values = [0; 256];
    let mut value = 0;
    while value < ALPHANUMERIC.len() {
        values[ALPHANUMERIC[value] as usize] = value as u8;
        value += 1;
    }
    values
};

/// A growing bit stream. It collects bits in a register, since it is on the encoder's hot path.
pub(in crate::payload) struct Packer {
    bytes: Vec<u8>,
    /// The low `pending_bits` bits, fewer than 32, are still to be written.
    pending: u64,
    pending_bits: usize,
}

impl Packer {
    pub fn with_capacity(bits: usize) -> Self {
        Self {
            bytes: Vec::with_capacity(bits.div_ceil(8)),
            pending: 0,
            pending_bits: 0,
        }
    }

    /// Appends `value` as `width` bits, at most 32.
    pub fn push(&mut self, value: u32, width: usize) {
        debug_assert!(u64::from(value) >> width == 0);
        self.pending = self.pending << width | u64::from(value);
        self.pending_bits += width;
        if self.pending_bits >= 32 {
            self.pending_bits -= 32;
            let word = (self.pending >> self.pending_bits) as u32;
            self.bytes.extend_from_slice(&word.to_be_bytes());
        }
    }

    /// Appends `data`, all of which `mode` can hold.
    pub fn push_characters(&mut self, mode: Mode, data: &[u8], gs1: bool) {
        match mode {
            Mode::Numeric => {
                for digits in data.chunks(3) {
                    let value = digits
                        .iter()
                        .fold(0, |n, digit| n * 10 + u32::from(digit - b'0'));
                    self.push(value, mode.data_bits(digits.len()));
                }
            }
            Mode::Alphanumeric if gs1 => self.push_alphanumeric(&escape_gs1(data)),
            Mode::Alphanumeric => self.push_alphanumeric(data),
            Mode::Byte => {
                let (words, rest) = data.as_chunks();
                words
                    .iter()
                    .for_each(|&word| self.push(u32::from_be_bytes(word), 32));
                rest.iter().for_each(|&byte| self.push(byte.into(), 8));
            }
            Mode::Kanji | Mode::Hanzi => {
                for &[lead, trail] in data.as_chunks().0 {
                    let value = kanji::value(lead, trail).expect("the segment holds only Kanji");
                    self.push(value, 13);
                }
            }
        }
    }

    fn push_alphanumeric(&mut self, data: &[u8]) {
        let value = |byte: u8| u32::from(ALPHANUMERIC_VALUES[usize::from(byte)]);
        let (pairs, rest) = data.as_chunks();
        pairs
            .iter()
            .for_each(|&[first, second]| self.push(value(first) * 45 + value(second), 11));
        rest.iter().for_each(|&last| self.push(value(last), 6));
    }

    /// The stream, filled with zeros to a whole byte.
    pub fn into_bytes(mut self) -> Vec<u8> {
        let last = ((self.pending << (32 - self.pending_bits)) as u32).to_be_bytes();
        self.bytes
            .extend_from_slice(&last[..self.pending_bits.div_ceil(8)]);
        self.bytes
    }
}

/// Under FNC1, `%` stands for the separator and `%%` for itself.
fn escape_gs1(data: &[u8]) -> Vec<u8> {
    let spellings = data.iter().flat_map(|byte| match *byte {
        GROUP_SEPARATOR => b"%".as_slice(),
        b'%' => b"%%",
        _ => core::slice::from_ref(byte),
    });
    spellings.copied().collect()
}
