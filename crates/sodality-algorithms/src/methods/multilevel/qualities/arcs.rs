//! The flows over a directed graph's arcs, as a network that stores no edge of its own.

use sodality_graph::NodeId;
use sodality_graph::kinds::DirectedGraph;

use crate::engine::Network;
use crate::support::prefetch::{prefetch, prefetch_start};

/// A node's row has its arcs out and then its arcs in, each weighed by its flow.
pub(super) struct ArcFlows<'g> {
    pub(super) graph: &'g DirectedGraph,
    /// For each node, the flow over an arc of weight 1 that leaves it.
    pub(super) per_weight: Vec<f64>,
}

impl Network for ArcFlows<'_> {
    type Weight = f64;

    fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    fn entry_count(&self) -> usize {
        2 * self.graph.arc_count()
    }

    #[inline]
    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, f64)> {
        let [leaving, entering] = [self.graph.out_csr(), self.graph.in_csr()].map(|rows| {
            let (offsets, others, weights) = rows;
            let row = offsets[node as usize]..offsets[node as usize + 1];
            let weights = weights.map_or(&[][..], |weights| &weights[row.clone()]);
            (&others[row], weights)
        });
        // A chain of the two would not know its length.
        (0..leaving.0.len() + entering.0.len()).map(move |place| {
            let (other, source, weight) = match place.checked_sub(leaving.0.len()) {
                None => (leaving.0[place], node, leaving.1.get(place)),
                Some(place) => (entering.0[place], entering.0[place], entering.1.get(place)),
            };
            let weight = weight.copied().unwrap_or(1.0);
            (other, weight * self.per_weight[source as usize])
        })
    }

    #[inline]
    fn prefetch_bounds(&self, node: NodeId) {
        prefetch(self.graph.out_csr().0, node as usize);
        prefetch(self.graph.in_csr().0, node as usize);
    }

    #[inline]
    fn prefetch_row(&self, node: NodeId) {
        prefetch_start(self.graph.successors(node));
        prefetch_start(self.graph.predecessors(node));
    }

    #[inline]
    fn prefetch_weights(&self, node: NodeId) {
        let sources = self.graph.predecessors(node).iter();
        sources.for_each(|&source| prefetch(&self.per_weight, source as usize));
    }
}
