//! Clique percolation by union-find over faces, the cliques of k − 1 nodes.
//!
//! Nodes are known here by their rank in a degeneracy order, and each clique is met once, from its
//! lowest node, the root. Two things keep the work far below the number of k-cliques: dense regions
//! become [`blocks`] that are never enumerated, and a clique is skipped when higher ones already
//! join its faces.

mod blocks;
mod budget;
mod cores;
mod detector;
mod faces;
mod neighborhood;
mod percolator;
mod sets;

pub use cores::KCores;
pub use detector::CliquePercolation;
