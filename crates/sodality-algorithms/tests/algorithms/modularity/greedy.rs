//! Greedy modularity, beside gains from their definition.

use std::collections::BTreeMap;

use proptest::prelude::*;
use sodality_algorithms::{Detector, GreedyModularity, HierarchyDetector};
use sodality_graph::{Cut, Graph};

use super::{planted, reweighted, ring_of_cliques};
use crate::support::{any_graph, any_weighted_graph, seeded};

/// The gain of merging each adjacent pair of clusters, from the definition.
fn gains(graph: &Graph, cluster_of: &[usize]) -> BTreeMap<[usize; 2], f64> {
    let total = graph.total_weight();
    let mut volumes = vec![0.0; 2 * graph.node_count()];
    for node in graph.nodes() {
        volumes[cluster_of[node as usize]] += graph.degree(node);
    }
    let mut gains = BTreeMap::new();
    for (from, to, weight) in graph.edges() {
        let mut pair = [from, to].map(|node| cluster_of[node as usize]);
        pair.sort_unstable();
        if pair[0] != pair[1] {
            let expected = volumes[pair[0]] * volumes[pair[1]] / (2.0 * total * total);
            *gains.entry(pair).or_insert(-expected) += weight / total;
        }
    }
    gains
}

fn assert_every_merge_is_the_best(graph: &Graph) {
    let hierarchy = GreedyModularity::new().detect(graph).unwrap();
    let mut cluster_of: Vec<usize> = (0..graph.node_count()).collect();
    for cluster in hierarchy.merges() {
        let gains = gains(graph, &cluster_of);
        let gain = gains[hierarchy.children(cluster)];
        assert!(
            gains.values().all(|&other| other <= gain + 1e-12),
            "cluster {cluster}"
        );
        for &node in hierarchy.members(cluster) {
            cluster_of[node as usize] = cluster;
        }
    }
    assert!(gains(graph, &cluster_of).is_empty());
}

#[test]
fn every_merge_is_the_best_where_communities_have_many_neighbors() {
    let (graph, _) = planted(3, 130, 3, 2);
    assert_every_merge_is_the_best(&graph);
    assert_every_merge_is_the_best(&reweighted(&graph, |from, to| {
        1.0 + f64::from(from * to % 97) / 50.0
    }));
}

#[test]
fn a_hub_with_unequal_weights_is_not_quadratic() {
    let edges = (1..=100_000).map(|leaf| (0, leaf, 1.0 + f64::from(leaf) * 1e-9));
    let hierarchy = GreedyModularity::new()
        .detect(&Graph::from_weighted_edges(edges).unwrap())
        .unwrap();
    assert_eq!(hierarchy.children(hierarchy.merges().start), [0, 100_000]);
    assert_eq!(hierarchy.roots().count(), 1);
}

#[test]
fn extreme_weights_work() {
    let (graph, cliques) = ring_of_cliques(4, 5);
    for weight in [1e-300, 1e300] {
        let greedy = GreedyModularity::new().cut(Cut::MaxModularity);
        assert_eq!(
            greedy.detect(&reweighted(&graph, |_, _| weight)).unwrap(),
            cliques
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_merge_is_the_best(graph in prop_oneof![any_graph(50), any_weighted_graph(50)]) {
        assert_every_merge_is_the_best(&graph);
    }
}
