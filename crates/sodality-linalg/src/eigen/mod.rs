//! Matrix-free eigensolvers.

mod adjacency;
mod davidson;
mod dense;
mod error;
mod lanczos;
mod laplacian;
mod operator;
mod run;
mod solver;
mod tridiagonal;
mod vector;

pub use adjacency::Adjacency;
pub use error::EigenError;
pub use run::Eigenpair;
pub use solver::EigenSolver;
