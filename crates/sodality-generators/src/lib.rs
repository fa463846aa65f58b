//! Benchmark graphs with planted communities: LFR, daisy trees, block models and null models.
//!
//! Most programs reach this crate as `sodality::generators`.
//!
//! | Model | What it plants |
//! | --- | --- |
//! | [`Lfr`] | power-law degrees and sizes; plain, overlapping, weighted or on two levels |
//! | [`BlockModel`], [`PlantedPartition`] | blocks, with a probability for each pair of them; the latter also directed, bipartite, signed or layered |
//! | [`DaisyTree`] | petals that overlap a core, joined into a tree |
//! | [`AffiliationGraph`] | communities that are denser where they overlap |
//! | [`RingOfCliques`] | cliques that modularity merges once there are many |
//! | [`ErdosRenyi`], [`Rewiring`] | nothing: these are the null models |
//!
//! A model returns a [`Planted`]: a simple graph with its ground truth, from which [`SeedDraw`]
//! picks seed nodes. The same parameters and `rng_seed` give the same graph on any number of threads.
//!
//! ```
//! # mod sodality { pub use sodality_generators as generators; }
//! use sodality::generators::{Lfr, SeedDraw};
//!
//! let planted = Lfr::new(1_000).mixing(0.3).rng_seed(1).generate()?;
//! assert!((planted.statistics().mixing - 0.3).abs() < 0.01);
//!
//! let seeds = SeedDraw::share(0.1).draw(planted.truth())?;
//! assert_eq!(seeds.len(), 100);
//! # Ok::<(), sodality_generators::GenerateError>(())
//! ```

mod affiliation;
mod block_model;
mod co_membership;
mod daisy;
mod erdos_renyi;
mod error;
mod kinds;
mod lfr;
mod patch;
mod planted;
mod planted_partition;
mod power_law;
mod rewiring;
mod ring;
mod rng;
mod seeds;
mod statistics;
mod wiring;

pub use affiliation::AffiliationGraph;
pub use block_model::BlockModel;
pub use daisy::DaisyTree;
pub use erdos_renyi::ErdosRenyi;
pub use error::GenerateError;
pub use lfr::Lfr;
pub use planted::Planted;
pub use planted_partition::PlantedPartition;
pub use rewiring::Rewiring;
pub use ring::RingOfCliques;
pub use seeds::SeedDraw;
pub use statistics::Statistics;
