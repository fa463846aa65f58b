//! The public solver, which picks the operator and the method for each problem.

use sodality_graph::Graph;

use super::adjacency::AdjacencyOperator;
use super::error::{require, require_degree_count};
use super::laplacian::Laplacian;
use super::normalized::NormalizedLaplacian;
use super::run::Run;
use super::vector::{centred_unit, random_unit};
use super::{Adjacency, EigenError, Eigenpair, davidson, lanczos};

/// Finds extreme eigenvalues of a graph's matrices without forming them.
///
/// The result has the same bits on any number of threads. The argument `stop` hears
/// the number of finished iterations before each one and cancels the search by returning `true`.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_linalg as linalg}; }
/// use sodality::linalg::EigenSolver;
/// use sodality::Graph;
///
/// let square = Graph::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let fiedler = EigenSolver::new().tolerance(1e-3).fiedler_vector(&square, |_| false)?;
/// assert!((fiedler.value() - 2.0).abs() < 1e-3);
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
    #[doc(hidden)]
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

    /// The second least eigenvalue of the Laplacian, and its eigenvector (Fiedler 1973).
    ///
    /// Weights count and loops do not. The first entry that is clearly not 0 is positive. If the
    /// eigenvalue is repeated, `rng_seed` decides among its vectors. A disconnected graph has the
    /// value 0, and a vector that sets the component of node 0 apart from the rest.
    ///
    /// The method is Davidson's (1975), restarted. It is preconditioned by the degrees, and by an
    /// approximate Cholesky factor once the eigenvalue proves small, as it is on meshes and paths.
    /// An iteration costs O(n + m), and the memory is about 20 vectors and the factor.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_graph::*, sodality_linalg as linalg}; }
    /// use sodality::linalg::EigenSolver;
    /// use sodality::Graph;
    ///
    /// let path = Graph::from_edges([(0, 1), (1, 2)])?;
    /// let fiedler = EigenSolver::new().fiedler_vector(&path, |_| false)?;
    /// assert!((fiedler.value() - 1.0).abs() < 1e-9);
    /// assert!(fiedler.vector()[0] > 0.0 && fiedler.vector()[2] < 0.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`EigenError::TooFewNodes`], [`EigenError::InvalidParameter`], [`EigenError::NotConverged`]
    /// or [`EigenError::Cancelled`].
    pub fn fiedler_vector(
        &self,
        graph: &Graph,
        mut stop: impl FnMut(usize) -> bool,
    ) -> Result<Eigenpair, EigenError> {
        let mut run = self.begin(&mut stop)?;
        let start = self.centred_start(graph)?;
        let components = graph.connected_components();
        if components.community_count() > 1 {
            let first = components
                .membership()
                .iter()
                .map(|&component| f64::from(component == 0));
            let vector = centred_unit(first.collect());
            return Ok(Eigenpair {
                vector,
                ..run.estimate(0.0, 0.0, 0.0)
            });
        }
        let operator = Laplacian::new(graph);
        let estimate = davidson::least_eigenpair(&operator, start, &mut run)?;
        run.finish(estimate, operator.scale)
    }

    /// The largest eigenvalue of the modularity matrix of a group of nodes, and its eigenvector
    /// (Newman 2006).
    ///
    /// `group` is the subgraph on those nodes, `degrees` are their degrees in the whole graph, and
    /// `volume` is the sum of all its degrees, divided by the resolution if there is one. The matrix
    /// is A − kkᵀ/`volume`, with the diagonal that makes each row sum to 0. The constant vector is
    /// left out, so the value can be negative; unless it is positive, no split raises modularity.
    /// The first entry that is clearly not 0 is positive.
    ///
    /// The method is that of Lanczos, run twice to keep the memory to a few vectors. Where the gap
    /// is small and the degrees are even, the method of [`fiedler_vector`](Self::fiedler_vector)
    /// takes over. An iteration costs O(n + m).
    ///
    /// ```
    /// # mod sodality { pub use {sodality_graph::*, sodality_linalg as linalg}; }
    /// use sodality::linalg::EigenSolver;
    /// use sodality::Graph;
    ///
    /// let path = Graph::from_edges([(0, 1), (1, 2), (2, 3)])?;
    /// let volume = 2.0 * path.total_weight();
    /// let leading = EigenSolver::new().modularity_vector(&path, &path.degrees(), volume, |_| false)?;
    /// assert!(leading.vector().iter().map(|&entry| entry > 0.0).eq([true, true, false, false]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`fiedler_vector`](Self::fiedler_vector).
    #[doc(hidden)]
    pub fn modularity_vector(
        &self,
        group: &Graph,
        degrees: &[f64],
        volume: f64,
        mut stop: impl FnMut(usize) -> bool,
    ) -> Result<Eigenpair, EigenError> {
        let mut run = self.begin(&mut stop)?;
        let start = self.centred_start(group)?;
        let operator = Laplacian::less_null_model(group, degrees, volume)?;
        let is_slow = |value, norm| operator.favours_preconditioning(value, norm);
        let rough = lanczos::least_eigenvector(&operator, start, &is_slow, &mut run)?;
        // This measures the true residual, and does no more if Lanczos has met the tolerance.
        let estimate = davidson::least_eigenpair(&operator, centred_unit(rough), &mut run)?;
        run.finish(estimate, -operator.scale)
    }

    /// An estimate of the least solution x of Lx = λDx besides the constant one, with the
    /// iterations that it took. That is also the leading vector of the normalized modularity matrix.
    ///
    /// `group` and `degrees` are as for [`modularity_vector`](Self::modularity_vector). Running out
    /// of iterations is no error, and the vector has no particular length or sign.
    ///
    /// # Errors
    ///
    /// [`EigenError::TooFewNodes`], [`EigenError::InvalidParameter`] or [`EigenError::Cancelled`].
    #[doc(hidden)]
    pub fn rough_normalized_vector(
        &self,
        group: &Graph,
        degrees: &[f64],
        mut stop: impl FnMut(usize) -> bool,
    ) -> Result<(Vec<f64>, usize), EigenError> {
        let mut run = self.begin(&mut stop)?;
        require_degree_count(degrees, group.node_count())?;
        for &degree in degrees {
            let valid = degree > 0.0 && degree.is_finite();
            require(valid, "a degree", degree, "finite and positive")?;
        }
        let operator = NormalizedLaplacian::new(group, degrees);
        let start = operator.start_from(self.centred_start(group)?);
        let vector = lanczos::least_eigenvector(&operator, start, &|_, _| false, &mut run)?;
        Ok((operator.node_values(&vector), run.iterations()))
    }

    fn centred_start(&self, graph: &Graph) -> Result<Vec<f64>, EigenError> {
        match graph.node_count() {
            node_count @ 0..2 => Err(EigenError::TooFewNodes { node_count }),
            node_count => Ok(centred_unit(random_unit(node_count, self.rng_seed))),
        }
    }

    fn begin<'a>(&self, stop: &'a mut dyn FnMut(usize) -> bool) -> Result<Run<'a>, EigenError> {
        Run::new(self.tolerance, self.max_iterations, stop)
    }
}
