//! Label propagation with several labels a node.

mod communities;
mod detector;
mod labels;
pub(crate) mod sweep;

pub use detector::{Copra, CopraFactors};
