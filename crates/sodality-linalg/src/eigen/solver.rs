use sodality_graph::Graph;

use super::adjacency::AdjacencyOperator;
use super::error::require;
use super::vector::random_unit;
use super::{Adjacency, EigenError, lanczos};

/// Finds extreme eigenvalues of a graph's matrices without forming them.
///
/// The result has the same bits on any number of threads. Every method takes `stop`, which hears
/// the number of finished iterations before each one and cancels the search by returning `true`.
///
/// ```
/// use sodality_graph::Graph;
/// use sodality_linalg::{Adjacency, EigenSolver};
///
/// let square = Graph::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let solver = EigenSolver::new().tolerance(1e-3);
/// let least = solver.least_adjacency_eigenvalue(&square, Adjacency::Simple, |_| false)?;
/// assert!((least + 2.0).abs() < 1e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct EigenSolver {
    tolerance: f64,
    max_iterations: usize,
    rng_seed: u64,
}

impl Default for EigenSolver {
    fn default() -> Self {
        Self {
            tolerance: 1e-8,
            max_iterations: 2000,
            rng_seed: 0,
        }
    }
}

impl EigenSolver {
    /// The solver with its default parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// The [residual](Eigenpair::residual) to reach, between 0 and 1. The default is 1e-8.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// The most iterations, at least 1. The default is 2,000.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.max_iterations = max_iterations;
        self
    }

    /// Seeds the random start vector. The default is 0.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.rng_seed = rng_seed;
        self
    }

    /// The least eigenvalue of the adjacency matrix, by the method of Lanczos (1950); 0 for a graph
    /// without edges.
    ///
    /// An iteration costs O(n + m), and the memory is two vectors: 16 bytes a node. The estimate
    /// approaches from above, and its error is usually near the square of the tolerance.
    ///
    /// # Errors
    ///
    /// [`EigenError::InvalidParameter`], [`EigenError::NotConverged`] or [`EigenError::Cancelled`].
    pub fn least_adjacency_eigenvalue(
        &self,
        graph: &Graph,
        adjacency: Adjacency,
        mut stop: impl FnMut(usize) -> bool,
    ) -> Result<f64, EigenError> {
        let mut run = self.begin(&mut stop)?;
        let operator = AdjacencyOperator::new(graph, adjacency);
        let start = random_unit(graph.node_count(), self.rng_seed);
        let estimate = lanczos::least_eigenvalue(&operator, start, &mut run)?;
        Ok(run.finish(estimate, operator.scale)?.value)
    }

    fn begin<'a>(&self, stop: &'a mut dyn FnMut(usize) -> bool) -> Result<Run<'a>, EigenError> {
        let Self {
            tolerance,
            max_iterations,
            ..
        } = *self;
        require(
            tolerance > 0.0 && tolerance < 1.0,
            "tolerance",
            tolerance,
            "between 0 and 1",
        )?;
        require(
            max_iterations > 0,
            "max_iterations",
            max_iterations,
            "at least 1",
        )?;
        Ok(Run {
            tolerance,
            max_iterations,
            iterations: 0,
            stop,
        })
    }
}

/// An eigenvalue with its eigenvector.
#[derive(Clone, Debug, PartialEq)]
pub struct Eigenpair {
    pub(super) value: f64,
    pub(super) vector: Vec<f64>,
    pub(super) residual: f64,
    pub(super) iterations: usize,
}

impl Eigenpair {
    /// The eigenvalue.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The eigenvector, of length 1; empty if only the value was asked for.
    pub fn vector(&self) -> &[f64] {
        &self.vector
    }

    /// ‖Mx − λx‖ as a share of |λ|. For an eigenvalue so near 0 that rounding would swamp that, it
    /// is a share of 10⁻⁵ times the size of the matrix.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The iterations that ran.
    pub fn iterations(&self) -> usize {
        self.iterations
    }
}

/// The budget and the stopping rule of one search.
pub(super) struct Run<'a> {
    tolerance: f64,
    max_iterations: usize,
    iterations: usize,
    stop: &'a mut dyn FnMut(usize) -> bool,
}

impl Run<'_> {
    /// Counts an iteration that is about to run.
    pub(super) fn step(&mut self) -> Result<(), EigenError> {
        if (self.stop)(self.iterations) {
            return Err(EigenError::Cancelled);
        }
        self.iterations += 1;
        Ok(())
    }

    pub(super) fn is_spent(&self) -> bool {
        self.iterations >= self.max_iterations
    }

    /// An estimate without its vector, whose residual has the length `error`.
    pub(super) fn estimate(&self, value: f64, error: f64, matrix_size: f64) -> Eigenpair {
        let reference = value.abs().max(1e-5 * matrix_size).max(f64::MIN_POSITIVE);
        Eigenpair {
            value,
            vector: Vec::new(),
            residual: error / reference,
            iterations: self.iterations,
        }
    }

    pub(super) fn accepts(&self, estimate: &Eigenpair) -> bool {
        estimate.residual <= self.tolerance
    }

    /// The verdict on `estimate`, which is of the wanted matrix times `scale`.
    fn finish(&self, mut estimate: Eigenpair, scale: f64) -> Result<Eigenpair, EigenError> {
        estimate.value /= scale;
        if self.accepts(&estimate) {
            Ok(estimate)
        } else {
            Err(EigenError::NotConverged(Box::new(estimate)))
        }
    }
}
