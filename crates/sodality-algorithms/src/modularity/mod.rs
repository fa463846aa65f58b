//! Methods that climb modularity or the constant Potts quality.

mod detectors;
pub(crate) mod engine;
mod greedy;
mod multilevel;
mod objective;
mod refine;
mod settings;
#[cfg(test)]
mod tests;

pub use detectors::{Leiden, Levels, Louvain};
pub use greedy::GreedyModularity;
pub use objective::Objective;
