//! [`LaplacianSolver`]: choosing a method, and solving to a tolerance.
//!
//! | Part | Does |
//! | --- | --- |
//! | [`plan`] | prices the methods |
//! | [`precisions`], [`clustered`] | keep the matrix in both precisions, and in an order for the cache |
//! | [`gauss_seidel`] | preconditions that reordered copy |
//! | [`task`] | holds what the panels of one attempt share |
//! | [`waves`], [`workspace`] | give each thread a panel, and the memory for it |
//! | [`rounds`] | solves one panel, in 32-bit floats for as long as they gain |

mod clustered;
mod gauss_seidel;
mod plan;
mod precisions;
mod rounds;
mod task;
mod waves;
mod workspace;

use self::clustered::Clustered;
use self::plan::Costs;
use self::precisions::Precisions;
use self::task::{Outcome, Preconditioner, Task};
use self::waves::Run;
use crate::approximate::ApproxFactor;
use crate::cholesky::{ExactFactor, Ordering};
use crate::columns::DenseColumns;
use crate::panel::WIDEST;
use crate::{Columns, GroundedLaplacian, SolveError, SolveMethod, SolveReport, SolvedPanel};

/// From this size one panel outgrows the caches, and threads do better to share it.
const SHARED_PANEL_ROWS: usize = 1 << 17;
/// With this many columns, reordering the rows for the cache pays for itself.
const CLUSTERED_COLUMNS: usize = 64;
/// Past this stiffness, rounding lets a wrong answer pass for a converged one.
const MAX_STIFFNESS: f64 = 1e18;
/// The approximate factor is made without subtractions, and bears more.
const MAX_APPROXIMATE_STIFFNESS: f64 = 1e26;
/// A factor that has not converged by now never will.
const FACTORED_ITERATIONS: usize = 1_000;
const JACOBI_ITERATIONS: usize = 20_000;

/// Solves a [`GroundedLaplacian`] for any number of right-hand sides, factoring at most once.
///
/// A column is solved when `‖b − Ax‖ ≤ tolerance · ‖b‖`. With weights that alone would pass a wrong
/// answer on nodes that hang from light edges, so the same must also hold with each row divided by
/// the lightest edge on its best path to the ground.
///
/// If that edge is some 10¹⁸ times lighter than the node's own, or 10²⁶ for
/// [`SolveMethod::ApproxCholesky`], rounding would decide the answer, and the solve is refused.
///
/// Besides any factor, the scratch is at most 832 bytes a row for each thread, however many columns
/// there are; [`SolveMethod::Multilevel`] takes up to three times that. From 64 columns on,
/// [`SolveMethod::Cg`] also keeps two reordered copies of the matrix. The crate's front page has an example.
#[derive(Debug)]
#[must_use]
pub struct LaplacianSolver {
    system: GroundedLaplacian,
    method: SolveMethod,
    tolerance: f64,
    max_iterations: Option<usize>,
    max_factor_entries: usize,
    precisions: Precisions,
    clustered: Option<Clustered>,
    exact: Option<ExactFactor>,
    approximate: Option<ApproxFactor>,
}

impl LaplacianSolver {
    /// A solver for `system`. Nothing is factored until a solve needs it.
    pub fn new(system: GroundedLaplacian) -> Self {
        Self {
            method: SolveMethod::Auto,
            tolerance: 1e-8,
            max_iterations: None,
            max_factor_entries: 1 << 28,
            precisions: Precisions::new(&system.matrix),
            clustered: None,
            exact: None,
            approximate: None,
            system,
        }
    }

    /// Sets the method. The default is [`SolveMethod::Auto`].
    pub fn method(mut self, method: SolveMethod) -> Self {
        self.method = method;
        self
    }

    /// Sets the relative residual to reach. The default is 10⁻⁸.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Limits the iterations of each column. The default is 20,000, or 1,000 with a factor or levels.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.max_iterations = Some(max_iterations);
        self
    }

    /// Limits the entries of an exact factor, which take 8 to 16 bytes each. The default is 2²⁸.
    pub fn max_factor_entries(mut self, max_factor_entries: usize) -> Self {
        self.max_factor_entries = max_factor_entries;
        self
    }

    /// The system that is solved.
    pub fn system(&self) -> &GroundedLaplacian {
        &self.system
    }

    /// Solves for right-hand sides that stand one whole column after another, and returns the
    /// solutions in the same layout.
    ///
    /// # Errors
    ///
    /// [`SolveError::WrongLength`], and those of [`LaplacianSolver::solve_columns`].
    pub fn solve(
        &mut self,
        right_hand_sides: &[f64],
    ) -> Result<(Vec<f64>, SolveReport), SolveError> {
        let (dimension, found) = (self.system.dimension(), right_hand_sides.len());
        if !found.is_multiple_of(dimension) {
            return Err(SolveError::WrongLength { dimension, found });
        }
        let mut solutions = vec![0.0; found];
        let report = self.solve_columns(
            &DenseColumns {
                values: right_hand_sides,
                dimension,
            },
            |panel| {
                for row in 0..dimension {
                    for (column, &value) in panel.columns().zip(panel.row(row)) {
                        solutions[column * dimension + row] = value;
                    }
                }
            },
        )?;
        Ok((solutions, report))
    }

    /// Solves for each of `columns`, and hands the solutions to `sink` a panel at a time, in order.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_graph::*, sodality_linalg as linalg}; }
    /// use sodality::linalg::{Columns, GroundedLaplacian, LaplacianSolver};
    /// use sodality::Graph;
    ///
    /// struct Identity(usize);
    ///
    /// impl Columns for Identity {
    ///     fn count(&self) -> usize {
    ///         self.0
    ///     }
    ///
    ///     fn right_hand_side(&self, column: usize, add: &mut dyn FnMut(usize, f64)) {
    ///         add(column, 1.0);
    ///     }
    /// }
    ///
    /// // The inverse's diagonal holds each node's resistance to the ground: 1 + 2 + … + 40.
    /// let path = Graph::from_edges((0..40).map(|node| (node, node + 1)))?;
    /// let mut trace = 0.0;
    /// LaplacianSolver::new(GroundedLaplacian::new(&path, [0])?).solve_columns(&Identity(40), |panel| {
    ///     trace += panel.columns().enumerate().map(|(lane, row)| panel.row(row)[lane]).sum::<f64>();
    /// })?;
    /// assert!((trace - 820.0).abs() < 1e-4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`SolveError::NotConverged`] carries the residual that was left. The others name a bad
    /// parameter or entry, weights too far apart, a factor that is too large, or cancellation.
    pub fn solve_columns(
        &mut self,
        columns: &dyn Columns,
        mut sink: impl FnMut(SolvedPanel<'_>) + Send,
    ) -> Result<SolveReport, SolveError> {
        let report = SolveReport {
            method: self.method,
            ..SolveReport::default()
        };
        let mut run = Run {
            columns,
            sink: &mut sink,
            unsolved: 0..columns.count(),
            report,
        };
        self.complete(&mut run).map(|()| run.report)
    }

    fn complete(&mut self, run: &mut Run<'_>) -> Result<(), SolveError> {
        let tolerance = self.tolerance;
        if !(tolerance > 0.0 && tolerance < 1.0) {
            return Err(SolveError::invalid(
                "tolerance",
                tolerance,
                "above 0 and below 1",
            ));
        }
        if self.max_iterations == Some(0) {
            return Err(SolveError::invalid("max_iterations", 0, "at least 1"));
        }
        if self.system.dimension() == 0 || run.unsolved.is_empty() {
            return Ok(());
        }
        let stiffness = self.system.matrix.stiffness;
        let method = match self.method {
            SolveMethod::Auto if stiffness > MAX_STIFFNESS => SolveMethod::ApproxCholesky,
            method => method,
        };
        let bearable = if method == SolveMethod::ApproxCholesky {
            MAX_APPROXIMATE_STIFFNESS
        } else {
            MAX_STIFFNESS
        };
        if stiffness > bearable {
            return Err(SolveError::WeightsTooFarApart { method });
        }
        let stuck = match method {
            SolveMethod::Auto => self.automatically(run)?,
            method => self.attempt(run, method, usize::MAX)?,
        };
        match stuck {
            None => Ok(()),
            Some(Outcome {
                iterations,
                residual,
            }) => Err(SolveError::NotConverged {
                method: run.report.method,
                iterations,
                residual,
                tolerance,
            }),
        }
    }

    /// Tries the methods that look cheapest, each for as long as the next would take. What an
    /// earlier solve has built costs nothing more, and is used at once.
    fn automatically(&mut self, run: &mut Run<'_>) -> Result<Option<Outcome>, SolveError> {
        if self.exact.is_none() && self.approximate.is_none() {
            let costs = Costs::new(&self.system.matrix, run.unsolved.len(), self.tolerance);
            let (multilevel, approximate) = (costs.multilevel(), costs.approximate());
            if !self.precisions.is_coarsened() {
                let mut trial = None;
                if let Some(steps) = costs.trial_steps() {
                    trial = self.attempt(run, SolveMethod::Cg, steps)?;
                    if trial.is_none() {
                        return Ok(None);
                    }
                }
                let (jacobi, rival) = (costs.jacobi(trial), multilevel.min(approximate));
                self.factor_if_cheaper(run, &costs, jacobi.min(rival))?;
                if self.exact.is_none()
                    && jacobi < rival
                    && (self.attempt(run, SolveMethod::Cg, costs.steps_within(rival))?).is_none()
                {
                    return Ok(None);
                }
            }
            let patience = costs.cycles_within(approximate);
            if self.exact.is_none()
                && multilevel < approximate
                && (self.attempt(run, SolveMethod::Multilevel, patience)?).is_none()
            {
                return Ok(None);
            }
        }
        if self.exact.is_some() && (self.attempt(run, SolveMethod::Cholesky, usize::MAX)?).is_none()
        {
            return Ok(None);
        }
        self.attempt(run, SolveMethod::ApproxCholesky, usize::MAX)
    }

    fn factor_if_cheaper(
        &mut self,
        run: &mut Run<'_>,
        costs: &Costs,
        best_other: f64,
    ) -> Result<(), SolveError> {
        let matrix = &self.system.matrix;
        if costs.worth_ordering(matrix, best_other) {
            let ordering = Ordering::new(matrix)?;
            if costs.ordered(&ordering) < best_other {
                // A factor that is too large or too imprecise leaves the other methods.
                self.exact = ordering.factor(matrix, self.max_factor_entries).ok();
                run.report.factored = self.exact.is_some();
            }
        }
        Ok(())
    }

    /// Gauss–Seidel's where there are panels enough to give each thread its own, and else Jacobi's.
    fn plain_preconditioner(&self) -> Preconditioner<'_> {
        let sweeps = self
            .clustered
            .as_ref()
            .and_then(|copy| copy.sweeps.as_ref());
        let sweeps = sweeps.filter(|_| self.system.dimension() < SHARED_PANEL_ROWS);
        sweeps.map_or(Preconditioner::Jacobi, Preconditioner::GaussSeidel)
    }

    /// Solves columns by one method until they are done, or returns how the first one got stuck.
    fn attempt(
        &mut self,
        run: &mut Run<'_>,
        method: SolveMethod,
        patience: usize,
    ) -> Result<Option<Outcome>, SolveError> {
        if run.columns.is_cancelled() {
            return Err(SolveError::Cancelled);
        }
        run.report.method = method;
        if method == SolveMethod::Cholesky && self.exact.is_none() {
            self.exact = Some(
                Ordering::new(&self.system.matrix)?
                    .factor(&self.system.matrix, self.max_factor_entries)?,
            );
            run.report.factored = true;
        } else if method == SolveMethod::ApproxCholesky && self.approximate.is_none() {
            self.approximate = Some(ApproxFactor::of_matrix(&self.system.matrix)?);
            run.report.factored = true;
        } else if method == SolveMethod::Multilevel && !self.precisions.is_coarsened() {
            self.precisions.coarsen();
            run.report.factored = true;
        } else if method == SolveMethod::Cg && run.unsolved.len() >= CLUSTERED_COLUMNS {
            self.clustered
                .get_or_insert_with(|| Clustered::new(&self.system.matrix));
        }
        let (preconditioner, width, most_iterations) =
            match (method, &self.exact, &self.approximate) {
                (SolveMethod::Cholesky, Some(factor), _) => {
                    (Preconditioner::Exact(factor), WIDEST, FACTORED_ITERATIONS)
                }
                (SolveMethod::ApproxCholesky, _, Some(factor)) => {
                    (Preconditioner::Approximate(factor), 1, FACTORED_ITERATIONS)
                }
                (SolveMethod::Multilevel, ..) => {
                    (Preconditioner::Multilevel, WIDEST, FACTORED_ITERATIONS)
                }
                _ => (self.plain_preconditioner(), WIDEST, JACOBI_ITERATIONS),
            };
        let (rows, threads) = (self.system.dimension(), rayon::current_num_threads());
        let panels = run.unsolved.len().div_ceil(width);
        let at_once = if matches!(method, SolveMethod::Cg | SolveMethod::Multilevel)
            && rows >= SHARED_PANEL_ROWS
        {
            1
        } else {
            threads.min(panels)
        };
        let (matrix, precisions, positions) = match &self.clustered {
            Some(copy) if method == SolveMethod::Cg => {
                (&copy.matrix, &copy.precisions, &copy.positions[..])
            }
            _ => (&self.system.matrix, &self.precisions, &[][..]),
        };
        let task = Task {
            matrix,
            precisions,
            positions,
            preconditioner,
            columns: run.columns,
            tolerance: self.tolerance,
            max_iterations: self.max_iterations.unwrap_or(most_iterations),
            patience,
            parallel_rows: at_once < threads,
        };
        // Entering the pool once spares every pass the hand-over from an outside thread.
        rayon::scope(|_| run.in_waves(&task, width, at_once))
    }
}
