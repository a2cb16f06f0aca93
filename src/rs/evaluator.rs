//! A polynomial's values at β⁰, β¹, β², … many at a time. β is α to the power of the root step.

use alloc::boxed::Box;
use core::array;

use super::field;

/// The values at 32 successive points: two 128-bit vectors, which every common processor has.
type Group = [u64; 4];
const GROUP_POINTS: usize = size_of::<Group>();
const GROUPS: usize = 256 / GROUP_POINTS;

/// Gives both the syndromes and the search for the locator's roots.
#[derive(Clone)]
pub(super) struct Evaluator {
    /// For each group of points, the values of x⁰, x¹, x², …
    monomials: [Box<[Group]>; GROUPS],
    step: usize,
}

impl Evaluator {
    pub(super) fn new(max_terms: usize, step: usize) -> Self {
        let values = |group: usize, degree: usize| {
            array::from_fn(|word| {
                let first = group * GROUP_POINTS + word * size_of::<u64>();
                let value = |byte| field::power(step * degree * (first + byte));
                u64::from_le_bytes(array::from_fn(value))
            })
        };
        Self {
            monomials: array::from_fn(|group| {
                (0..max_terms).map(|degree| values(group, degree)).collect()
            }),
            step,
        }
    }

    /// β to this power.
    #[inline]
    pub(super) fn point(&self, exponent: usize) -> u8 {
        field::power(self.step * exponent)
    }

    /// The values at no fewer than the first `points` powers of β.
    pub(super) fn values(&self, highest_first: &[u8], points: usize) -> [u8; 256] {
        let mut values = [0; 256];
        let groups = values.chunks_exact_mut(GROUP_POINTS).zip(&self.monomials);
        for (out, monomials) in groups.take(points.div_ceil(GROUP_POINTS)) {
            let sum = weighted_sum(
                highest_first
                    .iter()
                    .rev()
                    .copied()
                    .zip(&monomials[..highest_first.len()]),
            );
            for (out, word) in out.chunks_exact_mut(size_of::<u64>()).zip(sum) {
                out.copy_from_slice(&word.to_le_bytes());
            }
        }
        values
    }
}

/// The sum of weight × group, without multiplying any term.
///
/// Each group is added to one bucket for its weight's low nibble and one for its high nibble. The
/// buckets are then weighted all together, a bit at a time under Horner's rule.
fn weighted_sum<'a>(terms: impl Iterator<Item = (u8, &'a Group)>) -> Group {
    let (mut high, mut low) = ([[0; 4]; 16], [[0; 4]; 16]);
    for (weight, group) in terms {
        add(&mut high[usize::from(weight >> 4)], group);
        add(&mut low[usize::from(weight & 15)], group);
    }
    let mut sum = [0; 4];
    for buckets in [&mut high, &mut low] {
        for bit in [8, 4, 2, 1] {
            sum.iter_mut()
                .for_each(|word| *word = field::each_times_alpha(*word));
            // Buckets with this bit set are owed it now, and their lower bits later.
            let (without, with) = buckets.split_at_mut(bit);
            for (without, with) in without.iter_mut().zip(with) {
                add(&mut sum, with);
                add(without, with);
            }
        }
    }
    sum
}

#[inline]
fn add(sum: &mut Group, term: &Group) {
    *sum = [
        sum[0] ^ term[0],
        sum[1] ^ term[1],
        sum[2] ^ term[2],
        sum[3] ^ term[3],
    ];
}
