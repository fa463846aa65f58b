//! Solvers for grounded graph Laplacians, and matrix-free eigensolvers.

mod eigen;

pub use eigen::*;

/// Why a system was not solved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {}
