//! Small weighted least-squares problems.

use nalgebra::{SMatrix, SVector};

/// The normal equations for `N` unknowns.
#[derive(Clone)]
pub(super) struct LeastSquares<const N: usize> {
    products: [[f32; N]; N],
    targets: [f32; N],
}

impl<const N: usize> LeastSquares<N> {
    pub(super) fn new() -> Self {
        Self {
            products: [[0.0; N]; N],
            targets: [0.0; N],
        }
    }

    /// Asks that these multiples of the unknowns sum to the target.
    #[inline]
    pub(super) fn add(&mut self, terms: [f32; N], target: f32, weight: f32) {
        for ((products, sum), term) in self.products.iter_mut().zip(&mut self.targets).zip(terms) {
            let weighted = weight * term;
            *sum += weighted * target;
            for (product, other) in products.iter_mut().zip(terms) {
                *product += weighted * other;
            }
        }
    }

    /// Asks that one unknown be near a value.
    pub(super) fn prefer(&mut self, unknown: usize, value: f32, weight: f32) {
        self.products[unknown][unknown] += weight;
        self.targets[unknown] += weight * value;
    }

    /// `None` if the equations leave some unknown open.
    pub(super) fn solve(&self) -> Option<[f32; N]> {
        let products = SMatrix::<f32, N, N>::from(self.products);
        let solution: [f32; N] = products
            .cholesky()?
            .solve(&SVector::from(self.targets))
            .into();
        solution
            .iter()
            .all(|value| value.is_finite())
            .then_some(solution)
    }
}
