//! Post-processing for any detector of overlapping communities.

mod cohesion;
mod detector;
mod merge;
mod orphans;

pub(crate) use cohesion::Cohesion;
pub use detector::{AssignOrphans, CoverDetector, MergeDuplicates};
pub use merge::DuplicateMerge;
pub use orphans::OrphanAssignment;
