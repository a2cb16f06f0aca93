//! From syndromes to the wrong bytes: Berlekamp–Massey, root search and Forney.
//!
//! A byte's *degree* is its distance from the end of the block, and its *locator* is the evaluator's
//! point of that number. Polynomials here have their lowest term first, and live on the stack.

use super::evaluator::Evaluator;
use super::field::{self, Log, ORDER};

type Polynomial = [u8; ORDER + 1];

/// A set of degrees, in the order of insertion.
pub(super) struct Degrees {
    list: [u8; ORDER],
    len: usize,
    members: [u64; 4],
}

impl Degrees {
    pub(super) fn new() -> Self {
        Self {
            list: [0; ORDER],
            len: 0,
            members: [0; 4],
        }
    }

    /// Whether it was new.
    pub(super) fn insert(&mut self, degree: usize) -> bool {
        let (word, bit) = (&mut self.members[degree / 64], 1 << (degree % 64));
        let is_new = *word & bit == 0;
        if is_new {
            *word |= bit;
            self.list[self.len] = degree as u8;
            self.len += 1;
        }
        is_new
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        self.list[..self.len].iter().map(|&degree| degree.into())
    }
}

/// Calls `fix` with the degree and the error value of every erased or wrong byte, or returns `None`
/// without calling it. `faults` holds the erasures, no more than there are syndromes.
pub(super) fn solve(
    evaluator: &Evaluator,
    syndromes: &mut [u8],
    block_len: usize,
    faults: &mut Degrees,
    mut fix: impl FnMut(usize, u8),
) -> Option<()> {
    // Each factor cancels one erasure from all later syndromes, at the price of one syndrome.
    let erasures = faults.len();
    for degree in faults.iter() {
        field::mul_linear(syndromes, evaluator.point(degree));
    }
    let (mut locator, errors) = berlekamp_massey(&syndromes[erasures..])?;

    if errors > 0 {
        // Read backward, the locator polynomial has the locators themselves as its roots.
        let values = evaluator.values(&locator[..=errors], block_len);
        for degree in (0..block_len).filter(|&degree| values[degree] == 0) {
            faults.insert(degree).then_some(())?;
        }
        (faults.len() == erasures + errors).then_some(())?;
    }

    let count = faults.len();
    let mut magnitudes: Polynomial = [0; _];
    for (shift, &term) in locator[..=errors].iter().enumerate() {
        field::add_scaled(&mut magnitudes[shift..count], term, syndromes);
    }
    for (index, degree) in faults.iter().take(erasures).enumerate() {
        field::mul_linear(&mut locator[..errors + index + 2], evaluator.point(degree));
    }
    let (magnitudes, locator) = (
        Log::of_each(&magnitudes[..count]),
        Log::of_each(&locator[..=count]),
    );
    for degree in faults.iter() {
        fix(
            degree,
            forney(
                &magnitudes[..count],
                &locator[..=count],
                evaluator.point(degree),
            ),
        );
    }
    Some(())
}

/// The shortest recurrence that produces the syndromes, and its length, which is the number of
/// errors. `None` as soon as it is longer than the syndromes can determine.
fn berlekamp_massey(syndromes: &[u8]) -> Option<(Polynomial, usize)> {
    let logs = Log::of_each(syndromes);
    let mut locator: Polynomial = [0; _];
    locator[0] = 1;
    let mut len = 0;
    // The recurrence before the last lengthening, and when and by how much it failed.
    let (mut older, mut older_len, mut older_miss, mut shift) = (locator, 0, 1, 0);

    for step in 0..syndromes.len() {
        shift += 1;
        let terms = locator[..=len].iter().map(|&term| Log::of(term));
        let miss = field::dot(terms, logs[..=step].iter().rev().copied());
        if miss == 0 {
            continue;
        }
        let factor = field::div(miss, older_miss);
        if 2 * len > step {
            field::add_scaled(&mut locator[shift..], factor, &older[..=older_len]);
            continue;
        }
        let longer = step + 1 - len;
        if 2 * longer > syndromes.len() {
            return None;
        }
        let before = locator;
        field::add_scaled(&mut locator[shift..], factor, &older[..=older_len]);
        (older, older_len, older_miss, shift) = (before, len, miss, 0);
        len = longer;
    }
    Some((locator, len))
}

/// The error value X·Ω(X⁻¹) / Λ′(X⁻¹) at the locator X.
fn forney(magnitudes: &[Log], locator: &[Log], point: u8) -> u8 {
    let x = Log::of(point).inverse();
    let numerator = field::dot(magnitudes.iter().copied(), x.powers());
    // Since 1 + 1 = 0, the derivative keeps only the odd terms, and is a polynomial in x².
    let odd_terms = locator[1..].iter().step_by(2).copied();
    let derivative = field::dot(odd_terms, Log::of(x.times(x)).powers());
    field::div(numerator, x.times(Log::of(derivative)))
}
