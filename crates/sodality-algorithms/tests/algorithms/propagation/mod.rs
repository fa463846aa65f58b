//! Label propagation, and the consensus that steadies it.

mod consensus;
mod label_propagation;
