//! Moving, grouping and merging nodes in parallel, with the same result on any number of threads.
//!
//! Louvain, Leiden and label propagation are rules and loops over these parts.

mod coarse;
mod groups;
mod moving;
mod network;
mod schedule;
mod subdivide;
mod tally;
mod team;

pub(crate) use coarse::Coarse;
pub(crate) use groups::Groups;
pub(crate) use moving::{Choice, LocalMoving, Rule, Surroundings};
pub(crate) use network::{Counted, Network, Weight, Weighted};
pub(crate) use subdivide::{connected_parts, subdivide};
pub(crate) use tally::Tally;
pub(crate) use team::{Team, in_pool, poll};

/// Sums that differ by less than this share are equal, so rounding never makes a tie look like a gain.
pub(crate) const ROUNDING: f64 = 1e-12;
