//! Detectors made from other detectors.

mod consensus;
mod cover;
mod cut;

pub use consensus::*;
pub use cover::*;
pub use cut::{CutHierarchy, HierarchyDetector};
