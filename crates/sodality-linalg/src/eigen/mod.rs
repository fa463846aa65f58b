//! Matrix-free eigensolvers.

mod adjacency;
mod error;
mod lanczos;
mod operator;
mod solver;
mod tridiagonal;
mod vector;

pub use adjacency::Adjacency;
pub use error::EigenError;
pub use solver::{EigenSolver, Eigenpair};
