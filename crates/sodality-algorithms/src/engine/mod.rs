//! Moving, grouping and merging nodes in parallel, with the same result on any number of threads.
//!
//! The engine knows no objective. A method supplies a [`Rule`] and a loop over these parts:
//!
//! | Part | Does |
//! | --- | --- |
//! | [`network`] | one view of the input graph and of its aggregates |
//! | [`moving`] | moves nodes as the rule chooses, in the order of [`schedule`] |
//! | [`groups`] | lists the members of each community |
//! | [`mod@subdivide`] | splits each community apart from the others |
//! | [`coarse`] | makes a network whose nodes are the communities |
//! | [`tally`] | sums a node's edges by community, for all of the above |
//! | [`workers`] | shares their tasks among the threads |

mod coarse;
mod groups;
mod moving;
mod network;
mod schedule;
mod subdivide;
mod tally;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use coarse::Coarse;
pub(crate) use groups::Groups;
pub(crate) use moving::{Choice, LocalMoving, Neighborhood, ROUNDING, Rule};
pub(crate) use network::{Counted, Network, Weight, Weighted};
pub(crate) use subdivide::{connected_parts, subdivide};
pub(crate) use tally::Tally;
pub(crate) use workers::{Workers, in_pool, poll};
