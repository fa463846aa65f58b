//! Methods that build a hierarchy by merging, from single nodes up.

mod greedy;
mod stable;
mod walktrap;

pub use greedy::GreedyModularity;
pub use stable::{Lifting, NeighborRanking, StableHierarchy};
pub use walktrap::Walktrap;
