//! Graphs from nearest-neighbour lists: the way from vectors to communities.
//!
//! Find each vector's neighbours with any search library, and hand its two arrays to
//! [`NeighborLists`]. A [`Weighting`] turns distances into strengths, and a [`Symmetry`] says what to
//! do when only one of two points lists the other.

mod lists;
mod weighting;

pub use lists::{NeighborLists, Symmetry};
pub use weighting::Weighting;
