//! Solving one panel by iterative refinement.
//!
//! A round measures the residual in 64-bit floats, and solves for a correction in 32-bit floats.
//! Once rounds stop gaining what they should, one iteration in 64-bit floats does the rest.

use std::ops::Range;

use super::precisions::Precision;
use super::task::{Outcome, Preconditioner, Task};
use crate::SolveError;
use crate::columns::position;
use crate::matrix::power_of_two_scale;
use crate::multilevel::{Cycle, CycleScratch};
use crate::panel::{
    Buffer, Iteration, Norms, Passes, Precondition, Real, WIDEST, add_to_norms, lanes, nothing,
    relative, worst,
};

/// What one round in 32-bit floats can be trusted to gain.
const SINGLE_ROUND_GAIN: f64 = 3e-5;
/// Below this residual, the squares of a round in 32-bit floats would underflow.
const SINGLE_FLOOR: f64 = 1e-10;
/// A round this long shows a system too ill-conditioned for 32-bit floats and for restarts.
const SINGLE_ROUND_STEPS: usize = 120;
/// The rows whose product in 64-bit floats is held at once, on the stack.
const MEASURED_ROWS: usize = 64;

/// A function that multiplies a panel by a factor's inverse, in place.
struct Factored<F>(F, Passes);

impl<F: FnMut(&mut [f64]), const W: usize> Precondition<f64, W> for Factored<F> {
    fn apply(
        &mut self,
        residual: &[[f64; W]],
        image: &mut [[f64; W]],
    ) -> ([f64; W], Option<[f64; W]>) {
        image.copy_from_slice(residual);
        (self.0)(image.as_flattened_mut());
        let [energy] = self.1.sum(
            image,
            nothing(),
            #[inline(always)]
            |first, image, _| {
                let mut sum = [0.0; W];
                for (image, residual) in image.iter().zip(&residual[first..]) {
                    sum = lanes(|lane| sum[lane] + image[lane] * residual[lane]);
                }
                [sum]
            },
        );
        (energy, None)
    }
}

pub(super) struct Panel<'a, const W: usize> {
    pub(super) task: &'a Task<'a>,
    pub(super) passes: Passes,
    pub(super) solution: &'a mut [[f64; W]],
    pub(super) right_side: &'a mut [[f64; W]],
    /// The norms of the right-hand sides.
    pub(super) reference: Norms<W>,
    pub(super) at_zero: bool,
    pub(super) outcome: Outcome,
}

impl<const W: usize> Panel<'_, W> {
    /// Fetches the columns, and scales each to near 1 so that no square overflows. Returns the scales.
    pub(super) fn load(&mut self, columns: Range<usize>) -> Result<[f64; W], SolveError> {
        let (source, operator) = (self.task.columns, &self.task.precisions.double.operator);
        self.passes.clear(self.solution, self.right_side);
        let mut scales = [1.0; W];
        for (lane, column) in columns.enumerate() {
            let largest = fetch(
                self.right_side,
                self.task.positions,
                lane,
                column,
                1.0,
                |add| source.right_hand_side(column, add),
            )?;
            scales[lane] = power_of_two_scale(largest);
            if largest > 0.0 {
                let scale = scales[lane] / self.task.matrix.scale;
                self.at_zero &= fetch(
                    self.solution,
                    self.task.positions,
                    lane,
                    column,
                    scale,
                    |add| source.guess(column, add),
                )? == 0.0;
            }
        }
        self.reference = self.passes.sum(
            self.right_side,
            nothing(),
            #[inline(always)]
            |first, right_side, _| {
                let (scales, mut norms) = (scales, [[0.0; W]; 2]);
                for (row, values) in (first..).zip(right_side) {
                    *values = lanes(|lane| values[lane] * scales[lane]);
                    add_to_norms(*values, operator.resistances.get(row), &mut norms);
                }
                norms
            },
        );
        Ok(scales)
    }

    /// Computes the residual in 64-bit floats, stores it in `residual` and returns its relative size.
    fn measure<T: Real>(&self, residual: &mut [[T; W]]) -> f64 {
        let (operator, at_zero) = (&self.task.precisions.double.operator, self.at_zero);
        let (solution, right_side) = (&*self.solution, &*self.right_side);
        let norms = self.passes.sum(
            residual,
            nothing(),
            #[inline(always)]
            |first, residual, _| {
                let (mut norms, mut products) = ([[0.0; W]; 2], [[0.0; W]; MEASURED_ROWS]);
                for (first, residual) in (first..)
                    .step_by(MEASURED_ROWS)
                    .zip(residual.chunks_mut(MEASURED_ROWS))
                {
                    if !at_zero {
                        (operator.rows()).multiply(
                            first,
                            solution,
                            &mut products[..residual.len()],
                        );
                    }
                    for ((row, residual), product) in (first..).zip(residual).zip(&products) {
                        let wanted = right_side[row];
                        let left: [f64; W] = lanes(|lane| wanted[lane] - product[lane]);
                        *residual = lanes(|lane| T::of(left[lane]));
                        add_to_norms(left, operator.resistances.get(row), &mut norms);
                    }
                }
                norms
            },
        );
        worst(relative(&norms, &self.reference))
    }

    /// Solves for corrections in 32-bit floats, which halves the memory traffic, while that works.
    pub(super) fn refine_in_single(
        &mut self,
        single: &Precision<f32>,
        buffers: &mut [Buffer<f32>; 5],
        scratch: &mut CycleScratch<f32>,
    ) {
        let (task, size) = (self.task, self.solution.len());
        let [swept, others @ ..] = buffers;
        let [correction, residual, direction, image] =
            others.each_mut().map(|buffer| buffer.rows::<W>(size));
        let sweeps = match task.preconditioner {
            Preconditioner::GaussSeidel(sweeps) if W == WIDEST => Some(sweeps),
            _ => None,
        };
        let swept = swept.rows(sweeps.map_or(0, |_| size + 1));
        let (mut expected, mut cycle) = (f64::MAX, task.cycle(single, scratch, self.passes));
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
            let done = self.outcome.iterations;
            correction.fill([0.0; W]);
            sweeps.inspect(|sweeps| sweeps.transform(widest(residual), swept));
            let mut product = sweeps.map(|sweeps| {
                let swept = &mut *swept;
                move |direction: &[[f32; W]], image: &mut [[f32; W]]| {
                    sweeps.multiply(direction.as_flattened().as_chunks().0, widest(image), swept);
                }
            });
            let iteration = Iteration {
                operator: &single.operator,
                product: product.as_mut().map(|product| product as _),
                constant_gain: 0.0,
                passes: self.passes,
                solution: correction,
                residual,
                direction,
                image,
            };
            let (steps, reached) = iteration.run(
                cycle.as_mut().map(Cycle::as_preconditioner),
                &self.reference,
                before * gain,
                &mut |steps, residual, _| {
                    steps < SINGLE_ROUND_STEPS && task.goes_on(done + steps, residual)
                },
            );
            self.outcome.iterations += steps;
            if !reached.is_finite() {
                return;
            }
            sweeps.inspect(|sweeps| sweeps.restore(widest(correction), swept));
            self.passes.each(
                self.solution,
                correction,
                #[inline(always)]
                |_, values, changes| {
                    let pairs = values
                        .as_flattened_mut()
                        .iter_mut()
                        .zip(changes.as_flattened());
                    pairs.for_each(|(value, &change)| *value += f64::from(change));
                },
            );
            self.at_zero = false;
            if reached > before * gain {
                return;
            }
            expected = before * gain.sqrt();
        }
    }

    /// The residual here is the one that the iteration updates. Computing it afresh would show the
    /// rounding of the solution across heavy edges, which no number of iterations can remove.
    pub(super) fn finish_in_double(
        &mut self,
        buffers: &mut [Buffer<f64>; 2],
        scratch: &mut Vec<f64>,
        cycle_scratch: &mut CycleScratch<f64>,
    ) {
        let (task, size) = (self.task, self.solution.len());
        let [direction, image] = buffers.each_mut().map(|buffer| buffer.rows::<W>(size));
        if !self.at_zero {
            self.measure(image);
            self.right_side.copy_from_slice(image);
        }
        let apply = |panel: &mut [f64]| match task.preconditioner {
            Preconditioner::Jacobi
            | Preconditioner::GaussSeidel(_)
            | Preconditioner::Multilevel => {}
            Preconditioner::Exact(factor) => factor.apply(panel, W),
            Preconditioner::Approximate(factor) => {
                scratch.resize(factor.scratch_len(), 0.0);
                factor.apply(panel, scratch);
            }
        };
        let mut factored = Factored(apply, self.passes);
        let mut cycle = task.cycle(&task.precisions.double, cycle_scratch, self.passes);
        let preconditioner = match task.preconditioner {
            Preconditioner::Jacobi
            | Preconditioner::GaussSeidel(_)
            | Preconditioner::Multilevel => cycle.as_mut().map(Cycle::as_preconditioner),
            _ => Some(&mut factored as _),
        };
        let done = self.outcome.iterations;
        let iteration = Iteration {
            operator: &task.precisions.double.operator,
            product: None,
            constant_gain: 0.0,
            passes: self.passes,
            solution: self.solution,
            residual: self.right_side,
            direction,
            image,
        };
        let (steps, residual) = iteration.run(
            preconditioner,
            &self.reference,
            task.tolerance,
            &mut |steps, residual, _| task.goes_on(done + steps, residual),
        );
        self.outcome = Outcome {
            iterations: self.outcome.iterations + steps,
            residual,
        };
    }
}

/// A panel that is known to be of the widest kind, under that type.
fn widest<const W: usize>(panel: &mut [[f32; W]]) -> &mut [[f32; WIDEST]] {
    panel.as_flattened_mut().as_chunks_mut().0
}

/// Adds the entries that `source` gives, times `scale`, into one lane. Returns the largest.
fn fetch<const W: usize>(
    rows: &mut [[f64; W]],
    positions: &[u32],
    lane: usize,
    column: usize,
    scale: f64,
    source: impl FnOnce(&mut dyn FnMut(usize, f64)),
) -> Result<f64, SolveError> {
    let (dimension, mut outcome) = (rows.len(), Ok(0.0));
    source(
        &mut |row, value| match (rows.get_mut(position(positions, row)), &mut outcome) {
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
        },
    );
    outcome
}
