//! Clique percolation, beside a listing of every clique.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use proptest::prelude::*;
use sodality_algorithms::{CliquePercolation, DetectError, Detector};
use sodality_generators::{AffiliationGraph, ErdosRenyi};
use sodality_graph::{Cover, Graph, NodeId};

use super::{assert_rejects, clique};
use crate::support::{any_weighted_graph, ring, seeded};

/// Lists every k-clique, and joins those that share all nodes but one.
fn plain_percolation(graph: &Graph, k: usize) -> Cover {
    let mut cliques: Vec<Vec<NodeId>> = graph.nodes().map(|node| vec![node]).collect();
    for _ in 1..k {
        let mut larger = Vec::new();
        for clique in &cliques {
            for &node in graph.neighbors(clique[0]) {
                if (clique.iter()).all(|&own| own < node && graph.edge_weight(own, node).is_some())
                {
                    larger.push([clique, &[node][..]].concat());
                }
            }
        }
        cliques = larger;
    }
    let (mut classes, mut first_with) = (UnionFind::new(cliques.len()), BTreeMap::new());
    for (index, clique) in cliques.iter().enumerate() {
        for gap in 0..k {
            let face = [&clique[..gap], &clique[gap + 1..]].concat();
            classes.union(index, *first_with.entry(face).or_insert(index));
        }
    }
    let mut communities = vec![Vec::new(); cliques.len()];
    for (index, clique) in cliques.iter().enumerate() {
        communities[classes.find(index)].extend(clique);
    }
    Cover::from_communities(graph.node_count(), communities).unwrap()
}

fn percolate(graph: &Graph, k: usize) -> Cover {
    CliquePercolation::new(k).detect(graph).unwrap()
}

/// The sizes of the communities, which must be found in few steps.
fn sizes_at_once(edges: impl Iterator<Item = (NodeId, NodeId)>, k: usize) -> Vec<usize> {
    let detector = CliquePercolation::new(k).max_work(5_000_000);
    let graph = Graph::from_edges(edges).unwrap();
    detector.detect(&graph).unwrap().sizes()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn matches_the_definition_on_small_graphs(graph in any_weighted_graph(14), k in 2..6usize) {
        prop_assert_eq!(percolate(&graph, k), plain_percolation(&graph, k));
    }

    #[test]
    fn matches_the_definition_on_overlapping_near_cliques(
        count in 1..9usize,
        density in prop_oneof![Just(1.0), 0.7..1.0],
        noise in 0.0..0.25,
        k in 3..8usize,
        rng_seed: u64,
    ) {
        let model = AffiliationGraph::new(40, count, 5..=11).edge_probability(density);
        let planted = model.background_probability(noise).rng_seed(rng_seed).generate().unwrap();
        prop_assert_eq!(percolate(planted.graph(), k), plain_percolation(planted.graph(), k));
    }
}

#[test]
fn matches_the_definition_when_neighborhoods_span_several_words() {
    // Triangles in a dense bipartite graph arise only through the few edges within a side.
    for rng_seed in 0..3 {
        let random = |density| {
            ErdosRenyi::new(200, density)
                .rng_seed(rng_seed)
                .generate()
                .unwrap()
        };
        let (dense, sparse) = (random(0.8), random(0.01));
        let across = dense
            .graph()
            .edges()
            .filter(|edge| edge.0 % 2 != edge.1 % 2);
        let edges = across.chain(sparse.graph().edges());
        let graph = Graph::from_edges(edges.map(|edge| (edge.0, edge.1))).unwrap();
        for k in 3..=5 {
            assert_eq!(percolate(&graph, k), plain_percolation(&graph, k));
        }
    }
}

#[test]
fn exponentially_many_maximal_cliques_cost_nothing() {
    for k in [3, 5, 10] {
        let without_matching = clique(0..40).filter(|(from, to)| from / 2 != to / 2);
        assert_eq!(sizes_at_once(without_matching, k), [40]);
    }
}

#[test]
fn huge_cliques_cost_nothing() {
    assert_eq!(sizes_at_once(clique(0..200), 5), [200]);
    assert_eq!(sizes_at_once(clique(0..200), 100), [200]);
    assert_eq!(sizes_at_once(clique(0..200), 200), [200]);
    let holed = clique(0..200).filter(|(from, to)| (from * 31 + to) % 97 != 0);
    assert_eq!(sizes_at_once(holed, 5), [200]);
    for (second, sizes) in [(100, &[300][..]), (196, &[396]), (197, &[200, 200])] {
        let two = clique(0..200).chain(clique(second..second + 200));
        assert_eq!(sizes_at_once(two, 5), sizes);
    }
    let hangers_on =
        (200..400).flat_map(|node| (0..6).map(move |step| (node, (node + 7 * step) % 200)));
    assert_eq!(sizes_at_once(clique(0..200).chain(hangers_on), 5), [400]);
}

#[test]
fn refuses_past_its_limit() {
    let planted = ErdosRenyi::new(300, 0.6).generate().unwrap();
    let outcome = CliquePercolation::new(8)
        .max_work(1_000_000)
        .detect(planted.graph());
    assert!(
        matches!(
            outcome,
            Err(DetectError::TooLarge {
                parameter: "max_work",
                ..
            })
        ),
        "{outcome:?}"
    );
}

#[test]
fn a_k_beyond_every_clique_finds_nothing() {
    assert_eq!(percolate(&ring(5), usize::MAX).community_count(), 0);
}

#[test]
fn rejects_bad_parameters() {
    assert_rejects(CliquePercolation::new(0), "k");
    assert_rejects(CliquePercolation::new(1), "k");
    assert_rejects(CliquePercolation::new(3).max_work(0), "max_work");
}
