//! Louvain and Leiden, which maximise modularity or the constant Potts quality level by level.
//!
//! [`detectors`] are builders over one [`settings`] type. [`levels`] is their loop over the engine,
//! [`objective`] the rule by which a node moves, and [`refine`] the step that only Leiden has.

mod detectors;
mod levels;
mod objective;
mod refine;
mod settings;
#[cfg(test)]
mod tests;

pub use detectors::{Leiden, Levels, Louvain};
pub use objective::Objective;
