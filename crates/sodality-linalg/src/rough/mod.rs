//! A few digits, as fast as they can be had: what a classifier needs of a solver.
//!
//! This is shared with `sodality-algorithms`, and is no part of the public API.
//!
//! [`Components`] finds the components that matter, and orders their nodes for the cache. A
//! [`Compact`] is one of them in 32-bit floats, for the solver and for the caller's own passes. A
//! [`RoughSolver`] iterates on it until the rows have settled, whatever the residual is by then.

mod compact;
mod components;
mod search;
mod solver;
mod watch;

pub use crate::panel::{
    Buffer, NARROW, Passes, Real, Rows, WIDEST, keep_rows_apart, lanes, nothing, prefetch,
};
pub use compact::Compact;
pub use components::{Component, Components};
pub use solver::RoughSolver;
