//! Methods that cut a graph along an eigenvector of one of its matrices.
//!
//! `bisection` makes one cut of given sizes, by the Laplacian. `leading_eigenvector` cuts again and
//! again, by the modularity matrix: `splitter` makes the cuts, `fine_tune` weighs and improves one,
//! and `budget` bounds the work. The eigensolvers are in `sodality-linalg`.

mod bisection;
mod budget;
mod eigen;
mod fine_tune;
mod leading_eigenvector;
mod splitter;

pub use bisection::SpectralBisection;
pub use leading_eigenvector::LeadingEigenvector;
