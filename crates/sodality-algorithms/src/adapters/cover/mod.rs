//! Post-processing for any detector of overlapping communities.

mod detector;
mod merge;
mod orphans;

pub use detector::{AssignOrphans, CoverDetector, MergeDuplicates};
pub use merge::DuplicateMerge;
pub use orphans::OrphanAssignment;
