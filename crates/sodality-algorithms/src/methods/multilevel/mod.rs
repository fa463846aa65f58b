//! Methods that climb modularity or the constant Potts quality.

mod detectors;
mod levels;
mod objective;
mod refine;
mod settings;
#[cfg(test)]
mod tests;

pub use detectors::{Leiden, Levels, Louvain};
pub use objective::Objective;
