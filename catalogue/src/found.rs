//! One type for the four results, so that the readers of the list are compiled once.

use sodality_graph::{Affinities, Cover, Cut, Graph, GraphError, Hierarchy, Partition};

macro_rules! found {
    ($($kind:ident),*) => {
        /// What a detector returned, whole.
        #[derive(Debug, PartialEq)]
        pub enum Found {
            $(#[doc = concat!("A [`", stringify!($kind), "`].")] $kind($kind),)*
        }

        $(impl From<$kind> for Found {
            fn from(result: $kind) -> Self {
                Self::$kind(result)
            }
        })*
    };
}

found!(Partition, Cover, Affinities, Hierarchy);

impl Found {
    /// The result as groups of nodes: affinities by their largest, and a hierarchy at its cut of
    /// highest modularity.
    ///
    /// # Errors
    ///
    /// If a hierarchy is not one of `graph`.
    pub fn into_groups(self, graph: &Graph) -> Result<Cover, GraphError> {
        Ok(match self {
            Self::Partition(partition) => partition.to_cover(),
            Self::Cover(cover) => cover,
            Self::Affinities(affinities) => affinities.argmax().to_cover(),
            Self::Hierarchy(hierarchy) => hierarchy.cut(graph, Cut::MaxModularity)?.to_cover(),
        })
    }
}
