//! One attempt at some columns, by one method: what its panels share, and when they give up.

use super::gauss_seidel::Sweeps;
use super::precisions::{Precision, Precisions};
use crate::Columns;
use crate::approximate::ApproxFactor;
use crate::cholesky::ExactFactor;
use crate::matrix::Matrix;
use crate::multilevel::{Cycle, CycleScratch};
use crate::panel::{Passes, Real};

/// After so many steps the rate of progress says how many more are needed, or too few.
const MAX_UNJUDGED_STEPS: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Preconditioner<'a> {
    Jacobi,
    /// For wide panels in 32-bit floats; Jacobi's does the rest.
    GaussSeidel(&'a Sweeps),
    /// With the levels that the task's precisions hold.
    Multilevel,
    /// Takes panels of one column only.
    Approximate(&'a ApproxFactor),
    /// One iteration then solves the system, and any more refine what rounding spoiled.
    Exact(&'a ExactFactor),
}

/// What all the panels of one solve share.
pub(super) struct Task<'a> {
    pub(super) matrix: &'a Matrix,
    pub(super) precisions: &'a Precisions,
    /// Where each of the caller's rows is in the matrix; empty if they are in place.
    pub(super) positions: &'a [u32],
    pub(super) preconditioner: Preconditioner<'a>,
    pub(super) columns: &'a dyn Columns,
    pub(super) tolerance: f64,
    pub(super) max_iterations: usize,
    /// A panel is given up unless it is on course to finish in twice this many iterations.
    pub(super) patience: usize,
    /// Whether threads share the rows of a panel.
    pub(super) parallel_rows: bool,
}

impl Task<'_> {
    pub(super) fn cycle<'a, T: Real>(
        &self,
        precision: &'a Precision<T>,
        scratch: &'a mut CycleScratch<T>,
        passes: Passes,
    ) -> Option<Cycle<'a, T>> {
        match (self.preconditioner, &precision.hierarchy) {
            (Preconditioner::Multilevel, Some(hierarchy)) => {
                Cycle::new(&precision.operator, hierarchy, scratch, passes)
            }
            _ => None,
        }
    }

    pub(super) fn goes_on(&self, iterations: usize, residual: f64) -> bool {
        let on_course = || {
            self.patience == usize::MAX
                || residual.log2() / self.tolerance.log2()
                    > 0.5 * iterations as f64 / self.patience as f64
        };
        iterations < self.max_iterations
            && (iterations < self.patience.min(MAX_UNJUDGED_STEPS) || on_course())
            && !self.columns.is_cancelled()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    pub(super) iterations: usize,
    pub(super) residual: f64,
}
