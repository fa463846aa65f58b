//! Methods that grow one community at a time around a node, at a cost that follows the community.
//!
//! [`oca`] and [`lfk`] are two fitness functions for one [`search`]; OCA falls back on LFK's where
//! its own has no maximum. Both keep the nodes that they meet in a [`node_table`]. [`nibble`] reads
//! its sets off random walks.

mod lfk;
mod nibble;
mod node_table;
mod oca;
mod search;

pub use lfk::Lfk;
pub use nibble::Nibble;
pub use oca::Oca;
