//! Preconditioned conjugate gradients (Hestenes and Stiefel 1952) on all the lanes of a panel.
//!
//! Each lane is a system A x = b of its own. With M the preconditioner, a step is
//!
//! ```text
//! z = M⁻¹ r      turn = (r·z) / (r·z of the last step)      d = z + turn · d
//! q = A d        step = (r·z) / (d·q)                       x += step · d      r −= step · q
//! ```
//!
//! It keeps r = b − A x, and each direction d A-orthogonal to those before, so x has the least error
//! in the energy norm that those directions allow. Here r·z is the *energy*, q the *image* and d·q
//! the *curvature*.
//!
//! The code departs from that in three ways:
//!
//! - Memory is the limit, so the work is fused into three passes, one between each two sums. For
//!   that x takes its step late, in the pass that turns d, and Jacobi's z is never stored.
//! - A preconditioner that differs from step to step gets the flexible turn of Notay (2000),
//!   −step · (z·q) / (last r·z), which keeps d A-orthogonal to the last direction at least.
//! - Lanes finish at different times. One that is well past its goal takes steps of 0.

use super::operator::{Operator, add_to_norms};
use super::passes::{Passes, keep_rows_apart, nothing};
use super::real::{Real, lanes};

/// A column this far below its goal stops moving, before its sums can underflow.
const WELL_PAST: f64 = 1e-3;

/// The squares of each column's plain and weighted norms.
pub(crate) type Norms<const W: usize> = [[f64; W]; 2];

/// Each column's residual relative to its right-hand side, in whichever norm is worse.
pub(crate) fn relative<const W: usize>(residual: &Norms<W>, reference: &Norms<W>) -> [f64; W] {
    let ratio = |norm: usize, lane: usize| match residual[norm][lane] {
        0.0 => 0.0,
        square if square.is_finite() => (square / reference[norm][lane]).sqrt(),
        _ => f64::INFINITY,
    };
    lanes(|lane| ratio(0, lane).max(ratio(1, lane)))
}

pub(crate) fn worst<const W: usize>(residuals: [f64; W]) -> f64 {
    residuals.into_iter().fold(0.0, f64::max)
}

/// Any preconditioner but Jacobi's, which the iteration has built in.
pub(crate) trait Precondition<T, const W: usize> {
    /// Replaces the image q with z = M⁻¹ r. Returns r·z, and z·q if M varies.
    fn apply(&mut self, residual: &[[T; W]], image: &mut [[T; W]]) -> ([f64; W], Option<[f64; W]>);
}

/// Whether to take another step, given the steps taken, the worst relative residual, and a
/// way to look at a row of the solution.
pub(crate) type KeepGoing<'a, T, const W: usize> =
    &'a mut dyn FnMut(usize, f64, &dyn Fn(usize) -> [T; W]) -> bool;

/// Sets its second argument to a matrix times its first.
pub(crate) type Product<'a, T, const W: usize> = &'a mut dyn FnMut(&[[T; W]], &mut [[T; W]]);

pub(crate) struct Iteration<'a, T, const W: usize> {
    pub(crate) operator: &'a Operator<T>,
    /// Stands in for the product with the operator, whose diagonal still preconditions.
    pub(crate) product: Option<Product<'a, T, W>>,
    /// One over the total weight to the ground, to have Jacobi's preconditioner also correct the
    /// constant, which is the slowest part of the error if that weight is small. Otherwise 0.
    pub(crate) constant_gain: f64,
    pub(crate) passes: Passes,
    pub(crate) solution: &'a mut [[T; W]],
    pub(crate) residual: &'a mut [[T; W]],
    /// Needs no values to start with, and nor does the image.
    pub(crate) direction: &'a mut [[T; W]],
    /// The matrix times the direction, and then the preconditioned residual.
    pub(crate) image: &'a mut [[T; W]],
}

impl<T: Real, const W: usize> Iteration<'_, T, W> {
    /// Iterates until every column is within `goal` of `reference`, or `keep_going` is false.
    /// Returns the steps taken and the worst relative residual.
    pub(crate) fn run(
        mut self,
        mut preconditioner: Option<&mut dyn Precondition<T, W>>,
        reference: &Norms<W>,
        goal: f64,
        keep_going: KeepGoing<'_, T, W>,
    ) -> (usize, f64) {
        self.passes.clear(self.direction, self.image);
        let (mut steps, mut step, mut last_energy) = (0, [0.0; W], [0.0; W]);
        loop {
            let [plain, weighted, energy, sum] = self.update_residual(step);
            let lift: [f64; W] = lanes(|lane| self.constant_gain * sum[lane]);
            let mut energy = lanes(|lane| energy[lane] + lift[lane] * sum[lane]);
            let residuals = relative(&[plain, weighted], reference);
            let residual = worst(residuals);
            let row = |row: usize| {
                lanes(|lane| {
                    self.solution[row][lane] + T::of(step[lane]) * self.direction[row][lane]
                })
            };
            let done =
                residual <= goal || !residual.is_finite() || !keep_going(steps, residual, &row);
            let mut overlap = None;
            if let (false, Some(preconditioner)) = (done, &mut preconditioner) {
                (energy, overlap) = preconditioner.apply(self.residual, self.image);
            }
            let turn = lanes(|lane| match overlap {
                _ if step[lane] == 0.0 => 0.0,
                Some(overlap) => -step[lane] * overlap[lane] / last_energy[lane],
                None => energy[lane] / last_energy[lane],
            });
            self.advance(step, turn, preconditioner.is_none().then_some(lift));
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
            (steps, last_energy) = (steps + 1, energy);
        }
    }

    /// Sets the image, and returns its product with the direction.
    fn multiply(&mut self) -> [f64; W] {
        let (operator, direction) = (self.operator, &*self.direction);
        let is_done = (self.product.as_mut())
            .map(|product| product(direction, self.image))
            .is_some();
        let [curvature] = self.passes.sum(
            self.image,
            nothing(),
            #[inline(always)]
            |first, image, _| {
                if !is_done {
                    operator.rows().multiply(first, direction, image);
                }
                let mut sum = [T::default(); W];
                for (product, here) in image.iter().zip(&direction[first..]) {
                    sum = lanes(|lane| sum[lane] + product[lane] * here[lane]);
                }
                [sum]
            },
        );
        curvature
    }

    /// Returns the two norms of the new residual, its energy under Jacobi's preconditioner, and its sum.
    fn update_residual(&mut self, step: [f64; W]) -> [[f64; W]; 4] {
        let (operator, image) = (self.operator, &*self.image);
        let step: [T; W] = lanes(|lane| T::of(step[lane]));
        self.passes.sum(
            self.residual,
            nothing(),
            #[inline(always)]
            |first, residual, _| {
                let (step, mut norms, mut energy) =
                    (step, [[T::default(); W]; 2], [T::default(); W]);
                let (resistances, mut sum) = (&operator.resistances[..], [T::default(); W]);
                let inputs = (image[first..].iter()).zip(&operator.inverse_diagonal[first..]);
                for ((row, residual), (&image, &inverse)) in (first..).zip(residual).zip(inputs) {
                    let new: [T; W] = lanes(|lane| residual[lane] - step[lane] * image[lane]);
                    *residual = new;
                    add_to_norms(new, resistances.get(row), &mut norms);
                    energy = lanes(|lane| energy[lane] + new[lane] * new[lane] * inverse);
                    sum = lanes(|lane| sum[lane] + new[lane]);
                }
                [norms[0], norms[1], energy, sum]
            },
        )
    }

    /// Takes the step along the direction, then turns the direction: to Jacobi's z plus the `lift`,
    /// if there is one, and else to the z in the image.
    fn advance(&mut self, step: [f64; W], turn: [f64; W], lift: Option<[f64; W]>) {
        let stored = lift.is_none();
        let [step, turn, lift]: [[T; W]; 3] =
            [step, turn, lift.unwrap_or([0.0; W])].map(|values| lanes(|lane| T::of(values[lane])));
        let source = if stored {
            &*self.image
        } else {
            &*self.residual
        };
        let inverse_diagonal = &self.operator.inverse_diagonal;
        self.passes.each(
            self.solution,
            self.direction,
            #[inline(always)]
            |first, solution, direction| {
                let (step, turn, lift, stored) = (step, turn, lift, stored);
                let inputs = source[first..].iter().zip(&inverse_diagonal[first..]);
                for ((solution, direction), (&source, &inverse)) in
                    solution.iter_mut().zip(direction).zip(inputs)
                {
                    let (old, scale) = (*direction, if stored { T::of(1.0) } else { inverse });
                    *solution = lanes(|lane| solution[lane] + step[lane] * old[lane]);
                    *direction =
                        lanes(|lane| source[lane] * scale + lift[lane] + turn[lane] * old[lane]);
                    keep_rows_apart::<W>();
                }
            },
        );
    }
}
