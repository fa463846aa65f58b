//! How [`SolveMethod::Auto`](crate::SolveMethod::Auto) chooses.
//!
//! Jacobi iteration needs no setup, so it is tried first, for as long as it is on course to beat the
//! cheapest that another method could be. If that is not enough, its rate of progress
//! is weighed against the multilevel preconditioner and the two factors. Costs come from counts,
//! and never from a clock, so the choice is the same on every run.

use super::task::Outcome;
use crate::cholesky::Ordering;
use crate::matrix::Matrix;
use crate::panel::{NARROW, WIDEST, width_for};

/// Rough nanoseconds on one core for each row, and for each entry, of a matrix or a factor.
#[derive(Clone, Copy)]
struct Price {
    row: f64,
    entry: f64,
}

/// Every figure of the cost model. They were fitted to the cases of `benches/compare seeded-auto`,
/// and only their ratios matter.
struct Model {
    /// One Jacobi step on a panel of 1, 4 and 16 columns.
    step: [Price; 3],
    /// Information moves one edge a Jacobi step, and must cross the graph this many times.
    crossings: f64,
    /// Beyond this, plain smoothing spends its time on errors that it can barely see.
    max_stiffness: f64,
    /// Building the levels.
    coarsening: Price,
    /// One multilevel step, in Jacobi steps.
    cycle: f64,
    /// Multilevel steps for each halving of the residual.
    cycles_per_bit: f64,
    approximate_factor: Price,
    /// All the steps of one column with that factor.
    approximate_column: Price,
    ordering: Price,
    /// For a graph of breadth b, guesses of the factor's entries a row, over (log₂ b)², and of its
    /// multiplications, over b³.
    fill: f64,
    density: f64,
    /// Ordering is worth a try if it costs this share of the best other method, whatever the graph.
    negligible_share: f64,
    /// The exact factor, by its own entries; then each multiplication in it; then each column.
    exact_factor: Price,
    multiplication: f64,
    exact_column: Price,
}

const MODEL: Model = Model {
    step: [price(3.0, 0.5), price(4.0, 0.6), price(8.0, 0.6)],
    crossings: 4.0,
    max_stiffness: 1e4,
    coarsening: price(40.0, 10.0),
    cycle: 7.0,
    cycles_per_bit: 0.68,
    approximate_factor: price(700.0, 350.0),
    approximate_column: price(220.0, 110.0),
    ordering: price(100.0, 60.0),
    fill: 0.35,
    density: 4.0,
    negligible_share: 1.0 / 15.0,
    exact_factor: price(100.0, 12.0),
    multiplication: 0.06,
    exact_column: price(30.0, 1.0),
};

const fn price(row: f64, entry: f64) -> Price {
    Price { row, entry }
}

/// What each method would cost for one matrix and number of columns.
pub(super) struct Costs {
    rows: f64,
    entries: f64,
    columns: f64,
    /// The halvings of the residual that are asked for.
    bits: f64,
    /// One Jacobi step on all the columns.
    step: f64,
    min_steps: f64,
}

impl Costs {
    pub(super) fn new(matrix: &Matrix, columns: usize, tolerance: f64) -> Self {
        let (rows, entries) = (matrix.dimension() as f64, matrix.targets.len() as f64);
        let panel = match width_for(columns) {
            WIDEST => MODEL.step[2],
            NARROW => MODEL.step[1],
            _ => MODEL.step[0],
        };
        Self {
            rows,
            entries,
            columns: columns as f64,
            bits: tolerance.log2().abs(),
            step: (panel.row * rows + panel.entry * entries) * columns.div_ceil(WIDEST) as f64,
            min_steps: match matrix.stiffness > MODEL.max_stiffness {
                true => f64::INFINITY,
                false => MODEL.crossings * matrix.depth as f64,
            },
        }
    }

    /// The steps to give Jacobi at first, unless it could not finish in so few.
    pub(super) fn trial_steps(&self) -> Option<usize> {
        let without_fill = self.of(MODEL.ordering) + self.exact(self.entries + self.rows, 0.0);
        let steps = self.steps_within(without_fill.min(self.multilevel() / 2.0));
        (steps as f64 >= self.min_steps).then_some(steps)
    }

    pub(super) fn steps_within(&self, cost: f64) -> usize {
        (cost / self.step) as usize
    }

    pub(super) fn cycles_within(&self, cost: f64) -> usize {
        self.steps_within(cost / MODEL.cycle)
    }

    /// What Jacobi would cost in all, going by a trial that did not finish.
    pub(super) fn jacobi(&self, trial: Option<Outcome>) -> f64 {
        let projected = trial.map_or(2.0 * self.min_steps, |trial| {
            trial.iterations as f64 * self.bits / trial.residual.min(1.0).log2().abs()
        });
        projected.max(self.min_steps) * self.step
    }

    pub(super) fn multilevel(&self) -> f64 {
        if self.min_steps.is_infinite() {
            return f64::INFINITY;
        }
        self.of(MODEL.coarsening) + MODEL.cycles_per_bit * self.bits * MODEL.cycle * self.step
    }

    pub(super) fn approximate(&self) -> f64 {
        self.of(MODEL.approximate_factor) + self.columns * self.of(MODEL.approximate_column)
    }

    /// Ordering a graph with large separators can cost more than solving it another way, so the
    /// factor is first guessed from the graph's breadth.
    pub(super) fn worth_ordering(&self, matrix: &Matrix, best_other: f64) -> bool {
        let ordering = self.of(MODEL.ordering);
        let is_cheaper = |breadth: usize| {
            let fill = MODEL.fill * f64::from(breadth.max(1).ilog2().pow(2)) * self.rows;
            let multiplications = MODEL.density * (breadth as f64).powi(3);
            ordering + self.exact(self.entries / 2.0 + fill, multiplications) < best_other
        };
        cfg!(feature = "cholesky")
            && (ordering < MODEL.negligible_share * best_other
                || (is_cheaper(1) && is_cheaper(matrix.breadth())))
    }

    pub(super) fn ordered(&self, ordering: &Ordering) -> f64 {
        self.exact(ordering.factor_entries, ordering.multiplications)
    }

    fn of(&self, price: Price) -> f64 {
        price.row * self.rows + price.entry * self.entries
    }

    fn exact(&self, factor_entries: f64, multiplications: f64) -> f64 {
        let of = |price: Price| price.row * self.rows + price.entry * factor_entries;
        of(MODEL.exact_factor)
            + MODEL.multiplication * multiplications
            + self.columns * of(MODEL.exact_column)
    }
}
