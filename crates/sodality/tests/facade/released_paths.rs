//! Every path of the facade in release 0.1.0. The build fails if one is gone or has become ambiguous.
//!
//! `.ci/semver` checks each item in the crate that defines it, but cannot follow the facade's
//! re-exports of other crates.

#![allow(unused_imports)]

use sodality::{
    AffiliationFit, Affinities, Agm, Assignment, BigClam, BuildReport, CliquePercolation,
    CommunityId, Consensus, Copra, Cover, CoverDetector, Cut, DetectError, Detector, Diagnostics,
    DuplicateMerge, Error, GirvanNewman, Graph, GraphBuilder, GraphError, GreedyModularity,
    Hierarchy, HierarchyBuilder, HierarchyDetector, KCores, KernighanLin, LabelPropagation, Labels,
    LeadingEigenvector, Leiden, Lfk, Lifting, Louvain, MergeRule, Monitor, NeighborRanking, Nibble,
    NodeId, NodeMap, Objective, Oca, OrphanAssignment, Partition, Progress, Radicchi, RadicchiStop,
    RatedPartition, SeedSuggestion, SeededCover, SeededPartition, SeededWalk, Seeds, SolvedWalk,
    SpectralBisection, StableHierarchy, WalkSolver, Walktrap, WeightedNeighbors,
};

use sodality::adapters::{
    AssignOrphans, CopraFactors, CutHierarchy, Levels, Map, MergeDuplicates, SeededConfidence,
};

use sodality::generators::{
    AffiliationGraph, BlockModel, DaisyTree, ErdosRenyi, GenerateError, Lfr, Planted,
    PlantedPartition, Rewiring, RingOfCliques, SeedDraw, Statistics,
};

use sodality::linalg::{
    Columns, EigenError, EigenSolver, Eigenpair, GroundedLaplacian, LaplacianSolver, SolveError,
    SolveMethod, SolveReport, SolvedPanel,
};

use sodality::metrics::{
    CommunityStats, MetricError, Normalization, Truth, affiliation_log_likelihood, ami,
    ami_with_normalization, ari, best_match_f1, community_stats, constant_potts, coverage,
    cut_size, jaccard, modularity, modularity_with_resolution, nmi, nmi_with_normalization, omega,
    onmi_lfk, onmi_max, overlapping_modularity, variation_of_information,
};

#[cfg(feature = "io")]
use sodality::io::{
    Column, Dialect, GraphReader, GraphWriter, InputFormat, Layout, Limits, MembershipReader,
    Memberships, Network, NodeLabels, Note, OutputFormat, ReadError, ReadErrorKind, ReadReport,
    ResultFormat, ResultWriter, WriteError, WriteReport, read_graph, read_memberships,
};

#[cfg(feature = "plot")]
use sodality::plot::{Dendrogram, GraphPlot, PlotError};

mod prelude {
    use sodality::prelude::{
        Affinities, Agm, Assignment, BigClam, CliquePercolation, CommunityId, Consensus, Copra,
        Cover, CoverDetector, Cut, DetectError, Detector, DuplicateMerge, GirvanNewman, Graph,
        GraphBuilder, GreedyModularity, Hierarchy, HierarchyDetector, KernighanLin,
        LabelPropagation, Labels, LeadingEigenvector, Leiden, Lfk, Louvain, Monitor, Nibble,
        NodeId, NodeMap, Objective, Oca, OrphanAssignment, Partition, Radicchi, SeedSuggestion,
        SeededWalk, Seeds, SpectralBisection, StableHierarchy, WalkSolver, Walktrap, generators,
        metrics,
    };
}
