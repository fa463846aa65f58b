//! The small eigenproblem inside the Lanczos method.

use super::vector::normalise;

/// The symmetric tridiagonal matrix that the Lanczos recurrence builds.
#[derive(Default)]
pub(super) struct Tridiagonal {
    diagonal: Vec<f64>,
    /// Entry `i` joins rows `i` and `i + 1`, and is positive. The last one leads out of the matrix.
    couplings: Vec<f64>,
    norm: f64,
}

impl Tridiagonal {
    pub(super) fn push(&mut self, diagonal: f64, coupling: f64) {
        let before = self.couplings.last().copied().unwrap_or(0.0);
        self.norm = self.norm.max(before + diagonal.abs() + coupling);
        self.diagonal.push(diagonal);
        self.couplings.push(coupling);
    }

    /// An upper bound on the size of any eigenvalue.
    pub(super) fn norm(&self) -> f64 {
        self.norm
    }

    /// The least eigenvalue, by bisection, and its unit eigenvector, by inverse iteration.
    pub(super) fn least_eigenpair(&self) -> (f64, Vec<f64>) {
        if let [only] = self.diagonal[..] {
            return (only, vec![1.0]);
        }
        let mut pivots = vec![0.0; self.diagonal.len()];
        let (mut below, mut above) = (-2.0 * self.norm, 2.0 * self.norm);
        for _ in 0..f64::MANTISSA_DIGITS + 2 {
            let middle = below.midpoint(above);
            if self.factor(middle, &mut pivots) {
                below = middle;
            } else {
                above = middle;
            }
        }
        self.factor(below - 4.0 * f64::EPSILON * self.norm, &mut pivots);
        // Positive couplings make the eigenvector alternate in sign, so this start cannot miss it.
        let mut vector: Vec<f64> = [1.0, -1.0].into_iter().cycle().take(pivots.len()).collect();
        for _ in 0..3 {
            self.solve(&pivots, &mut vector);
            normalise(&mut vector);
        }
        (above, vector)
    }

    /// Fills in the pivots of the matrix less `shift`, and says whether it is positive definite.
    fn factor(&self, shift: f64, pivots: &mut [f64]) -> bool {
        let mut carried = 0.0;
        for (row, pivot) in pivots.iter_mut().enumerate() {
            *pivot = self.diagonal[row] - shift - carried;
            if *pivot <= 0.0 {
                return false;
            }
            carried = self.couplings[row] * self.couplings[row] / *pivot;
        }
        true
    }

    fn solve(&self, pivots: &[f64], vector: &mut [f64]) {
        for row in 1..vector.len() {
            vector[row] -= self.couplings[row - 1] / pivots[row - 1] * vector[row - 1];
        }
        let mut next = 0.0;
        for row in (0..vector.len()).rev() {
            next = (vector[row] - self.couplings[row] * next) / pivots[row];
            vector[row] = next;
        }
    }
}
