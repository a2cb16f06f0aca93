//! The discrete Fourier transform of a small square, as two matrix products.
//!
//! At these sizes that is as quick as an FFT, and it takes any multiple of eight.

use std::f32::consts::TAU;
use std::sync::OnceLock;

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use glam::Vec2;

/// Sides are multiples of this, up to [`MAX_SIDE`].
pub(super) const GRAIN: usize = 8;
pub(super) const MAX_SIDE: usize = 112;

/// The half of a real square's spectrum that the other half mirrors: `side / 2 + 1` rows of `side`.
#[derive(Clone, Debug, Default)]
pub(super) struct Spectrum {
    pub re: Vec<f32>,
    pub im: Vec<f32>,
}

impl Spectrum {
    /// Each value as a complex number, changed by a function of its position.
    #[inline(always)]
    pub(super) fn map(&self, change: impl Fn(usize, Vec2) -> Vec2) -> Self {
        let mut changed = self.clone();
        for (at, (re, im)) in changed.re.iter_mut().zip(&mut changed.im).enumerate() {
            (*re, *im) = change(at, Vec2::new(*re, *im)).into();
        }
        changed
    }

    #[inline(always)]
    pub(super) fn at(&self, at: usize) -> Vec2 {
        Vec2::new(self.re[at], self.im[at])
    }

    pub(super) fn power(&self) -> Vec<f32> {
        self.re
            .iter()
            .zip(&self.im)
            .map(|(re, im)| re * re + im * im)
            .collect()
    }
}

#[inline(always)]
pub(super) fn conjugate(number: Vec2) -> Vec2 {
    Vec2::new(number.x, -number.y)
}

pub(super) struct Fourier {
    pub side: usize,
    /// Of 2πjk / side, for all `j` and `k`.
    cosines: Vec<f32>,
    sines: Vec<f32>,
    /// For each value of a spectrum: its frequency in cycles a sample, and its share of the whole
    /// spectrum, its mirror image included.
    pub frequencies: Vec<Vec2>,
    pub shares: Vec<f32>,
}

impl Fourier {
    pub(super) fn of(side: usize) -> &'static Self {
        static ALL: [OnceLock<Fourier>; MAX_SIDE / GRAIN] =
            [const { OnceLock::new() }; MAX_SIDE / GRAIN];
        ALL[side / GRAIN - 1].get_or_init(|| {
            let angles = (0..side * side)
                .map(|at| TAU * (at / side * (at % side) % side) as f32 / side as f32);
            let half = 0..side * (side / 2 + 1);
            let frequency = |index: usize| ((index + side / 2) % side) as f32 / side as f32 - 0.5;
            let copies = |row: usize| {
                if row.is_multiple_of(side / 2) {
                    1.0
                } else {
                    2.0
                }
            };
            Self {
                side,
                cosines: angles.clone().map(f32::cos).collect(),
                sines: angles.map(f32::sin).collect(),
                frequencies: half
                    .clone()
                    .map(|at| Vec2::new(frequency(at % side), frequency(at / side)))
                    .collect(),
                shares: half
                    .map(|at| copies(at / side) / (side * side) as f32)
                    .collect(),
            }
        })
    }

    pub(super) fn forward(&self, square: &[f32]) -> Spectrum {
        let half = self.shares.len();
        let [re, im] = [&self.cosines, &self.sines]
            .map(|table| self.product(&table[..half], square, self.side));
        self.along_rows(&re, &im, [1.0, -1.0, -1.0, -1.0])
    }

    /// The spectrum of a small square of taps, whose middle one is at the origin.
    pub(super) fn of_taps(&self, taps: &[f32], reach: usize) -> Spectrum {
        let (side, count) = (self.side, 2 * reach + 1);
        let index = |tap: usize| (tap + side - reach) % side;
        let tables = [&self.cosines, &self.sines];
        let rows = tables.map(|table| {
            (0..count)
                .flat_map(|tap| &table[index(tap) * side..][..side])
                .copied()
                .collect::<Vec<_>>()
        });
        let columns = tables.map(|table| {
            (0..=side / 2)
                .flat_map(|k| (0..count).map(move |tap| table[k * side + index(tap)]))
                .collect::<Vec<_>>()
        });
        let [re, im] = rows.map(|rows| self.product(taps, &rows, count));
        let product = |left: usize, right: &[f32]| self.product(&columns[left], right, count);
        Spectrum {
            re: combine(product(0, &re), 1.0, &product(1, &im), -1.0),
            im: combine(product(0, &im), -1.0, &product(1, &re), -1.0),
        }
    }

    pub(super) fn inverse(&self, spectrum: &Spectrum) -> Vec<f32> {
        let shared = spectrum.map(|at, value| value * self.shares[at]);
        let Spectrum { re, im } = self.along_rows(&shared.re, &shared.im, [1.0, -1.0, 1.0, 1.0]);
        let rows = self.side / 2 + 1;
        let [re, im] = [(&self.cosines, re), (&self.sines, im)].map(|(table, part)| {
            let columns: Vec<f32> = table
                .chunks_exact(self.side)
                .flat_map(|row| &row[..rows])
                .copied()
                .collect();
            self.product(&columns, &part, rows)
        });
        combine(re, 1.0, &im, -1.0)
    }

    /// `a·cos` and `b·sin` make the real part, and `a·sin` and `b·cos` the imaginary, with these signs.
    fn along_rows(&self, a: &[f32], b: &[f32], signs: [f32; 4]) -> Spectrum {
        let product = |rows, table| self.product(rows, table, self.side);
        Spectrum {
            re: combine(
                product(a, &self.cosines),
                signs[0],
                &product(b, &self.sines),
                signs[1],
            ),
            im: combine(
                product(a, &self.sines),
                signs[2],
                &product(b, &self.cosines),
                signs[3],
            ),
        }
    }

    /// Of a matrix with `inner` columns and at least six rows, and one with `side` columns.
    fn product(&self, left: &[f32], right: &[f32], inner: usize) -> Vec<f32> {
        const ROWS: usize = 6;
        let (side, count) = (self.side, left.len() / inner);
        let mut product = vec![0.0; count * side];
        dispatch!(Level::new(), simd => {
            // The last block may overlap the one before it.
            for first in (0..count).step_by(ROWS).map(|first| first.min(count - ROWS)) {
                let rows = &left[first * inner..][..ROWS * inner];
                for column in (0..side).step_by(2 * GRAIN).map(|column| column.min(side - 2 * GRAIN)) {
                    let mut sums = [f32x16::splat(simd, 0.0); ROWS];
                    for at in 0..inner {
                        let terms = f32x16::from_slice(simd, &right[at * side + column..][..2 * GRAIN]);
                        for row in 0..ROWS {
                            sums[row] += terms * rows[row * inner + at];
                        }
                    }
                    for row in 0..ROWS {
                        sums[row].store_slice(&mut product[(first + row) * side + column..][..2 * GRAIN]);
                    }
                }
            }
        });
        product
    }
}

fn combine(mut first: Vec<f32>, a: f32, second: &[f32], b: f32) -> Vec<f32> {
    first
        .iter_mut()
        .zip(second)
        .for_each(|(first, second)| *first = a * *first + b * second);
    first
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_of_spectra_is_a_convolution() {
        let (fourier, rng) = (Fourier::of(16), &mut fastrand::Rng::with_seed(1));
        let square: Vec<f32> = (0..256).map(|_| rng.f32()).collect();
        let taps: Vec<f32> = (0..49).map(|_| rng.f32()).collect();
        let kernel = fourier.of_taps(&taps, 3);
        let blurred = fourier.inverse(
            &fourier
                .forward(&square)
                .map(|at, value| value.rotate(kernel.at(at))),
        );
        for (at, value) in blurred.into_iter().enumerate() {
            let terms = taps.iter().enumerate().map(|(tap, weight)| {
                weight * square[(at / 16 + 19 - tap / 7) % 16 * 16 + (at % 16 + 19 - tap % 7) % 16]
            });
            assert!((value - terms.sum::<f32>()).abs() < 1e-3);
        }
    }
}
