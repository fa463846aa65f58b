//! The preconditioned conjugate gradient iteration, in three fused passes.

use super::coefficients::Coefficients;
use super::lanes::{Passes, Real, keep_rows_apart, lanes, nothing};
use crate::cholesky::ExactFactor;
use crate::matrix::Matrix;
use crate::preconditioner::ApproxFactor;

/// A column this far below its goal stops moving, before its sums can underflow.
const WELL_PAST: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(crate) enum Preconditioner<'a> {
    Jacobi,
    /// Takes panels of one column only.
    Approximate(&'a ApproxFactor),
    /// One iteration then solves the system, and any more refine what rounding spoiled.
    Exact(&'a ExactFactor),
}

/// The squares of each column's plain and weighted norms.
pub(super) type Norms<const W: usize> = [[f64; W]; 2];

/// Each column's residual relative to its right-hand side, in whichever norm is worse.
pub(super) fn relative<const W: usize>(residual: &Norms<W>, reference: &Norms<W>) -> [f64; W] {
    let ratio = |norm: usize, lane: usize| match residual[norm][lane] {
        0.0 => 0.0,
        square if square.is_finite() => (square / reference[norm][lane]).sqrt(),
        _ => f64::INFINITY,
    };
    lanes(|lane| ratio(0, lane).max(ratio(1, lane)))
}

pub(super) fn worst<const W: usize>(residuals: [f64; W]) -> f64 {
    residuals.into_iter().fold(0.0, f64::max)
}

/// Applies a factor to a whole panel, in place.
pub(super) type Factor<'a, T> = &'a mut dyn FnMut(&mut [T]);

pub(super) struct Iteration<'a, T, const W: usize> {
    pub(super) matrix: &'a Matrix,
    pub(super) coefficients: &'a Coefficients<T>,
    pub(super) passes: Passes,
    pub(super) solution: &'a mut [[T; W]],
    pub(super) residual: &'a mut [[T; W]],
    pub(super) direction: &'a mut [[T; W]],
    /// The matrix times the direction, and then a factor's inverse times the residual.
    pub(super) image: &'a mut [[T; W]],
}

impl<T: Real, const W: usize> Iteration<'_, T, W> {
    /// Iterates until every column is within `goal` of `reference`, or `keep_going` is
    /// false. Returns the steps taken and the worst relative residual.
    pub(super) fn run(
        mut self,
        mut factor: Option<Factor<'_, T>>,
        reference: &Norms<W>,
        goal: f64,
        keep_going: impl Fn(usize, f64) -> bool,
    ) -> (usize, f64) {
        self.direction.fill([T::default(); W]);
        self.image.fill([T::default(); W]);
        let (mut step, mut last_energy) = ([0.0; W], [0.0; W]);
        for steps in 0.. {
            let [plain, weighted, mut energy] = self.update_residual(step);
            let residuals = relative(&[plain, weighted], reference);
            let residual = worst(residuals);
            let done = residual <= goal || !residual.is_finite() || !keep_going(steps, residual);
            if let (false, Some(factor)) = (done, &mut factor) {
                energy = self.precondition(factor);
            }
            let turn = lanes(|lane| {
                if step[lane] == 0.0 {
                    0.0
                } else {
                    energy[lane] / last_energy[lane]
                }
            });
            self.advance(step, turn, factor.is_some());
            if done {
                return (steps, residual);
            }
            let curvature = self.multiply();
            let moves = |lane: usize| residuals[lane] > WELL_PAST * goal && curvature[lane] > 0.0;
            step = lanes(|lane| {
                if moves(lane) {
                    energy[lane] / curvature[lane]
                } else {
                    0.0
                }
            });
            last_energy = energy;
        }
        (usize::MAX, f64::INFINITY)
    }

    /// Sets the image, and returns its product with the direction.
    fn multiply(&mut self) -> [f64; W] {
        let (matrix, coefficients, direction) = (self.matrix, self.coefficients, &*self.direction);
        let [curvature] = self.passes.sum(
            self.image,
            nothing(),
            #[inline(always)]
            |first, image, _| {
                let mut sum = [T::default(); W];
                for (row, image) in (first..).zip(image) {
                    let (product, here) =
                        (coefficients.product(matrix, row, direction), direction[row]);
                    *image = product;
                    sum = lanes(|lane| sum[lane] + product[lane] * here[lane]);
                }
                [sum]
            },
        );
        curvature
    }

    /// Returns the two norms of the new residual, and its energy under Jacobi's preconditioner.
    fn update_residual(&mut self, step: [f64; W]) -> [[f64; W]; 3] {
        let (coefficients, image) = (self.coefficients, &*self.image);
        let step: [T; W] = lanes(|lane| T::of(step[lane]));
        self.passes.sum(
            self.residual,
            nothing(),
            #[inline(always)]
            |first, residual, _| {
                let (step, [mut plain, mut weighted, mut energy]) = (step, [[T::default(); W]; 3]);
                let inputs = image[first..]
                    .iter()
                    .zip(&coefficients.inverse_diagonal[first..]);
                for ((row, residual), (&image, &inverse)) in (first..).zip(residual).zip(inputs) {
                    let new: [T; W] = lanes(|lane| residual[lane] - step[lane] * image[lane]);
                    *residual = new;
                    coefficients.add_to_norms(row, &new, &mut plain, &mut weighted);
                    energy = lanes(|lane| energy[lane] + new[lane] * new[lane] * inverse);
                }
                [plain, weighted, energy]
            },
        )
    }

    /// Leaves the preconditioned residual in the image, and returns its product with the residual.
    fn precondition(&mut self, factor: &mut Factor<'_, T>) -> [f64; W] {
        self.image.copy_from_slice(self.residual);
        factor(self.image.as_flattened_mut());
        let [energy] = self.passes.sum(
            self.image,
            self.residual,
            #[inline(always)]
            |_, image, residual| {
                let mut sum = [T::default(); W];
                for (image, residual) in image.iter().zip(residual) {
                    sum = lanes(|lane| sum[lane] + image[lane] * residual[lane]);
                }
                [sum]
            },
        );
        energy
    }

    /// Takes the step along the direction, then turns the direction.
    fn advance(&mut self, step: [f64; W], turn: [f64; W], factored: bool) {
        let [step, turn]: [[T; W]; 2] =
            [step, turn].map(|values| lanes(|lane| T::of(values[lane])));
        let (source, inverse_diagonal) = (
            if factored {
                &*self.image
            } else {
                &*self.residual
            },
            &self.coefficients.inverse_diagonal,
        );
        self.passes.sum::<_, _, T, W, 0>(
            self.solution,
            self.direction,
            #[inline(always)]
            |first, solution, direction| {
                let (step, turn) = (step, turn);
                let inputs = source[first..].iter().zip(&inverse_diagonal[first..]);
                for ((solution, direction), (&source, &inverse)) in
                    solution.iter_mut().zip(direction).zip(inputs)
                {
                    let (old, scale) = (*direction, if factored { T::of(1.0) } else { inverse });
                    *solution = lanes(|lane| solution[lane] + step[lane] * old[lane]);
                    *direction = lanes(|lane| source[lane] * scale + turn[lane] * old[lane]);
                    keep_rows_apart::<W>();
                }
                []
            },
        );
    }
}
