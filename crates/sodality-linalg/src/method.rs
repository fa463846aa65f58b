//! The methods of a solver, and its report of the one that ran.

/// The way in which a [`LaplacianSolver`](crate::LaplacianSolver) works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SolveMethod {
    /// Picks one of the others, from the graph's shape and weights and the number of columns.
    #[default]
    Auto,
    /// Sparse Cholesky in a fill-reducing order. Best for meshes, trees and roads; on a graph
    /// without small separators the factor takes O(n²) memory and O(n³) time. It needs the
    /// feature `cholesky`, which is on by default.
    Cholesky,
    /// Conjugate gradients with Jacobi's preconditioner, or for many columns Gauss–Seidel's, 16
    /// columns at a time, O(m) an iteration.
    /// Best when every node is a few steps from the ground, as in social networks.
    Cg,
    /// Conjugate gradients preconditioned by approximate Cholesky (Gao, Kyng and Spielman 2023).
    /// Near-linear for each column, whatever the graph and its weights.
    ApproxCholesky,
    /// Conjugate gradients preconditioned by ever coarser graphs of aggregated nodes (Notay 2010),
    /// 16 columns at a time. O(m) to build and O(m) an iteration, and the iterations barely grow with
    /// the distance to the ground. Best for nearest-neighbour graphs and large meshes.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_graph::*, sodality_linalg as linalg}; }
    /// use sodality::linalg::{GroundedLaplacian, LaplacianSolver, SolveMethod};
    /// use sodality::Graph;
    ///
    /// // Without the coarser graphs, a path takes as many iterations as it has nodes.
    /// let path = Graph::from_edges((0..5000).map(|node| (node, node + 1)))?;
    /// let solver = LaplacianSolver::new(GroundedLaplacian::new(&path, [0])?);
    /// let (voltages, report) = solver.method(SolveMethod::Multilevel).solve(&[1.0; 5000])?;
    /// assert!((voltages[0] - 5000.0).abs() < 1e-3 && report.iterations < 100);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Multilevel,
}

impl SolveMethod {
    /// `"auto"`, `"cholesky"`, `"cg"`, `"approx-cholesky"` or `"multilevel"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Cholesky => "cholesky",
            Self::Cg => "cg",
            Self::ApproxCholesky => "approx-cholesky",
            Self::Multilevel => "multilevel",
        }
    }
}

/// How a solve went.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SolveReport {
    /// The method that finished the work; [`SolveMethod::Auto`] only if there was none to do.
    pub method: SolveMethod,
    /// The most iterations that any column took.
    pub iterations: usize,
    /// The largest relative residual of any column.
    pub residual: f64,
    /// Whether a factor, or the levels, had to be computed. Later solves reuse them.
    pub factored: bool,
}
