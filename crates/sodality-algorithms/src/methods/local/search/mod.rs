//! The local search that OCA and LFK share: they differ only in the [`Climber`].

mod climb;
mod options;
pub(super) mod prefetch;
mod sweep;
mod table;

pub(super) use climb::{Climber, Fringe, Move};
pub(super) use options::{Options, option_builders, single};
pub(super) use sweep::Sweep;
pub(super) use table::NodeTable;
