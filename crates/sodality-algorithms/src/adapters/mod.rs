//! The detectors that methods such as [`Detector::map`](crate::Detector::map) return. A program
//! seldom needs to name them.

pub(crate) mod consensus;
pub(crate) mod cover;
pub(crate) mod cut;
mod map;

pub use cover::{AssignOrphans, MergeDuplicates};
pub use cut::CutHierarchy;
pub use map::Map;

pub use crate::methods::multilevel::Levels;
pub use crate::methods::propagation::CopraFactors;
pub use crate::methods::seeded::SeededConfidence;
