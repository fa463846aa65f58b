//! Methods in which nodes adopt their neighbours' labels.

mod copra;
mod label_propagation;

pub use copra::{Copra, CopraFactors};
pub use label_propagation::LabelPropagation;
