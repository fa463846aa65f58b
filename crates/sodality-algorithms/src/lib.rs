//! Community detection behind one trait, [`Detector`].
//!
//! Most programs depend on the `sodality` crate, which re-exports this one and has the guide.
//!
//! Every detector is a builder of parameters, checked when it runs. The same graph, parameters and
//! `rng_seed` give the same result on any number of threads. Threads come from rayon's current
//! pool, so `RAYON_NUM_THREADS` or `ThreadPool::install` sets their number.

/// The detectors that methods such as [`Detector::map`] return. A program seldom needs to name
/// them.
pub mod adapters {
    // This module stands here, above everything, because it also names types of the methods.
    pub(crate) mod consensus;
    pub(crate) mod cover;
    pub(crate) mod cut;

    pub use cover::{AssignOrphans, MergeDuplicates};
    pub use cut::CutHierarchy;

    pub use crate::detector::Map;
    pub use crate::methods::multilevel::Levels;
    pub use crate::methods::propagation::CopraFactors;
    pub use crate::methods::seeded::SeededConfidence;
}

mod detector;
mod engine;
mod error;
mod methods;
mod monitor;
mod support;

pub use adapters::consensus::Consensus;
pub use adapters::cover::{CoverDetector, DuplicateMerge, OrphanAssignment};
pub use adapters::cut::HierarchyDetector;
pub use detector::Detector;
pub use error::DetectError;
pub use methods::affiliation::{AffiliationFit, Agm, BigClam};
pub use methods::agglomerative::{
    GreedyModularity, Lifting, NeighborRanking, StableHierarchy, Walktrap,
};
pub use methods::divisive::{GirvanNewman, Radicchi, RadicchiStop};
pub use methods::kernighan_lin::KernighanLin;
pub use methods::local::{Lfk, Nibble, Oca};
pub use methods::multilevel::{Leiden, Louvain, Objective};
pub use methods::percolation::{CliquePercolation, KCores};
pub use methods::propagation::{Copra, LabelPropagation};
pub use methods::seeded::{
    Assignment, RatedPartition, SeedSuggestion, SeededCover, SeededPartition, SeededWalk, Seeds,
    SolvedWalk, WalkSolver,
};
pub use methods::spectral::{LeadingEigenvector, SpectralBisection};
pub use monitor::{Diagnostics, Monitor, Progress};
