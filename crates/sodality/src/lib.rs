#![doc = include_str!("guide.md")]

mod error;

pub use error::Error;
#[doc(inline)]
pub use sodality_algorithms::*;
#[doc(inline)]
pub use sodality_generators as generators;
#[doc(inline)]
pub use sodality_graph::*;
#[cfg(feature = "io")]
#[doc(inline)]
pub use sodality_io as io;
#[doc(inline)]
pub use sodality_linalg as linalg;
#[doc(inline)]
pub use sodality_metrics as metrics;
#[cfg(feature = "plot")]
#[doc(inline)]
pub use sodality_plot as plot;

/// Everything that most programs need: `use sodality::prelude::*;`.
pub mod prelude {
    #[doc(no_inline)]
    pub use sodality_algorithms::*;
    #[doc(no_inline)]
    pub use sodality_graph::{
        Affinities, CommunityId, Cover, Cut, Graph, GraphBuilder, Hierarchy, NodeId, Partition,
    };

    #[doc(no_inline)]
    pub use crate::{generators, metrics};
}
