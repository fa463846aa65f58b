//! Sodality's graph, and the four kinds of answer that a detector can give.
//!
//! Most programs depend on the `sodality` crate, which re-exports this one.
//!
//! | Type | What it holds |
//! | --- | --- |
//! | [`Graph`] | an immutable undirected graph, made by [`GraphBuilder`] or converted from petgraph |
//! | [`kinds`] | directed, bipartite, signed and layered graphs |
//! | [`Partition`] | at most one community for each node |
//! | [`Cover`] | any number of communities for each node |
//! | [`Affinities`] | how strongly each node belongs to each community |
//! | [`Hierarchy`] | communities nested in one another |
//! | [`NodeMap`], [`Labels`] | your own ids for the nodes, or the names that a file gave them |
//!
//! ```
//! # use sodality_graph as sodality;
//! use sodality::{Graph, Partition};
//!
//! let graph = Graph::from_edges([(0, 1), (1, 2), (3, 4)])?;
//! assert_eq!(graph.neighbors(1), [0, 2]);
//! assert_eq!(graph.connected_components(), Partition::from_membership([7, 7, 7, 2, 2]));
//! # Ok::<(), sodality_graph::GraphError>(())
//! ```
//!
//! # Features
//!
//! - `nalgebra`: conversions to and from `nalgebra_sparse` matrices.
//! - `serde`: `Serialize` and `Deserialize` for the four results, validated on the way in.

mod adjacency;
mod builder;
mod community_graph;
mod components;
mod error;
mod given_rows;
mod graph;
mod interop;
pub mod kinds;
mod labels;
mod lists;
mod merging;
pub mod neighbors;
mod node_map;
mod results;
mod sorting;
mod subgraph;

pub use adjacency::WeightedNeighbors;
pub use builder::GraphBuilder;
pub use error::GraphError;
pub use graph::Graph;
pub use labels::Labels;
pub use merging::{BuildReport, MergeRule};
pub use node_map::NodeMap;
pub use results::{Affinities, Cover, Cut, Hierarchy, HierarchyBuilder, Partition};

/// A node's number: a graph of `n` nodes numbers them from 0 to `n - 1`.
pub type NodeId = u32;

/// A community's number within one result, counted from 0.
pub type CommunityId = u32;

/// The most nodes, or communities, there can be. The id `u32::MAX` is kept to mean "none".
pub(crate) const MAX_COUNT: usize = u32::MAX as usize;
