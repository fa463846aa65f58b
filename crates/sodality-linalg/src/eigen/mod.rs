//! Extreme eigenpairs of a graph's matrices, found from products with vectors alone.
//!
//! `solver` is the front. It pairs an `operator` (`adjacency`, `laplacian` or `normalized`) with a
//! method: `lanczos` where the eigenvalue stands clear of the next, and `davidson`, which can be
//! preconditioned, where it does not. Each projects the matrix on a small basis and solves that, in
//! `tridiagonal` and `dense`. `run` has the stopping rule, and `vector` the arithmetic.

mod adjacency;
mod davidson;
mod dense;
mod error;
mod lanczos;
mod laplacian;
mod normalized;
mod operator;
mod run;
mod solver;
mod tridiagonal;
mod vector;

pub use adjacency::Adjacency;
pub use error::EigenError;
pub use run::Eigenpair;
pub use solver::EigenSolver;
