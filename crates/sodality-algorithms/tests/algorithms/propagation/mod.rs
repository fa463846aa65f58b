//! Label propagation and COPRA, and the consensus that steadies them.

mod consensus;
mod copra;
mod label_propagation;
