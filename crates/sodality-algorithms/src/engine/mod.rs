//! Moving, grouping and merging nodes in parallel, with the same result on any number of threads.
//!
//! The engine knows no objective and no method. From the top down:
//!
//! | Part | Does |
//! | --- | --- |
//! | [`climb`] | the loop of Louvain and Leiden, on any [`Problem`] |
//! | [`problem`], [`instance`] | hide a [`network`] and a [`Quality`] behind one interface |
//! | [`quality`], [`vetoes`] | what a community remembers: for the objective, and for constraints |
//! | [`best_move`] | the [`Rule`] that climbs a quality within the vetoes |
//! | [`moving`] | moves nodes as any rule chooses, in the order of [`schedule`] |
//! | [`mod@refine`], [`subdivide`] | split each community apart from the others |
//! | [`coarse`], [`ledger`] | merge groups: all at once into a network, or pair by pair |
//! | [`groups`] | lists the members of each community |
//! | [`tally`] | sums a node's edges by community, in counts or reals ([`weight`]) |
//! | [`workers`] | shares the tasks among the threads |

mod best_move;
mod climb;
mod coarse;
mod groups;
mod instance;
mod ledger;
mod moving;
mod network;
mod problem;
mod quality;
mod refine;
mod schedule;
mod subdivide;
mod tally;
#[cfg(test)]
mod tests;
mod vetoes;
mod weight;
mod workers;

pub(crate) use climb::{Climber, Outcome, Plan};
pub(crate) use coarse::Coarse;
pub(crate) use groups::{Groups, alone, bound, relabel, renumber};
pub(crate) use instance::Instance;
pub(crate) use ledger::Ledger;
pub(crate) use moving::{Choice, LocalMoving, Neighborhood, ROUNDING, Rule};
pub(crate) use network::{Counted, Network, Weighted};
pub(crate) use problem::{Moves, Problem};
pub(crate) use quality::Quality;
pub(crate) use subdivide::connected_parts;
pub(crate) use tally::Tally;
pub(crate) use vetoes::{Bounds, Load, Vetoes};
pub(crate) use weight::Weight;
pub(crate) use workers::{Workers, in_pool, poll};
