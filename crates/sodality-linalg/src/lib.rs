//! Linear algebra on graph Laplacians: grounded systems with many right-hand sides, and
//! matrix-free eigensolvers.
//!
//! Holding some nodes at fixed values, the *ground*, makes a graph's Laplacian positive definite on
//! the others. Such systems give voltages in a resistor network, the probabilities that a random
//! walk ends at each grounded node, and harmonic interpolation.
//!
//! ```
//! # mod sodality { pub use {sodality_graph::*, sodality_linalg as linalg}; }
//! use sodality::linalg::{GroundedLaplacian, LaplacianSolver};
//! use sodality::Graph;
//!
//! // Three unit resistors in a row, grounded at node 0, with one ampere fed in at node 3.
//! let graph = Graph::from_edges([(0, 1), (1, 2), (2, 3)])?;
//! let system = GroundedLaplacian::new(&graph, [0])?;
//! assert_eq!(system.free_nodes(), [1, 2, 3]);
//!
//! let (voltages, report) = LaplacianSolver::new(system).solve(&[0.0, 0.0, 1.0])?;
//! assert!((voltages[2] - 3.0).abs() < 1e-8 && report.residual <= 1e-8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Work is spread over rayon's current pool and uses the widest SIMD that the processor has.
//! Results have the same bits on any number of threads.
//!
//! # Inside the crate
//!
//! | Part | Holds |
//! | --- | --- |
//! | `system`, `matrix` | the grounded Laplacian |
//! | `panel` | conjugate gradients on up to 16 columns at once, and the passes that threads share |
//! | `multilevel`, `approximate`, `cholesky` | its preconditioners: aggregation, the approximate factor and the exact one |
//! | `solver` | `LaplacianSolver`: choosing a method, and solving to a tolerance |
//! | `rough` | a hidden solver in 32-bit floats that stops once a classifier's answer is settled |
//! | `eigen` | Lanczos and Davidson iterations |

mod approximate;
mod breadth_first;
#[cfg_attr(not(feature = "cholesky"), path = "cholesky/absent.rs")]
mod cholesky;
mod columns;
mod eigen;
mod error;
mod matrix;
mod method;
mod multilevel;
mod panel;
#[doc(hidden)]
pub mod rough;
mod solver;
mod system;

pub use columns::{Columns, SolvedPanel};
pub use eigen::{Adjacency, EigenError, EigenSolver, Eigenpair};
pub use error::SolveError;
pub use method::{SolveMethod, SolveReport};
pub use solver::LaplacianSolver;
pub use system::GroundedLaplacian;
