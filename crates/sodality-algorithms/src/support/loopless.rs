//! A graph as the methods that ignore loops see it.

use sodality_graph::{Graph, NodeId};

/// The number of edges that are not loops.
pub(crate) fn link_count(graph: &Graph) -> usize {
    graph.edge_count() - graph.loop_count()
}

/// The neighbours of `node` other than itself.
#[inline]
pub(crate) fn others(graph: &Graph, node: NodeId) -> impl Iterator<Item = NodeId> {
    (graph.neighbors(node).iter().copied()).filter(move |&neighbor| neighbor != node)
}

/// Every edge that is not a loop, once.
pub(crate) fn links(graph: &Graph) -> impl Iterator<Item = (NodeId, NodeId)> {
    (graph.edges().map(|(from, to, _)| (from, to))).filter(|(from, to)| from != to)
}

/// The number of neighbours of `node` other than itself.
#[inline]
pub(crate) fn neighbor_count(graph: &Graph, node: NodeId) -> usize {
    let has_loop = graph.loop_count() > 0 && graph.edge_weight(node, node).is_some();
    graph.neighbors(node).len() - usize::from(has_loop)
}

/// The neighbours of `node` other than itself, with the weights of their edges.
#[inline]
pub(crate) fn weighted_others(
    graph: &Graph,
    node: NodeId,
) -> impl Iterator<Item = (NodeId, f64)> + Clone {
    (graph.weighted_neighbors(node)).filter(move |&(neighbor, _)| neighbor != node)
}
