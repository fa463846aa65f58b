//! Solves one panel from start to finish, in memory that the next panel reuses.

use std::ops::Range;

use crate::cholesky::ExactFactor;
use crate::columns::position;
use crate::matrix::{Matrix, power_of_two_scale};
use crate::multilevel::{Cycle, CycleScratch};
use crate::panel::{
    Buffer, Iteration, NARROW, Norms, Passes, Precondition, Real, WIDEST, add_to_norms,
    keep_rows_apart, lanes, nothing, relative, width_for, worst,
};
use crate::precisions::{Precision, Precisions};
use crate::preconditioner::ApproxFactor;
use crate::sweeps::Sweeps;
use crate::{Columns, SolveError, SolvedPanel};

/// What one round in 32-bit floats can be trusted to gain.
const SINGLE_ROUND_GAIN: f64 = 3e-5;
/// Below this residual, the squares of a round in 32-bit floats would underflow.
const SINGLE_FLOOR: f64 = 1e-10;
/// A round this long shows a system too ill-conditioned for 32-bit floats and for restarts.
const SINGLE_ROUND_STEPS: usize = 120;
/// After so many steps the rate of progress says how many more are needed, or too few.
const MAX_UNJUDGED_STEPS: usize = 16;
/// The rows whose product in 64-bit floats is held at once, on the stack.
const MEASURED_ROWS: usize = 64;

#[derive(Clone, Copy)]
pub(crate) enum Preconditioner<'a> {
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

/// What all the panels of one solve share.
pub(crate) struct Task<'a> {
    pub(crate) matrix: &'a Matrix,
    pub(crate) precisions: &'a Precisions,
    /// Where each of the caller's rows is in the matrix; empty if they are in place.
    pub(crate) positions: &'a [u32],
    pub(crate) preconditioner: Preconditioner<'a>,
    pub(crate) columns: &'a dyn Columns,
    pub(crate) tolerance: f64,
    pub(crate) max_iterations: usize,
    /// A panel is given up unless it is on course to finish in twice this many iterations.
    pub(crate) patience: usize,
    /// Whether threads share the rows of a panel.
    pub(crate) parallel_rows: bool,
}

impl Task<'_> {
    fn cycle<'a, T: Real>(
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

    fn goes_on(&self, iterations: usize, residual: f64) -> bool {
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
pub(crate) struct Outcome {
    pub(crate) iterations: usize,
    pub(crate) residual: f64,
}

#[derive(Default)]
pub(crate) struct Workspace {
    solution: Buffer<f64>,
    right_side: Buffer<f64>,
    double: [Buffer<f64>; 2],
    single: [Buffer<f32>; 5],
    factor_scratch: Vec<f64>,
    cycles: (CycleScratch<f64>, CycleScratch<f32>),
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
    pub(crate) fn solved<'a>(&'a self, task: &Task<'a>, columns: Range<usize>) -> SolvedPanel<'a> {
        let stride = width_for(columns.len());
        SolvedPanel {
            first: columns.start,
            count: columns.len(),
            stride,
            values: self.solution.values(task.matrix.dimension() * stride),
            positions: task.positions,
            scratch_bytes: self.bytes(),
        }
    }

    /// Without the panels of the coarser levels.
    fn bytes(&self) -> usize {
        let doubles = [&self.solution, &self.right_side]
            .into_iter()
            .chain(&self.double);
        doubles.map(Buffer::bytes).sum::<usize>()
            + self.single.iter().map(Buffer::bytes).sum::<usize>()
            + self.factor_scratch.capacity() * size_of::<f64>()
    }

    fn solve_at_width<const W: usize>(
        &mut self,
        task: &Task<'_>,
        columns: Range<usize>,
    ) -> Result<Outcome, SolveError> {
        let (matrix, size) = (task.matrix, task.matrix.dimension());
        let mut panel = Panel::<W> {
            task,
            passes: Passes::new(size + matrix.targets.len(), W).shared_if(task.parallel_rows),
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
        if let Some(single) = &task.precisions.single
            && W > 1
            && matches!(
                task.preconditioner,
                Preconditioner::Jacobi
                    | Preconditioner::GaussSeidel(_)
                    | Preconditioner::Multilevel
            )
        {
            panel.refine_in_single(single, &mut self.single, &mut self.cycles.1);
        }
        if panel.outcome.residual > task.tolerance {
            panel.finish_in_double(
                &mut self.double,
                &mut self.factor_scratch,
                &mut self.cycles.0,
            );
        }
        panel.passes.each(
            panel.solution,
            nothing(),
            #[inline(always)]
            |_, rows, _| {
                let unscale: [f64; W] = lanes(|lane| matrix.scale / scales[lane]);
                for row in rows {
                    *row = lanes(|lane| row[lane] * unscale[lane]);
                    keep_rows_apart::<W>();
                }
            },
        );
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
    fn refine_in_single(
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
    fn finish_in_double(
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
