use std::{fmt, ops::Range};

use crate::adjacency::{Adjacency, WeightedNeighbors};
use crate::{Graph, GraphBuilder, GraphError, NodeId};

/// An immutable directed graph, stored as sorted rows of successors and of predecessors.
///
/// It takes 16 bytes a node and 8 an arc, and 16 more an arc if any weight differs from 1. Weights
/// are finite and positive, as in a [`Graph`]. A loop is one arc: it adds its weight once to its
/// node's out-degree and once to its in-degree.
///
/// ```
/// # use sodality_graph as sodality;
/// use sodality::kinds::DirectedGraph;
///
/// let cites = DirectedGraph::from_edges([(1, 0), (2, 0), (2, 1)])?;
/// assert_eq!(cites.predecessors(0), [1, 2]);
/// assert_eq!((cites.out_degree(0), cites.in_degree(0)), (0.0, 2.0));
/// # Ok::<(), sodality_graph::GraphError>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct DirectedGraph {
    outgoing: Adjacency,
    incoming: Adjacency,
    total_weight: f64,
}

impl DirectedGraph {
    /// Builds an unweighted graph of `(from, to)` arcs. Repeated arcs collapse, and the largest id
    /// sets the node count.
    ///
    /// # Errors
    ///
    /// Those of [`Graph::from_edges`].
    pub fn from_edges(
        arcs: impl IntoIterator<Item = (NodeId, NodeId)>,
    ) -> Result<Self, GraphError> {
        Ok(GraphBuilder::from_iter(arcs).build_as()?.0)
    }

    /// Builds a weighted graph. Repeated arcs sum, and the largest id sets the node count.
    ///
    /// # Errors
    ///
    /// Those of [`GraphBuilder::build`].
    pub fn from_weighted_edges(
        arcs: impl IntoIterator<Item = (NodeId, NodeId, f64)>,
    ) -> Result<Self, GraphError> {
        Ok(GraphBuilder::from_iter(arcs).build_as()?.0)
    }

    pub(super) fn from_adjacency(outgoing: Adjacency, incoming: Adjacency) -> Self {
        let total_weight = match &outgoing.weights {
            Some(weights) => weights.iter().sum(),
            None => outgoing.targets.len() as f64,
        };
        Self {
            outgoing,
            incoming,
            total_weight,
        }
    }

    /// The number of nodes.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.outgoing.node_count()
    }

    /// The number of arcs, loops included.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.outgoing.targets.len()
    }

    /// The sum of the arcs' weights.
    #[inline]
    pub fn total_weight(&self) -> f64 {
        self.total_weight
    }

    /// Whether any weight differs from 1.
    #[inline]
    pub fn is_weighted(&self) -> bool {
        self.outgoing.weights.is_some()
    }

    /// Every node id, ascending.
    #[inline]
    pub fn nodes(&self) -> Range<NodeId> {
        0..self.node_count() as NodeId
    }

    /// The nodes to which `node` has an arc, ascending.
    #[inline]
    pub fn successors(&self, node: NodeId) -> &[NodeId] {
        self.outgoing.neighbors(node)
    }

    /// The nodes that have an arc to `node`, ascending.
    #[inline]
    pub fn predecessors(&self, node: NodeId) -> &[NodeId] {
        self.incoming.neighbors(node)
    }

    /// The successors of `node`, each with the weight of its arc.
    #[inline]
    pub fn weighted_successors(&self, node: NodeId) -> WeightedNeighbors<'_> {
        self.outgoing.weighted_neighbors(node)
    }

    /// The predecessors of `node`, each with the weight of its arc.
    #[inline]
    pub fn weighted_predecessors(&self, node: NodeId) -> WeightedNeighbors<'_> {
        self.incoming.weighted_neighbors(node)
    }

    /// The total weight of the arcs from `node`. On a weighted graph this sums the row.
    #[inline]
    pub fn out_degree(&self, node: NodeId) -> f64 {
        self.outgoing.row_weight(node)
    }

    /// The total weight of the arcs to `node`. On a weighted graph this sums the row.
    #[inline]
    pub fn in_degree(&self, node: NodeId) -> f64 {
        self.incoming.row_weight(node)
    }

    /// The weight of the arc from one node to another, if there is one. Costs O(log degree).
    #[inline]
    pub fn arc_weight(&self, from: NodeId, to: NodeId) -> Option<f64> {
        self.outgoing.weight(from, to)
    }

    /// Every arc, as `(from, to, weight)`, in ascending order.
    pub fn arcs(&self) -> impl Iterator<Item = (NodeId, NodeId, f64)> + Clone + '_ {
        self.nodes().flat_map(move |from| {
            (self.weighted_successors(from)).map(move |(to, weight)| (from, to, weight))
        })
    }

    /// Drops the directions. Opposite arcs sum, also if both weigh 1, and a loop keeps its weight,
    /// so the total weight stays. Costs O(n + m).
    pub fn to_undirected(&self) -> Graph {
        let (mut targets, mut weights) = (Vec::new(), Vec::new());
        let mut offsets = Vec::with_capacity(self.node_count() + 1);
        let mut row = Vec::new();
        offsets.push(0);
        for node in self.nodes() {
            row.clear();
            row.extend(self.weighted_successors(node));
            row.extend((self.weighted_predecessors(node)).filter(|&(from, _)| from != node));
            // The stable sort finds the two runs and merges them.
            row.sort_by_key(|&(other, _)| other);
            for arcs in row.chunk_by(|a, b| a.0 == b.0) {
                targets.push(arcs[0].0);
                weights.push(arcs.iter().map(|&(_, weight)| weight).sum());
            }
            offsets.push(targets.len());
        }
        targets.shrink_to_fit();
        weights.shrink_to_fit();
        Graph::from_valid_rows(offsets, targets, Some(weights))
    }

    /// The rows of successors, as [`Graph::as_csr`] gives them.
    #[doc(hidden)]
    #[inline]
    pub fn out_csr(&self) -> (&[usize], &[NodeId], Option<&[f64]>) {
        self.outgoing.as_csr()
    }

    /// The rows of predecessors.
    #[doc(hidden)]
    #[inline]
    pub fn in_csr(&self) -> (&[usize], &[NodeId], Option<&[f64]>) {
        self.incoming.as_csr()
    }

    /// The bytes of heap memory that the graph holds.
    #[doc(hidden)]
    pub fn memory_bytes(&self) -> usize {
        self.outgoing.memory_bytes() + self.incoming.memory_bytes()
    }
}

impl fmt::Debug for DirectedGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("DirectedGraph");
        fields.field("node_count", &self.node_count());
        if self.arc_count() <= crate::graph::MAX_EDGES_SHOWN {
            fields
                .field("arcs", &self.arcs().collect::<Vec<_>>())
                .finish()
        } else {
            fields
                .field("arc_count", &self.arc_count())
                .finish_non_exhaustive()
        }
    }
}
