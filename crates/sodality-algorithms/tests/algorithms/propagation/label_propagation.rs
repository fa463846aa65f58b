//! Label propagation, beside its stopping rule.

use std::collections::BTreeSet;

use proptest::prelude::*;
use sodality_algorithms::{Detector, LabelPropagation};
use sodality_graph::{Graph, Partition};

use crate::modularity::{assert_rejects, is_connected, planted};
use crate::support::{any_graph, any_weighted_graph, graph, on_threads, seeded};

/// Raghavan's stopping rule.
fn every_node_has_a_heaviest_label(graph: &Graph, found: &Partition) -> bool {
    graph.nodes().all(|node| {
        let weight_to = |member| -> f64 {
            (graph.weighted_neighbors(node))
                .filter(|&(other, _)| {
                    other != node && found.community_of(other) == found.community_of(member)
                })
                .map(|(_, weight)| weight)
                .sum()
        };
        (graph.neighbors(node).iter()).all(|&other| weight_to(other) <= weight_to(node) + 1e-9)
    })
}

#[test]
fn labels_do_not_swap_for_ever() {
    let pair = Graph::from_weighted_edges([(0, 1, 2.0)]).unwrap();
    let bipartite =
        Graph::from_edges((0..20).flat_map(|left| (20..40).map(move |right| (left, right))))
            .unwrap();
    for graph in [pair, bipartite] {
        for rng_seed in 0..50 {
            let detector = LabelPropagation::new().rng_seed(rng_seed);
            let (found, diagnostics) = detector.detect_with_diagnostics(&graph).unwrap();
            assert!(!diagnostics.capped && every_node_has_a_heaviest_label(&graph, &found));
        }
    }
}

#[test]
fn a_tie_goes_either_way() {
    let graph = graph("0-1 0-2 0-3 1-2 1-3 2-3 3-4 4-5 5-6 5-7 5-8 6-7 6-8 7-8");
    let sides = (0..40).map(|variant| {
        let found = LabelPropagation::new()
            .detect_variant(&graph, variant, &())
            .unwrap();
        [0, 8].map(|end| found.community_of(4) == found.community_of(end))
    });
    let sides: BTreeSet<_> = sides.collect();
    assert!(sides.contains(&[true, false]) && sides.contains(&[false, true]));
}

#[test]
fn planted_groups_are_found_alike_on_any_number_of_threads() {
    let (graph, truth) = planted(200, 100, 8, 3);
    let run = |threads| on_threads(threads, || LabelPropagation::new().detect(&graph).unwrap());
    let found = run(1);
    assert!(run(2) == found && run(8) == found);
    assert!(sodality_metrics::nmi(&truth, &found).unwrap() > 0.99);
    assert!(every_node_has_a_heaviest_label(&graph, &found));
}

#[test]
fn a_capped_run_says_so_and_is_still_connected() {
    let (graph, _) = planted(10, 100, 3, 2);
    let detector = LabelPropagation::new().max_iterations(2);
    let (found, diagnostics) = detector.detect_with_diagnostics(&graph).unwrap();
    assert_eq!((diagnostics.iterations, diagnostics.capped), (2, true));
    assert!(is_connected(&graph, &found));
}

#[test]
fn no_sweeps_are_rejected() {
    assert_rejects(LabelPropagation::new().max_iterations(0), "max_iterations");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn ends_with_heaviest_labels_in_connected_groups(
        graph in prop_oneof![any_graph(120), any_weighted_graph(120)],
        rng_seed: u64,
    ) {
        let found = LabelPropagation::new().rng_seed(rng_seed).detect(&graph).unwrap();
        prop_assert!(every_node_has_a_heaviest_label(&graph, &found));
        prop_assert!(is_connected(&graph, &found));
    }
}
