//! Label propagation with several labels a node.

mod communities;
mod detector;
mod labels;

pub use detector::{Copra, CopraFactors};
