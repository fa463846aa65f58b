//! Methods that cut a graph along an eigenvector.

mod bisection;
mod eigen;
mod fine_tune;
mod leading_eigenvector;

pub use bisection::SpectralBisection;
pub use leading_eigenvector::LeadingEigenvector;
