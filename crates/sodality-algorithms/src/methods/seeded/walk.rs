//! The walk's parameters.

use sodality_graph::Graph;
use sodality_linalg::SolveMethod;

use super::seeds::Seeds;
use super::table::SeedTable;
use crate::DetectError;
use crate::support::check;
use crate::support::method::setters;

/// How a [`SeededWalk`] finds its affinities. All but `Local` agree to within the tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WalkSolver {
    /// Picks among the exact solvers.
    #[default]
    Auto,
    /// Sparse Cholesky: for meshes, trees and roads.
    /// It needs the feature `cholesky`, which is on by default.
    Cholesky,
    /// Conjugate gradients on 16 communities at a time: for graphs where seeds are never far.
    Cg,
    /// Conjugate gradients with an approximate Cholesky factor: near-linear on any graph.
    ApproxCholesky,
    /// Keeps only the seven highest affinities of each node as it iterates, so its cost, O(m) a
    /// sweep, does not grow with the number of communities. It gives lower bounds on the exact
    /// affinities, and needs seeds within a few steps of most nodes.
    Local,
    /// Conjugate gradients with ever coarser graphs: for nearest-neighbour graphs and large meshes.
    Multilevel,
}

/// Spreads the known communities of a few seed nodes over the whole graph (Dreier 2014).
///
/// A random walk from a node ends at the first seed it meets, and the node's affinities are the
/// mean of that seed's. As a detector this gives the [`Affinities`](sodality_graph::Affinities).
/// For one community a node use [`SeededPartition::new`](crate::SeededPartition::new) or
/// [`assign`](Self::assign), and for overlapping ones [`overlapping`](Self::overlapping); none of
/// them ever holds the whole table.
///
/// The walk follows edges in proportion to their weight. Loops change no affinity. Nodes that no
/// seed can reach are reported as [`unreached`](sodality_graph::Affinities::unreached).
///
/// # Cost
///
/// One Laplacian system for each seeded community, so about O(m) times their number;
/// [`WalkSolver::Local`] removes that factor.
///
/// # Diagnostics
///
/// `solver`, `iterations` and `residual`. The local solver's residual is the share by which its last
/// sweep changed the total; it adds `dropped_mass`, `error_bound` and `capped`.
///
/// # Example
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Assignment, Detector, Graph, SeededWalk, Seeds};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// let walk = SeededWalk::new(Seeds::from_labels([(0, 0), (5, 1)]));
///
/// let affinities = walk.detect(&graph)?;
/// assert!((affinities.get(2, 0) - 5.0 / 7.0).abs() < 1e-6);
///
/// let partition = walk.assign(Assignment::Auto).detect(&graph)?;
/// assert_eq!(partition.membership(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SeededWalk {
    pub(super) seeds: Seeds,
    solver: WalkSolver,
    pub(super) tolerance: Option<f64>,
    pub(super) max_iterations: Option<usize>,
    pub(super) max_memory: Option<u64>,
    pub(super) keep_top: Option<usize>,
}

impl SeededWalk {
    /// A walk that ends at these seeds.
    pub fn new(seeds: Seeds) -> Self {
        Self {
            seeds,
            solver: WalkSolver::Auto,
            tolerance: None,
            max_iterations: None,
            max_memory: None,
            keep_top: None,
        }
    }

    setters! {
        /// Sets the solver. The default, [`WalkSolver::Auto`], is exact.
        solver: WalkSolver;

        /// Sets the relative residual at which an exact solver stops, by default 10⁻⁸. The local solver
        /// stops once a sweep changes the total affinity by less than this share, by default 10⁻³.
        tolerance: f64;

        /// Limits the iterations. An exact solver that runs out (by default after 20,000, or 1,000 with
        /// a factor) fails with its residual. The local one stops (after 100) and reports `capped`.
        max_iterations: usize;
    }

    /// Limits the bytes of the table of affinities, and of an exact factor. The default is 4 GiB.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// Keeps only the `count` highest affinities of each node that is not a seed. They are still
    /// exact, but memory no longer grows with the number of communities. The local solver keeps at
    /// most seven. [`assign`](Self::assign) and [`overlapping`](Self::overlapping) are not affected.
    pub fn keep_top(mut self, count: usize) -> Self {
        self.keep_top = Some(count);
        self
    }

    /// Checks the parameters, and `seeds` against the graph.
    pub(super) fn table(&self, seeds: &Seeds, graph: &Graph) -> Result<SeedTable, DetectError> {
        (self.tolerance).map_or(Ok(()), |tolerance| check::fraction("tolerance", tolerance))?;
        check::at_least("max_iterations", self.max_iterations, 1)?;
        check::at_least("keep_top", self.keep_top, 1)?;
        SeedTable::new(seeds, graph)
    }

    pub(super) fn exact_method(&self) -> Option<SolveMethod> {
        match self.solver {
            WalkSolver::Auto => Some(SolveMethod::Auto),
            WalkSolver::Cholesky => Some(SolveMethod::Cholesky),
            WalkSolver::Cg => Some(SolveMethod::Cg),
            WalkSolver::ApproxCholesky => Some(SolveMethod::ApproxCholesky),
            WalkSolver::Multilevel => Some(SolveMethod::Multilevel),
            WalkSolver::Local => None,
        }
    }

    /// Whether nothing was said about how, or how far, to solve.
    pub(super) fn leaves_solving_open(&self) -> bool {
        (self.solver, self.tolerance, self.max_iterations) == (WalkSolver::Auto, None, None)
    }
}
