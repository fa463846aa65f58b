//! Louvain, Leiden, Infomap and greedy modularity.

mod effort;
mod greedy;
mod infomap;
mod kinds;
mod limits;
mod multilevel;
mod nested;
mod previous;
mod resolution;
mod tracking;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use sodality_graph::{Graph, GraphBuilder, NodeId, Partition};

pub(crate) use crate::support::assert_rejects;

/// Cliques, each joined to the next by one edge, and the partition into them.
pub(crate) fn ring_of_cliques(count: NodeId, size: NodeId) -> (Graph, Partition) {
    let nodes = 0..count * size;
    let inside =
        (nodes.clone()).flat_map(|from| (from / size * size..from).map(move |to| (from, to)));
    let between = (0..count).map(|clique| (clique * size, ((clique + 1) % count) * size + 1));
    let graph = Graph::from_edges(inside.chain(between)).unwrap();
    (
        graph,
        Partition::from_membership(nodes.map(|node| node / size)),
    )
}

/// Interleaved groups. Each node draws `inside` partners from its group and `outside` from anywhere.
pub(crate) fn planted(
    groups: NodeId,
    size: NodeId,
    inside: u32,
    outside: u32,
) -> (Graph, Partition) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut builder = GraphBuilder::new();
    for node in 0..groups * size {
        for _ in 0..inside {
            builder.add_edge(node, node % groups + groups * rng.random_range(0..size));
        }
        for _ in 0..outside {
            builder.add_edge(node, rng.random_range(0..groups * size));
        }
    }
    let truth = Partition::from_membership((0..groups * size).map(|node| node % groups));
    (builder.build().unwrap(), truth)
}

pub(crate) fn reweighted(graph: &Graph, weight: impl Fn(NodeId, NodeId) -> f64) -> Graph {
    Graph::from_weighted_edges(
        graph
            .edges()
            .map(|(from, to, _)| (from, to, weight(from, to))),
    )
    .unwrap()
}

pub(crate) fn is_connected(graph: &Graph, partition: &Partition) -> bool {
    let inside = (graph.edges())
        .filter(|&(from, to, _)| partition.community_of(from) == partition.community_of(to));
    let inside = GraphBuilder::from_iter(inside).node_count(graph.node_count());
    inside.build().unwrap().connected_components() == *partition
}
