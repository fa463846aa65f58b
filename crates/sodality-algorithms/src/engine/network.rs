//! One view of the input graph and of its aggregates.

use sodality_graph::{Graph, NodeId};

use super::tally::MAX_CACHED_NODES;
use super::weight::Weight;
use crate::support::prefetch::{prefetch, prefetch_start};

/// Rows of weighted neighbours. A row need not be sorted, and may name a neighbour twice.
pub(crate) trait Network: Sync {
    type Weight: Weight;

    fn node_count(&self) -> usize;

    /// The total length of the rows.
    fn entry_count(&self) -> usize;

    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, Self::Weight)>;

    /// Starts loading the record of where the row is.
    fn prefetch_bounds(&self, node: NodeId);

    fn prefetch_row(&self, node: NodeId);

    /// Starts loading whatever the row's weights are worked out from.
    fn prefetch_weights(&self, _node: NodeId) {}

    /// Starts loading the rows of the nodes that will be visited next, and what a `table` too large
    /// for the cache says of their neighbours.
    #[inline(always)]
    fn look_ahead(&self, upcoming: &[NodeId], table: &[u32]) {
        if let Some(&node) = upcoming.get(12) {
            self.prefetch_bounds(node);
        }
        if let Some(&node) = upcoming.get(6) {
            self.prefetch_row(node);
        }
        if table.len() > MAX_CACHED_NODES
            && let Some(&node) = upcoming.get(2)
        {
            (self.row(node)).for_each(|(neighbor, _)| prefetch(table, neighbor as usize));
            self.prefetch_weights(node);
        }
    }

    /// The cost of visiting `nodes` average nodes, in row entries.
    fn work(&self, nodes: usize) -> usize {
        const NODE_OVERHEAD: usize = 8;
        nodes.saturating_mul(self.entry_count() / self.node_count().max(1) + NODE_OVERHEAD)
    }
}

/// An unweighted graph, all of whose sums of degrees fit 32 bits.
pub(crate) struct Counted<'a> {
    offsets: &'a [usize],
    targets: &'a [NodeId],
}

impl<'a> Counted<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Option<Self> {
        let (offsets, targets, weights) = graph.as_csr();
        let fits = graph.edge_count().max(graph.node_count()) < 1 << 31;
        (fits && weights.is_none()).then_some(Self { offsets, targets })
    }

    #[inline]
    fn neighbors(&self, node: NodeId) -> &[NodeId] {
        &self.targets[self.offsets[node as usize]..self.offsets[node as usize + 1]]
    }
}

impl Network for Counted<'_> {
    type Weight = u32;

    fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    fn entry_count(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, u32)> {
        self.neighbors(node).iter().map(|&neighbor| (neighbor, 1))
    }

    #[inline]
    fn prefetch_bounds(&self, node: NodeId) {
        prefetch(self.offsets, node as usize);
    }

    #[inline]
    fn prefetch_row(&self, node: NodeId) {
        prefetch_start(self.neighbors(node));
    }
}

/// Any graph.
pub(crate) struct Weighted<'a>(pub(crate) &'a Graph);

impl Network for Weighted<'_> {
    type Weight = f64;

    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    fn entry_count(&self) -> usize {
        self.0.as_csr().1.len()
    }

    #[inline]
    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, f64)> {
        let (offsets, targets, weights) = self.0.as_csr();
        let row = offsets[node as usize]..offsets[node as usize + 1];
        let weights = weights.map_or(&[][..], |weights| &weights[row.clone()]);
        // Unlike the graph's own iterator, this one fills a vector without a check for each item.
        let edges = targets[row].iter().enumerate();
        edges.map(|(index, &neighbor)| (neighbor, weights.get(index).copied().unwrap_or(1.0)))
    }

    #[inline]
    fn prefetch_bounds(&self, node: NodeId) {
        prefetch(self.0.as_csr().0, node as usize);
    }

    #[inline]
    fn prefetch_row(&self, node: NodeId) {
        let (offsets, targets, weights) = self.0.as_csr();
        let row = offsets[node as usize]..offsets[node as usize + 1];
        prefetch_start(&targets[row.clone()]);
        if let Some(weights) = weights {
            prefetch_start(&weights[row]);
        }
    }
}
