//! Solves one panel from start to finish, in memory that the next panel reuses.

use std::ops::Range;

use super::cg::{Iteration, Norms, Preconditioner, relative, worst};
use super::lanes::{Buffer, Passes, Real, lanes, nothing};
use super::matrix::Coefficients;
use super::{NARROW, WIDEST, width_for};
use crate::system::unit_scale;
use crate::{Columns, GroundedLaplacian, SolveError, SolvedPanel};

/// What one round in 32-bit floats can be trusted to gain.
const SINGLE_ROUND_GAIN: f64 = 3e-5;
/// Below this residual, the squares of a round in 32-bit floats would underflow.
const SINGLE_FLOOR: f64 = 1e-10;
/// A round this long shows a system too ill-conditioned for 32-bit floats and for restarts.
const SINGLE_ROUND_STEPS: usize = 120;

/// What all the panels of one solve share.
pub(crate) struct Task<'a> {
    pub(crate) system: &'a GroundedLaplacian,
    pub(crate) double: &'a Coefficients<f64>,
    /// Present when most of the work may be done in 32-bit floats.
    pub(crate) single: Option<&'a Coefficients<f32>>,
    pub(crate) preconditioner: Preconditioner<'a>,
    pub(crate) columns: &'a dyn Columns,
    pub(crate) tolerance: f64,
    pub(crate) max_iterations: usize,
    /// Whether threads share the rows of a panel.
    pub(crate) parallel_rows: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) iterations: usize,
    pub(crate) residual: f64,
}

#[derive(Default)]
pub(crate) struct Workspace {
    solution: Buffer<f64>,
    right_side: Buffer<f64>,
    double: [Buffer<f64>; 2],
    single: [Buffer<f32>; 4],
    factor_scratch: Vec<f64>,
}

impl Workspace {
    /// Works on `columns` until they converge or the iterations run out.
    pub(crate) fn solve(
        &mut self,
        task: &Task<'_>,
        columns: Range<usize>,
    ) -> Result<Outcome, SolveError> {
        let outcome = match width_for(columns.len()) {
            1 => self.solve_at_width::<1>(task, columns),
            NARROW => self.solve_at_width::<NARROW>(task, columns),
            _ => self.solve_at_width::<WIDEST>(task, columns),
        };
        if task.columns.is_cancelled() {
            Err(SolveError::Cancelled)
        } else {
            outcome
        }
    }

    /// The result of the last [`Workspace::solve`], which was of these `columns`.
    pub(crate) fn solved(&self, dimension: usize, columns: Range<usize>) -> SolvedPanel<'_> {
        let stride = width_for(columns.len());
        SolvedPanel {
            first: columns.start,
            count: columns.len(),
            stride,
            values: self.solution.values(dimension * stride),
        }
    }

    fn solve_at_width<const W: usize>(
        &mut self,
        task: &Task<'_>,
        columns: Range<usize>,
    ) -> Result<Outcome, SolveError> {
        let (system, size) = (task.system, task.system.dimension());
        let mut panel = Panel::<W> {
            task,
            passes: Passes::new(task.parallel_rows),
            solution: self.solution.rows(size),
            right_side: self.right_side.rows(size),
            reference: [[0.0; W]; 2],
            at_zero: true,
            outcome: Outcome {
                iterations: 0,
                residual: f64::INFINITY,
            },
        };
        let scales = panel.load(columns)?;
        if let Some(single) = task.single.filter(|_| W > 1) {
            panel.refine_in_single(single, &mut self.single);
        }
        if panel.outcome.residual > task.tolerance {
            panel.finish_in_double(&mut self.double, &mut self.factor_scratch);
        }
        let unscale: [f64; W] = lanes(|lane| system.scale / scales[lane]);
        for row in panel.solution.iter_mut() {
            *row = lanes(|lane| row[lane] * unscale[lane]);
        }
        Ok(panel.outcome)
    }
}

struct Panel<'a, const W: usize> {
    task: &'a Task<'a>,
    passes: Passes,
    solution: &'a mut [[f64; W]],
    right_side: &'a mut [[f64; W]],
    /// The norms of the right-hand sides.
    reference: Norms<W>,
    at_zero: bool,
    outcome: Outcome,
}

impl<const W: usize> Panel<'_, W> {
    /// Fetches the columns, and scales each to near 1 so that no square overflows. Returns the scales.
    fn load(&mut self, columns: Range<usize>) -> Result<[f64; W], SolveError> {
        let (source, coefficients) = (self.task.columns, self.task.double);
        self.solution.fill([0.0; W]);
        self.right_side.fill([0.0; W]);
        let mut scales = [1.0; W];
        for (lane, column) in columns.enumerate() {
            let largest = fetch(self.right_side, lane, column, 1.0, |add| {
                source.right_hand_side(column, add)
            })?;
            scales[lane] = unit_scale(largest);
            if largest > 0.0 {
                let scale = scales[lane] / self.task.system.scale;
                self.at_zero &= fetch(self.solution, lane, column, scale, |add| {
                    source.guess(column, add)
                })? == 0.0;
            }
        }
        self.reference = self.passes.sum(
            self.right_side,
            nothing(),
            #[inline(always)]
            |first, right_side, _| {
                let [mut plain, mut weighted] = [[0.0; W]; 2];
                for (row, values) in (first..).zip(right_side) {
                    *values = lanes(|lane| values[lane] * scales[lane]);
                    coefficients.add_to_norms(row, values, &mut plain, &mut weighted);
                }
                [plain, weighted]
            },
        );
        Ok(scales)
    }

    /// Computes the residual in 64-bit floats, stores it in `residual` and returns its relative size.
    fn measure<T: Real>(&self, residual: &mut [[T; W]]) -> f64 {
        let (system, coefficients, at_zero) = (self.task.system, self.task.double, self.at_zero);
        let (solution, right_side) = (&*self.solution, &*self.right_side);
        let norms = self.passes.sum(
            residual,
            nothing(),
            #[inline(always)]
            |first, residual, _| {
                let [mut plain, mut weighted] = [[0.0; W]; 2];
                for (row, residual) in (first..).zip(residual) {
                    let mut left = right_side[row];
                    if !at_zero {
                        let product = coefficients.product(system, row, solution);
                        left = lanes(|lane| left[lane] - product[lane]);
                    }
                    *residual = lanes(|lane| T::of(left[lane]));
                    coefficients.add_to_norms(row, &left, &mut plain, &mut weighted);
                }
                [plain, weighted]
            },
        );
        worst(relative(&norms, &self.reference))
    }

    /// Solves for corrections in 32-bit floats, which halves the memory traffic, while that works.
    fn refine_in_single(
        &mut self,
        coefficients: &Coefficients<f32>,
        buffers: &mut [Buffer<f32>; 4],
    ) {
        let (task, size) = (self.task, self.solution.len());
        let [correction, residual, direction, image] =
            buffers.each_mut().map(|buffer| buffer.rows::<W>(size));
        let mut expected = f64::MAX;
        loop {
            let before = self.measure(residual);
            self.outcome.residual = before;
            if before <= task.tolerance || before > expected || before < SINGLE_FLOOR {
                return;
            }
            // Equal rounds, so that none is needlessly deep; the margin covers their rounding.
            let needed = 0.8 * task.tolerance.max(SINGLE_FLOOR) / before;
            let gain = if needed >= SINGLE_ROUND_GAIN {
                needed
            } else {
                needed.sqrt().max(SINGLE_ROUND_GAIN)
            };
            let budget = SINGLE_ROUND_STEPS.min(task.max_iterations - self.outcome.iterations);
            correction.fill([0.0; W]);
            let iteration = Iteration {
                system: task.system,
                coefficients,
                passes: self.passes,
                solution: correction,
                residual,
                direction,
                image,
            };
            let (steps, reached) = iteration.run(None, &self.reference, before * gain, |steps| {
                steps < budget && !task.columns.is_cancelled()
            });
            self.outcome.iterations += steps;
            if !reached.is_finite() {
                return;
            }
            for (solution, correction) in self.solution.iter_mut().zip(&*correction) {
                *solution = lanes(|lane| solution[lane] + f64::from(correction[lane]));
            }
            self.at_zero = false;
            if reached > before * gain {
                return;
            }
            expected = before * gain.sqrt();
        }
    }

    /// The residual here is the one that the iteration updates. Computing it afresh would show the
    /// rounding of the solution across heavy edges, which no number of iterations can remove.
    fn finish_in_double(&mut self, buffers: &mut [Buffer<f64>; 2], scratch: &mut Vec<f64>) {
        let (task, size) = (self.task, self.solution.len());
        let [direction, image] = buffers.each_mut().map(|buffer| buffer.rows::<W>(size));
        if !self.at_zero {
            self.measure(image);
            self.right_side.copy_from_slice(image);
        }
        let mut apply = |panel: &mut [f64]| match task.preconditioner {
            Preconditioner::Jacobi => {}
            Preconditioner::Exact(factor) => factor.apply(panel, W),
            Preconditioner::Approximate(factor) => {
                scratch.resize(factor.scratch_len(), 0.0);
                factor.apply(panel, scratch);
            }
        };
        let factored = !matches!(task.preconditioner, Preconditioner::Jacobi);
        let budget = task.max_iterations - self.outcome.iterations;
        let iteration = Iteration {
            system: task.system,
            coefficients: task.double,
            passes: self.passes,
            solution: self.solution,
            residual: self.right_side,
            direction,
            image,
        };
        let keep_going = |steps| steps < budget && !task.columns.is_cancelled();
        let (steps, residual) = iteration.run(
            factored.then_some(&mut apply),
            &self.reference,
            task.tolerance,
            keep_going,
        );
        self.outcome = Outcome {
            iterations: self.outcome.iterations + steps,
            residual,
        };
    }
}

/// Adds the entries that `source` gives, times `scale`, into one lane. Returns the largest.
fn fetch<const W: usize>(
    rows: &mut [[f64; W]],
    lane: usize,
    column: usize,
    scale: f64,
    source: impl FnOnce(&mut dyn FnMut(usize, f64)),
) -> Result<f64, SolveError> {
    let (dimension, mut outcome) = (rows.len(), Ok(0.0));
    source(&mut |row, value| match (rows.get_mut(row), &mut outcome) {
        (Some(values), Ok(largest)) if value.is_finite() => {
            values[lane] += value * scale;
            *largest = value.abs().max(*largest);
        }
        (_, Ok(_)) => {
            outcome = Err(SolveError::InvalidEntry {
                row,
                column,
                value,
                dimension,
            })
        }
        (_, Err(_)) => {}
    });
    outcome
}
