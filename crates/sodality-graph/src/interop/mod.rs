//! Conversions from and to other crates' types.

#[cfg(feature = "nalgebra")]
mod nalgebra;
mod petgraph;
#[cfg(feature = "serde")]
mod serde;
