//! Fills in a polynomial's missing values in time n·log n, by the additive Fourier transform of Lin,
//! Chung and Han.
//!
//! The first 2ʲ words are closed under addition, so the polynomial sⱼ that has them as its roots is
//! linear. Scaled so that sⱼ(2ʲ) = 1, the products of the sⱼ are a basis in which evaluating splits
//! in halves.

use super::field::{FIELD, Field, ORDER, add_logs};

/// The first so many words, a power of two, as points.
pub struct Domain {
    /// At the middle of each run of 2ʲ⁺¹ points, sⱼ at its start.
    twiddles: Vec<u16>,
    /// The derivative of each sⱼ, which is constant.
    slopes: Vec<u16>,
    /// The Walsh transform of the points' logarithms.
    spectrum: Vec<u16>,
}

/// Which points are known, with what depends on that alone.
pub struct Pattern {
    pub known: Vec<bool>,
    /// At each point x, the logarithm of ∏(x − e) over the other points e that are not known.
    pub weights: Vec<u16>,
}

impl Domain {
    /// The smallest with at least so many points.
    pub fn new(points: usize) -> Self {
        let (field, len) = (&*FIELD, points.next_power_of_two());
        let (mut twiddles, mut slopes) = (vec![0; len], Vec::new());
        // sⱼ at every point, unscaled, and its derivative.
        let (mut values, mut slope) = (Vec::from_iter((0..len).map(|x| x as u16)), 1);
        for half in halves(len) {
            let scale = values[half];
            for start in (0..len).step_by(2 * half) {
                twiddles[start + half] = field.div(values[start], scale);
            }
            slopes.push(field.div(slope, scale));
            slope = field.mul(slope, scale);
            for value in &mut values {
                *value = field.mul(*value, *value ^ scale);
            }
        }
        let mut spectrum = Vec::from_iter((0..len).map(|x| field.log(x as u16)));
        walsh(&mut spectrum);
        Self {
            twiddles,
            slopes,
            spectrum,
        }
    }

    pub fn len(&self) -> usize {
        self.twiddles.len()
    }

    /// Subtraction is XOR, so the sums of logarithms are a convolution for the Walsh transform.
    pub fn pattern(&self, known: Vec<bool>) -> Pattern {
        let mut weights = Vec::from_iter(known.iter().map(|&known| u16::from(!known)));
        walsh(&mut weights);
        let inverse_len = (1 << 16) / self.len() as u64;
        for (weight, &log) in weights.iter_mut().zip(&self.spectrum) {
            *weight = (u64::from(*weight) * u64::from(log) * inverse_len % u64::from(ORDER)) as u16;
        }
        walsh(&mut weights);
        Pattern { known, weights }
    }

    /// Gives the unknown points the values of the lowest polynomial f through the known ones.
    ///
    /// With Λ zero at the unknown points, f·Λ is known everywhere, and there (f·Λ)′ = f·Λ′.
    pub fn fill(&self, pattern: &Pattern, values: &mut [u16]) {
        let field = &*FIELD;
        let points = || pattern.known.iter().zip(&pattern.weights);
        let weighted = points().zip(&*values).map(|point| match point {
            ((true, &weight), &value) => field.scale(value, weight),
            _ => 0,
        });
        let mut terms = Vec::from_iter(weighted);
        self.interpolate(field, &mut terms);
        self.differentiate(field, &mut terms);
        self.evaluate(field, &mut terms);
        for (((&known, &weight), value), slope) in points().zip(values).zip(terms) {
            if !known {
                *value = field.scale(slope, !weight);
            }
        }
    }

    fn evaluate(&self, field: &Field, terms: &mut [u16]) {
        for half in halves(terms.len()).rev() {
            for (low, high, twiddle) in self.runs(terms, half) {
                add_scaled(field, low, high, twiddle);
                add(high, low);
            }
        }
    }

    fn interpolate(&self, field: &Field, values: &mut [u16]) {
        for half in halves(values.len()) {
            for (low, high, twiddle) in self.runs(values, half) {
                add(high, low);
                add_scaled(field, low, high, twiddle);
            }
        }
    }

    /// By the product rule, each term passes to those that lack one of its factors.
    fn differentiate(&self, field: &Field, terms: &mut Vec<u16>) {
        let mut sum = vec![0; terms.len()];
        for (half, &slope) in halves(terms.len()).zip(&self.slopes) {
            for (sum, terms) in sum.chunks_mut(2 * half).zip(terms.chunks(2 * half)) {
                add_scaled(field, sum, &terms[half..], slope);
            }
        }
        *terms = sum;
    }

    fn runs<'a>(
        &'a self,
        words: &'a mut [u16],
        half: usize,
    ) -> impl Iterator<Item = (&'a mut [u16], &'a mut [u16], u16)> {
        let twiddles = self.twiddles[half..].iter().step_by(2 * half);
        let runs = words.chunks_mut(2 * half).zip(twiddles);
        runs.map(move |(run, &twiddle)| {
            let (low, high) = run.split_at_mut(half);
            (low, high, twiddle)
        })
    }
}

/// 1, 2, 4, … up to half of `len`.
fn halves(len: usize) -> impl DoubleEndedIterator<Item = usize> {
    (0..len.ilog2()).map(|layer| 1 << layer)
}

fn add(sum: &mut [u16], terms: &[u16]) {
    sum.iter_mut()
        .zip(terms)
        .for_each(|(sum, term)| *sum ^= term);
}

pub fn add_scaled(field: &Field, sum: &mut [u16], terms: &[u16], factor: u16) {
    if factor != 0 {
        let log = field.log(factor);
        for (sum, &term) in sum.iter_mut().zip(terms) {
            *sum ^= field.scale(term, log);
        }
    }
}

/// The Walsh–Hadamard transform of logarithms.
fn walsh(logs: &mut [u16]) {
    for half in halves(logs.len()) {
        for run in logs.chunks_mut(2 * half) {
            let (low, high) = run.split_at_mut(half);
            for (low, high) in low.iter_mut().zip(high) {
                (*low, *high) = (add_logs(*low, *high), add_logs(*low, !*high));
            }
        }
    }
}
