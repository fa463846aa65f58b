//! Methods that grow one community at a time around a node.

mod lfk;
mod nibble;
mod oca;
mod search;

pub use lfk::Lfk;
pub use nibble::Nibble;
pub use oca::Oca;
