//! Small weighted least-squares problems.

/// The normal equations for `N` unknowns.
#[derive(Clone)]
pub(crate) struct LeastSquares<const N: usize> {
    products: [[f32; N]; N],
    targets: [f32; N],
}

impl<const N: usize> LeastSquares<N> {
    pub(crate) fn new() -> Self {
        Self {
            products: [[0.0; N]; N],
            targets: [0.0; N],
        }
    }

    /// From the normal equations themselves.
    pub(crate) fn from_normal(
        product: impl Fn(usize, usize) -> f32,
        target: impl Fn(usize) -> f32,
    ) -> Self {
        Self {
            products: std::array::from_fn(|row| std::array::from_fn(|column| product(row, column))),
            targets: std::array::from_fn(target),
        }
    }

    /// Asks that these multiples of the unknowns sum to the target.
    #[inline]
    pub(crate) fn add(&mut self, terms: [f32; N], target: f32, weight: f32) {
        for ((products, sum), term) in self.products.iter_mut().zip(&mut self.targets).zip(terms) {
            let weighted = weight * term;
            *sum += weighted * target;
            for (product, other) in products.iter_mut().zip(terms) {
                *product += weighted * other;
            }
        }
    }

    /// Asks that one unknown be near a value.
    pub(crate) fn prefer(&mut self, unknown: usize, value: f32, weight: f32) {
        self.products[unknown][unknown] += weight;
        self.targets[unknown] += weight * value;
    }

    /// `None` if the equations leave some unknown open.
    pub(crate) fn solve(&self) -> Option<[f32; N]> {
        self.solve_for(self.targets)
    }

    /// Solves with these sums of each term times its target, in place of those that were added.
    pub(crate) fn solve_for(&self, targets: [f32; N]) -> Option<[f32; N]> {
        // Gaussian elimination, which needs no pivoting since the matrix is positive definite.
        let (mut rows, mut solution) = (self.products, targets);
        for i in 0..N {
            let (done, rest) = rows.split_at_mut(i + 1);
            let pivot = &done[i];
            (pivot[i] > 0.0).then_some(())?;
            for (below, row) in (i + 1..N).zip(rest) {
                // By symmetry, a large matrix needs only its upper half.
                let (factor, from) = (pivot[below] / pivot[i], if N > 16 { below & !3 } else { 0 });
                for (value, pivot) in row[from..].iter_mut().zip(&pivot[from..]) {
                    *value -= factor * pivot;
                }
                solution[below] -= factor * solution[i];
            }
        }
        for i in (0..N).rev() {
            let known: f32 = (i + 1..N).map(|j| rows[i][j] * solution[j]).sum();
            solution[i] = (solution[i] - known) / rows[i][i];
        }
        solution
            .iter()
            .all(|value| value.is_finite())
            .then_some(solution)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parabola_is_found_from_three_points_and_not_from_one() {
        let mut equations = LeastSquares::<3>::new();
        equations.add([1.0, 0.0, 0.0], 2.0, 1.0);
        assert_eq!(equations.solve(), None);
        for x in [-1.0, 2.0] {
            equations.add([1.0, x, x * x], 2.0 - 3.0 * x + 0.5 * x * x, 4.0);
        }
        for (found, expected) in equations.solve().unwrap().into_iter().zip([2.0, -3.0, 0.5]) {
            assert!((found - expected).abs() < 1e-4);
        }
    }
}
