//! Methods that build a hierarchy by merging, from single nodes up.
//!
//! [`stable`] and [`walktrap`] both spread walks from many nodes, with [`panel`] and [`simd`].

mod greedy;
mod panel;
mod simd;
mod stable;
mod walktrap;

pub use greedy::GreedyModularity;
pub use stable::{Lifting, NeighborRanking, StableHierarchy};
pub use walktrap::Walktrap;
