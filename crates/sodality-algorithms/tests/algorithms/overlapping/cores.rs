//! Tests of k-cores.

use proptest::prelude::*;
use sodality_algorithms::KCores;
use sodality_graph::{Graph, NodeId};

use crate::support::{any_weighted_graph, seeded};

fn neighbors_among(graph: &Graph, node: NodeId, nodes: &[NodeId]) -> usize {
    let counts = |other: &&NodeId| **other != node && nodes.contains(other);
    graph.neighbors(node).iter().filter(counts).count()
}

fn plain_core(graph: &Graph, k: usize) -> Vec<NodeId> {
    let mut nodes: Vec<NodeId> = graph.nodes().collect();
    while let Some(weak) = (nodes.iter()).position(|&node| neighbors_among(graph, node, &nodes) < k)
    {
        nodes.remove(weak);
    }
    nodes
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn cores_match_their_definition(graph in any_weighted_graph(24)) {
        let cores = KCores::new(&graph);
        for k in 0..=cores.degeneracy() + 1 {
            prop_assert_eq!(cores.core(k), plain_core(&graph, k));
        }
        prop_assert!(!cores.core(cores.degeneracy()).is_empty());
        for (position, &node) in cores.order().iter().enumerate() {
            let later = neighbors_among(&graph, node, &cores.order()[position..]);
            prop_assert!(later <= cores.core_numbers()[node as usize]);
        }
    }
}

#[test]
fn the_empty_graph_has_no_core() {
    let cores = KCores::new(&Graph::default());
    assert_eq!((cores.degeneracy(), cores.core(0)), (0, vec![]));
}
