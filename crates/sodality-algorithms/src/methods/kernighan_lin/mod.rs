//! Bisection by swapping pairs of nodes.

mod detector;
pub(super) mod gain_queue;
pub(super) mod sides;
pub(super) mod swaps;

pub use detector::KernighanLin;
