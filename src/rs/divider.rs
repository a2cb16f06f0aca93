//! Division by the generator polynomial, one wide table row for each byte.

use alloc::{boxed::Box, vec};
use core::array;

use super::convention::{Basis, Roots};
use super::field;

/// The widths, in words, for which the loop is compiled, so that the remainder stays in registers.
const WIDTHS: [usize; 5] = [1, 2, 4, 9, 32];
const WORD_BYTES: usize = size_of::<u64>();

/// Divides by the generator, which has a root for each parity byte. Only XOR touches the bytes, so
/// they stay in their convention's basis.
#[derive(Clone)]
pub(super) struct Divider {
    width: usize,
    /// The generator, without its leading 1, times each byte. The highest term is the lowest byte.
    rows: Box<[u64]>,
}

impl Divider {
    pub(super) fn new(parity: usize, roots: Roots, basis: &Basis) -> Self {
        let width = WIDTHS
            .into_iter()
            .find(|width| width * WORD_BYTES >= parity)
            .expect("the widest row holds any block");
        // Highest term first, x + α^i has the coefficients that 1 + α^i·x has lowest first.
        let mut generator = vec![0; 1 + width * WORD_BYTES];
        generator[0] = 1;
        for root in 0..parity {
            field::mul_linear(&mut generator[..root + 2], roots.nth(root));
        }
        let (terms, _) = generator[1..].as_chunks::<WORD_BYTES>();
        let rows = (0..=u8::MAX)
            .flat_map(|factor| {
                let times = move |term| basis.outward(field::mul(term, basis.inward(factor)));
                terms
                    .iter()
                    .map(move |word| u64::from_le_bytes(word.map(times)))
            })
            .collect();
        Self { width, rows }
    }

    /// Writes the parity of `data`: the remainder of data·xʳ, highest term first.
    pub(super) fn remainder(&self, data: &[u8], out: &mut [u8]) {
        match self.width {
            1 => self.divide::<1>(data, out),
            2 => self.divide::<2>(data, out),
            4 => self.divide::<4>(data, out),
            9 => self.divide::<9>(data, out),
            _ => self.divide::<32>(data, out),
        }
    }

    fn divide<const WIDTH: usize>(&self, data: &[u8], out: &mut [u8]) {
        let rows = &self.rows.as_chunks::<WIDTH>().0[..256];
        let mut remainder = [0u64; WIDTH];
        for &byte in data {
            let row = &rows[usize::from(byte ^ remainder[0] as u8)];
            remainder = array::from_fn(|word| {
                let carry = remainder.get(word + 1).map_or(0, |next| next << 56);
                (remainder[word] >> 8 | carry) ^ row[word]
            });
        }
        out.copy_from_slice(&remainder.map(u64::to_le_bytes).as_flattened()[..out.len()]);
    }
}
