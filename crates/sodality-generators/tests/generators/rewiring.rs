use proptest::prelude::*;
use sodality_generators::{Lfr, Rewiring};
use sodality_graph::Graph;

use crate::support::*;

#[test]
fn rewiring_destroys_the_communities() {
    let (graph, truth) = Lfr::new(1_000).mixing(0.1).generate().unwrap().into_parts();
    let null = Rewiring::new().rewire(&graph).unwrap();
    assert_eq!(null.degrees(), graph.degrees());
    let volume =
        |members: &[u32]| members.iter().map(|&node| graph.degree(node)).sum::<f64>() / 20_000.0;
    let by_chance: f64 = truth
        .communities()
        .map(|members| volume(members).powi(2))
        .sum();
    let inside = null
        .edges()
        .filter(|&(from, to, _)| together(&truth, from, to));
    assert_near(inside.count() as f64 / 10_000.0, by_chance, 0.01);
}

#[test]
fn endless_sweeps_are_rejected() {
    assert_rejects(
        Rewiring::new().sweeps(usize::MAX).rewire(&Graph::default()),
        "sweeps",
    );
}

proptest! {
    #![proptest_config(seeded_cases(200))]

    #[test]
    fn neighbor_counts_loops_and_weights_are_kept(
        edges in prop::collection::vec((0..12u32, 0..12u32, 0.5..4.0f64), 0..40),
    ) {
        let graph = Graph::from_weighted_edges(edges).unwrap();
        let null = Rewiring::new().rewire(&graph).unwrap();
        for node in graph.nodes() {
            prop_assert_eq!(null.neighbors(node).len(), graph.neighbors(node).len());
            prop_assert_eq!(null.edge_weight(node, node), graph.edge_weight(node, node));
        }
        let [before, after] = [graph, null].map(|graph| {
            let mut weights: Vec<_> = graph.edges().map(|(_, _, weight)| weight.to_bits()).collect();
            weights.sort_unstable();
            weights
        });
        prop_assert_eq!(before, after);
    }
}
