//! Methods that cut a graph in two: once, again and again, or around one node.

mod eigen;
mod fine_tune;
mod gain_queue;
mod kernighan_lin;
mod leading_eigenvector;
mod nibble;
mod sides;
mod spectral;
mod swaps;

pub use kernighan_lin::KernighanLin;
pub use leading_eigenvector::LeadingEigenvector;
pub use nibble::Nibble;
pub use spectral::SpectralBisection;
