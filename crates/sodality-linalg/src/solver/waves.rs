//! Sharing the panels of one solve among the threads.

use std::ops::Range;

use rayon::prelude::*;

use super::task::{Outcome, Task};
use super::workspace::Workspace;
use crate::{Columns, SolveError, SolveReport, SolvedPanel};

/// One call of [`LaplacianSolver::solve_columns`](crate::LaplacianSolver::solve_columns), which may
/// pass through several methods.
pub(super) struct Run<'a> {
    pub(super) columns: &'a dyn Columns,
    pub(super) sink: &'a mut (dyn FnMut(SolvedPanel<'_>) + Send),
    pub(super) unsolved: Range<usize>,
    pub(super) report: SolveReport,
}

impl Run<'_> {
    /// Solves `at_once` panels side by side. Those after a stuck one are discarded, so that which
    /// method solves which column does not depend on the number of threads.
    pub(super) fn in_waves(
        &mut self,
        task: &Task<'_>,
        width: usize,
        at_once: usize,
    ) -> Result<Option<Outcome>, SolveError> {
        let mut workspaces: Vec<Workspace> = (0..at_once).map(|_| Workspace::default()).collect();
        while !self.unsolved.is_empty() {
            let end = self.unsolved.end;
            let wave: Vec<_> = self
                .unsolved
                .clone()
                .step_by(width)
                .take(at_once)
                .map(|first| first..end.min(first + width))
                .collect();
            let outcomes: Vec<_> = workspaces
                .par_iter_mut()
                .zip(&wave)
                .map(|(workspace, columns)| workspace.solve(task, columns.clone()))
                .collect();
            for ((workspace, columns), outcome) in workspaces.iter().zip(wave).zip(outcomes) {
                let outcome = outcome?;
                if outcome.residual > task.tolerance {
                    return Ok(Some(outcome));
                }
                self.report.iterations = self.report.iterations.max(outcome.iterations);
                self.report.residual = self.report.residual.max(outcome.residual);
                self.unsolved.start = columns.end;
                (self.sink)(workspace.solved(task, columns));
            }
        }
        Ok(None)
    }
}
