//! Post-processing for any detector of overlapping communities.
//!
//! [`merge`] and [`orphans`] are steps from one cover to another, and [`detector`] appends either
//! to a detector.

mod detector;
mod merge;
mod orphans;

pub use detector::{AssignOrphans, CoverDetector, MergeDuplicates};
pub use merge::DuplicateMerge;
pub use orphans::OrphanAssignment;
