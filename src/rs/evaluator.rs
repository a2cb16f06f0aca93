//! A polynomial's values at α⁰, α¹, α², … many at a time.

use alloc::boxed::Box;
use core::array;

use super::field;

/// Points evaluated together: two 128-bit vectors, which every common processor has.
const LANES: usize = 32;

/// Values at each of α⁰ to α²⁵⁵.
pub(super) type Values = [u8; 256];

/// Gives both the syndromes and the search for the locator's roots.
#[derive(Clone)]
pub(super) struct Evaluator {
    /// Row `j` holds the values of xʲ.
    monomials: Box<[Values]>,
}

impl Evaluator {
    pub(super) fn new(max_terms: usize) -> Self {
        let monomials = (0..max_terms)
            .map(|degree| array::from_fn(|point| field::power(degree * point)))
            .collect();
        Self { monomials }
    }

    /// The values at no fewer than the first `points` powers of α.
    ///
    /// A coefficient is a sum of powers of α, one for each set bit. So the rows are summed bit by
    /// bit under Horner's rule, which takes only AND, XOR and doubling, and vectorises anywhere.
    pub(super) fn values(&self, highest_first: &[u8], points: usize) -> Values {
        debug_assert!(highest_first.len() <= self.monomials.len());
        let mut values = [0; 256];
        let (groups, _) = values.as_chunks_mut::<LANES>();
        for (group, out) in groups.iter_mut().enumerate().take(points.div_ceil(LANES)) {
            let mut sum = [0; LANES];
            for bit in (0..u8::BITS).rev() {
                sum = sum.map(field::times_alpha);
                for (&coefficient, monomial) in highest_first.iter().rev().zip(&self.monomials) {
                    let chosen = (coefficient >> bit & 1).wrapping_neg();
                    for (sum, value) in sum.iter_mut().zip(&monomial[group * LANES..][..LANES]) {
                        *sum ^= value & chosen;
                    }
                }
            }
            *out = sum;
        }
        values
    }
}
