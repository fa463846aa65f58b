//! Methods in which nodes adopt their neighbours' labels.
//!
//! [`label_propagation`] keeps one label a node, as a rule for the engine. [`copra`] keeps several.

mod copra;
mod label_propagation;

pub use copra::{Copra, CopraFactors};
pub use label_propagation::LabelPropagation;
