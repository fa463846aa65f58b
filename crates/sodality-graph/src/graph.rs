use std::{fmt, ops::Range};

use crate::adjacency::{Adjacency, WeightedNeighbors};
use crate::error::check_total_weight;
use crate::given_rows::{check_shape, check_symmetry};
use crate::{GraphBuilder, GraphError, NodeId};

/// `Debug` lists the edges of a graph that has at most this many.
pub(crate) const MAX_EDGES_SHOWN: usize = 200;

/// An immutable undirected graph, stored as sorted rows of neighbours.
///
/// It takes 8 bytes a node and 8 an edge, and 16 more an edge if any weight differs from 1.
///
/// - Weights are finite, positive strengths, never lengths. An edge of weight 0 joins nothing, so
///   the builder leaves it out.
/// - A self-loop stands once in its node's row, and adds twice its weight to the degree.
/// - Asking about a node that the graph does not have gives the answer for an isolated one.
///
/// ```
/// # use sodality_graph as sodality;
/// use sodality::Graph;
///
/// let graph = Graph::from_weighted_edges([(0, 1, 2.0), (1, 2, 0.5), (2, 2, 1.0)])?;
/// assert_eq!((graph.node_count(), graph.edge_count()), (3, 3));
/// assert_eq!(graph.degree(2), 2.5);
/// assert_eq!(graph.total_weight(), 3.5);
/// # Ok::<(), sodality_graph::GraphError>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Graph {
    rows: Adjacency,
    loop_count: usize,
    total_weight: f64,
}

impl Graph {
    /// Builds an unweighted graph. Repeated pairs collapse, and the largest id sets the node count.
    ///
    /// # Errors
    ///
    /// [`GraphError::TooLarge`] if an id is so large that its nodes cannot be held. For ids with
    /// gaps, use [`Graph::from_keyed_edges`].
    pub fn from_edges(
        edges: impl IntoIterator<Item = (NodeId, NodeId)>,
    ) -> Result<Self, GraphError> {
        GraphBuilder::from_iter(edges).build()
    }

    /// Builds a weighted graph. Repeated pairs sum, and the largest id sets the node count.
    ///
    /// # Errors
    ///
    /// Those of [`GraphBuilder::build`].
    pub fn from_weighted_edges(
        edges: impl IntoIterator<Item = (NodeId, NodeId, f64)>,
    ) -> Result<Self, GraphError> {
        GraphBuilder::from_iter(edges).build()
    }

    /// Takes over compressed sparse rows without copying them: the neighbours of `v` are
    /// `targets[offsets[v]..offsets[v + 1]]`.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidMatrix`] unless the rows are strictly ascending and symmetric and no
    /// weight is 0; [`GraphError::UnknownNode`] or [`GraphError::InvalidWeight`] for a bad entry.
    pub fn from_csr(
        offsets: Vec<usize>,
        targets: Vec<NodeId>,
        weights: Option<Vec<f64>>,
    ) -> Result<Self, GraphError> {
        check_shape(&offsets, &targets, weights.as_deref())?;
        check_symmetry(&offsets, &targets, weights.as_deref())?;
        Self::from_valid_rows(offsets, targets, weights).with_finite_volume()
    }

    pub(crate) fn from_valid_rows(
        offsets: Vec<usize>,
        targets: Vec<NodeId>,
        weights: Option<Vec<f64>>,
    ) -> Self {
        Self::from_adjacency(Adjacency::new(offsets, targets, weights))
    }

    pub(crate) fn from_adjacency(rows: Adjacency) -> Self {
        use rayon::prelude::*;

        let mut graph = Self {
            rows,
            loop_count: 0,
            total_weight: 0.0,
        };
        graph.loop_count = (graph.nodes().into_par_iter().with_min_len(1 << 14))
            .filter(|&node| graph.neighbors(node).contains(&node))
            .count();
        graph.total_weight = match graph.rows.weights {
            Some(_) => graph.edges().map(|(_, _, weight)| weight).sum(),
            None => graph.edge_count() as f64,
        };
        graph
    }

    pub(crate) fn with_finite_volume(self) -> Result<Self, GraphError> {
        check_total_weight(self.total_weight).map(|()| self)
    }

    /// The number of nodes.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.rows.node_count()
    }

    /// The number of distinct pairs that are joined, self-loops included.
    #[inline]
    pub fn edge_count(&self) -> usize {
        (self.rows.targets.len() + self.loop_count) / 2
    }

    /// The number of self-loops.
    #[inline]
    pub fn loop_count(&self) -> usize {
        self.loop_count
    }

    /// The sum of the edges' weights, each edge counted once: half the sum of the degrees.
    #[inline]
    pub fn total_weight(&self) -> f64 {
        self.total_weight
    }

    /// Whether any weight differs from 1.
    #[inline]
    pub fn is_weighted(&self) -> bool {
        self.rows.weights.is_some()
    }

    /// Every node id, ascending.
    #[inline]
    pub fn nodes(&self) -> Range<NodeId> {
        0..self.node_count() as NodeId
    }

    /// The neighbours of `node`, ascending; `node` itself is among them if it has a loop.
    #[inline]
    pub fn neighbors(&self, node: NodeId) -> &[NodeId] {
        self.rows.neighbors(node)
    }

    /// The neighbours of `node`, ascending, each with the weight of its edge.
    #[inline]
    pub fn weighted_neighbors(&self, node: NodeId) -> WeightedNeighbors<'_> {
        self.rows.weighted_neighbors(node)
    }

    /// The total weight of the edges at `node`, a loop counted twice.
    ///
    /// On a weighted graph this sums the row, so keep [`Graph::degrees`] for repeated use.
    #[inline]
    pub fn degree(&self, node: NodeId) -> f64 {
        let once = self.rows.row_weight(node);
        if self.loop_count == 0 {
            once
        } else {
            once + self.edge_weight(node, node).unwrap_or(0.0)
        }
    }

    /// The [`degree`](Graph::degree) of every node.
    pub fn degrees(&self) -> Vec<f64> {
        self.nodes().map(|node| self.degree(node)).collect()
    }

    /// The weight of the edge between two nodes, if there is one. Costs O(log degree).
    #[inline]
    pub fn edge_weight(&self, from: NodeId, to: NodeId) -> Option<f64> {
        self.rows.weight(from, to)
    }

    /// Every edge once, as `(from, to, weight)` with `from <= to`, in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = (NodeId, NodeId, f64)> + Clone + '_ {
        self.nodes().flat_map(move |from| {
            (self.weighted_neighbors(from))
                .filter(move |&(to, _)| from <= to)
                .map(move |(to, weight)| (from, to, weight))
        })
    }

    /// The compressed sparse rows, as [`Graph::from_csr`] takes them: offsets, targets, and the
    /// weights unless all are 1.
    #[inline]
    pub fn as_csr(&self) -> (&[usize], &[NodeId], Option<&[f64]>) {
        self.rows.as_csr()
    }

    /// The bytes of heap memory that the graph holds.
    pub fn memory_bytes(&self) -> usize {
        self.rows.memory_bytes()
    }
}

/// The graph of no nodes.
impl Default for Graph {
    fn default() -> Self {
        Self::from_valid_rows(vec![0], Vec::new(), None)
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Graph");
        fields.field("node_count", &self.node_count());
        if self.edge_count() <= MAX_EDGES_SHOWN {
            fields
                .field("edges", &self.edges().collect::<Vec<_>>())
                .finish()
        } else {
            fields
                .field("edge_count", &self.edge_count())
                .finish_non_exhaustive()
        }
    }
}
