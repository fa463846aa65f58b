//! A multilevel preconditioner by plain aggregation (Notay 2010).
//!
//! Jacobi iteration moves information one edge a step, so where the ground is far away, errors that
//! are smooth over whole clusters take hundreds of steps to go. Such an error is nearly constant on
//! a small *aggregate* of rows, and so can be found on the much smaller graph of the aggregates.
//! That graph is a grounded Laplacian too, and is treated in the same way.
//!
//! `aggregate` groups the rows, `hierarchy` builds the coarser matrices, and `cycle` applies them.

mod aggregate;
mod cycle;
mod hierarchy;

pub(crate) use cycle::{Cycle, CycleScratch};
pub(crate) use hierarchy::Hierarchy;
