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
    pub use crate::methods::multilevel::{ForKind, InfomapLevels, InfomapNested, Levels, Nested};
    pub use crate::methods::propagation::CopraFactors;
    pub use crate::methods::seeded::SeededConfidence;
}

/// Communities within communities.
pub mod nested {
    pub use crate::methods::multilevel::NestedCommunities;
}

/// What a run has to tell its user, in its [`Diagnostics`].
pub mod notes {
    pub use crate::diagnostics::Note;
}

/// What [`Scales`] finds.
pub mod scales {
    pub use crate::methods::multilevel::{Scale, Step, Sweep};
}

/// Communities in a graph that changes.
///
/// A [`Tracker`](tracking::Tracker) keeps them up to date, one [`Batch`](tracking::Batch) of edits at
/// a time. [`Changes`](tracking::Changes) says what became of them.
pub mod tracking {
    pub use crate::error::EditFault;
    pub use crate::methods::multilevel::tracking::{Batch, Changes, Move, Tracker, Update};
}

mod detector;
mod diagnostics;
mod engine;
mod error;
mod methods;
mod monitor;
mod support;

pub use diagnostics::Diagnostics;
pub use methods::affiliation::AffiliationFit;
pub use methods::agglomerative::{Lifting, NeighborRanking};
pub use methods::divisive::RadicchiStop;
pub use methods::percolation::KCores;
#[doc(hidden)]
pub use methods::seeded::rule as seeded_rule;
pub use methods::seeded::{RatedPartition, SeededCover, SeededPartition, SolvedWalk};
pub use monitor::Progress;

// The facade's prelude names these itself: cargo-semver-checks takes a trait that also has a hidden
// path for a sealed one.
pub use adapters::{cover::CoverDetector, cut::HierarchyDetector};
pub use {detector::Detector, monitor::Monitor};

/// Exports names at the root and, for the prelude of `sodality`, in a hidden module. A glob from that
/// module would not do: it hides them from the documentation too.
macro_rules! also_in_prelude {
    ($($export:item)*) => {
        $($export)*

        #[doc(hidden)]
        pub mod prelude {
            $($export)*
        }
    };
}

// Every detector, and what it takes to call one.
also_in_prelude! {
    pub use crate::adapters::consensus::Consensus;
    pub use crate::adapters::cover::{DuplicateMerge, OrphanAssignment};
    pub use crate::error::DetectError;
    pub use crate::methods::affiliation::{Agm, BigClam};
    pub use crate::methods::agglomerative::{GreedyModularity, StableHierarchy, Walktrap};
    pub use crate::methods::divisive::{GirvanNewman, Radicchi};
    pub use crate::methods::kernighan_lin::KernighanLin;
    pub use crate::methods::local::{Lfk, Nibble, Oca};
    pub use crate::methods::multilevel::{Infomap, Leiden, Louvain, Objective, Scales};
    pub use crate::methods::percolation::CliquePercolation;
    pub use crate::methods::propagation::{Copra, LabelPropagation};
    pub use crate::methods::seeded::{Assignment, SeedSuggestion, SeededWalk, Seeds, WalkSolver};
    pub use crate::methods::spectral::{LeadingEigenvector, SpectralBisection};
}
