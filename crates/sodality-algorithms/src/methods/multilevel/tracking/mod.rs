//! Communities in a graph that changes.
//!
//! | Part | Holds |
//! | --- | --- |
//! | [`tracker`] | the public detector, and its choice between a repair and a whole pass |
//! | [`batch`], [`changes`] | what goes in, and what comes out |
//! | [`state`], [`overlay`], [`journal`] | the graph and its communities, with a way back |
//! | [`repair`], [`queue`] | apply a batch, and work around what it touched |
//! | [`moving`], [`pieces`], [`review`] | its steps: move a group, stay connected, split and merge |
//! | [`naming`] | gives the communities their numbers after a repair |
//! | [`whole`] | the pass over the whole graph |

mod batch;
mod changes;
mod journal;
mod moving;
mod naming;
mod overlay;
mod pieces;
mod queue;
mod repair;
mod review;
mod state;
mod tracker;
mod whole;

pub use batch::Batch;
pub use changes::{Changes, Move};
pub use tracker::{Tracker, Update};
