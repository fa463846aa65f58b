//! Methods in which nodes adopt their neighbours' labels.

mod label_propagation;

pub use label_propagation::LabelPropagation;
