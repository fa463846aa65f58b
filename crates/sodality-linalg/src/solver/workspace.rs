//! Solves one panel from start to finish, in memory that the next panel reuses.

use std::ops::Range;

use super::rounds::Panel;
use super::task::{Outcome, Preconditioner, Task};
use crate::multilevel::CycleScratch;
use crate::panel::{Buffer, NARROW, Passes, WIDEST, keep_rows_apart, lanes, nothing, width_for};
use crate::{SolveError, SolvedPanel};

#[derive(Default)]
pub(super) struct Workspace {
    solution: Buffer<f64>,
    right_side: Buffer<f64>,
    double: [Buffer<f64>; 2],
    single: [Buffer<f32>; 5],
    factor_scratch: Vec<f64>,
    cycles: (CycleScratch<f64>, CycleScratch<f32>),
}

impl Workspace {
    /// Works on `columns` until they converge or the iterations run out.
    pub(super) fn solve(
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
    pub(super) fn solved<'a>(&'a self, task: &Task<'a>, columns: Range<usize>) -> SolvedPanel<'a> {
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
