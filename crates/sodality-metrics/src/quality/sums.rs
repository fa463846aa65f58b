//! Parallel sums over a graph's edges, with the same bits on any number of threads.

use rayon::prelude::*;
use sodality_graph::kinds::Edges;
use sodality_graph::{Graph, NodeId, Partition};

/// Sums `term(from, to, weight)` over the edges, each once, in an order that no thread count changes.
pub(super) fn sum_over_edges(
    graph: &Graph,
    term: impl Fn(NodeId, NodeId, f64) -> f64 + Sync,
) -> f64 {
    sum_over_nodes(graph.node_count(), |sum, from| {
        (graph.weighted_neighbors(from))
            .filter(|&(to, _)| from <= to)
            .fold(sum, |sum, (to, weight)| sum + term(from, to, weight))
    })
}

/// Lets `add` add each node's part to a running sum, in chunks that no thread count changes.
fn sum_over_nodes(node_count: usize, add: impl Fn(f64, NodeId) -> f64 + Sync) -> f64 {
    const CHUNK_NODES: usize = 2048;
    let chunk_sum = |chunk: usize| {
        let nodes = (0..node_count as NodeId).skip(chunk * CHUNK_NODES);
        nodes.take(CHUNK_NODES).fold(0.0, &add)
    };
    let chunks = 0..node_count.div_ceil(CHUNK_NODES);
    let sums: Vec<f64> = chunks.into_par_iter().map(chunk_sum).collect();
    sums.iter().fold(0.0, |total, sum| total + sum)
}

/// The weight of the edges or arcs whose ends share a community.
pub(super) fn internal_weight(edges: Edges<'_>, complete: &Partition) -> f64 {
    let membership = complete.membership();
    let inside = |from: NodeId, to: NodeId, weight: f64| {
        weight * f64::from(membership[from as usize] == membership[to as usize])
    };
    match edges {
        Edges::Undirected(graph) => sum_over_edges(graph, inside),
        Edges::Bipartite(graph) => sum_over_edges(graph.as_graph(), inside),
        Edges::Directed(graph) => sum_over_nodes(graph.node_count(), |sum, from| {
            (graph.weighted_successors(from))
                .fold(sum, |sum, (to, weight)| sum + inside(from, to, weight))
        }),
    }
}
