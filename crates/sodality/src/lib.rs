#![doc = include_str!("guide.md")]

mod error;

pub use error::Error;
#[doc(inline)]
pub use sodality_algorithms::*;
#[doc(inline)]
pub use sodality_generators as generators;
#[doc(inline)]
pub use sodality_graph::*;
/// Reading and writing files, under the feature `io`.
///
#[cfg(feature = "io")]
#[doc(inline)]
pub use sodality_io as io;
#[doc(inline)]
pub use sodality_linalg as linalg;
#[doc(inline)]
pub use sodality_metrics as metrics;
/// Drawing results, under the feature `plot`.
///
#[cfg(feature = "plot")]
#[doc(inline)]
pub use sodality_plot as plot;

/// What most programs need: `use sodality::prelude::*;`.
///
/// Besides the names below it has every detector, with [`Detector`] and the traits of the adapters,
/// [`DetectError`], [`Monitor`], [`Seeds`], and options such as [`Objective`] and [`Assignment`].
///
/// petgraph's prelude has a `Graph` too, so import only one of the two whole.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        Affinities, CommunityId, Cover, CoverDetector, Cut, Detector, Graph, GraphBuilder,
        Hierarchy, HierarchyDetector, Labels, Monitor, NodeId, NodeMap, Partition, generators,
        metrics,
    };
    #[doc(no_inline)]
    pub use sodality_algorithms::prelude::*;
}
