//! COPRA.

use proptest::prelude::*;
use sodality_algorithms::{Copra, Detector};
use sodality_graph::{Cover, Graph, NodeId};
use sodality_metrics::onmi_max;

use crate::affiliation::{assert_rejects, cliques, overlapping_lfr};
use crate::support::{any_weighted_graph, on_threads, seeded};

#[test]
fn finds_overlapping_lfr_communities_on_any_number_of_threads() {
    let (graph, truth) = overlapping_lfr(5000);
    let detect = |threads| on_threads(threads, || Copra::new().detect(&graph).unwrap());
    let found = detect(1);
    assert!(onmi_max(&truth, &found).unwrap() > 0.95);
    assert_eq!(detect(3), found);
}

#[test]
fn labels_do_not_swap_for_ever() {
    let bipartite = |left: NodeId, right: NodeId| {
        Graph::from_edges((0..left).flat_map(|a| (left..left + right).map(move |b| (a, b))))
    };
    let one_edge = Graph::from_weighted_edges([(0, 1, 2.0)]);
    for graph in [
        one_edge,
        bipartite(3, 3),
        bipartite(2, 9),
        bipartite(20, 30),
    ] {
        let graph = graph.unwrap();
        for (labels, rng_seed) in [1, 2, 4].into_iter().cycle().zip(0..30) {
            let copra = Copra::new().max_memberships(labels).rng_seed(rng_seed);
            let (cover, diagnostics) = copra.detect_with_diagnostics(&graph).unwrap();
            assert!(!diagnostics.capped);
            assert_eq!(cover.unassigned().count(), 0, "{graph:?} {copra:?}");
        }
    }
}

#[test]
fn factors_follow_the_weights_at_any_scale() {
    for scale in [1.0, 1e300, 1e-300] {
        // Node 16 is tied twice as strongly to the second clique as to the first.
        let ties = [(16, 0, 0.1), (16, 8, 0.2), (16, 16, 5.0)];
        let inside = cliques([0..8, 8..16]);
        let edges = (inside.edges().chain(ties)).map(|(a, b, weight)| (a, b, weight * scale));
        let graph = Graph::from_weighted_edges(edges).unwrap();
        let factors = Copra::new().belonging_factors().detect(&graph).unwrap();
        assert!((factors.get(16, 0) - 1.0 / 3.0).abs() < 1e-9, "{factors:?}");
        let two_at_most = Copra::new().max_memberships(2).detect(&graph).unwrap();
        let expected = Cover::from_communities(17, [0..8, 8..17]).unwrap();
        assert_eq!(two_at_most, expected);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn communities_are_connected_distinct_and_match_the_factors(
        graph in any_weighted_graph(30),
        labels in 1..7usize,
    ) {
        let copra = Copra::new().max_memberships(labels);
        let cover = copra.detect(&graph)?;
        for members in cover.communities() {
            let parts = graph.induced_subgraph(members)?.connected_components();
            prop_assert_eq!(parts.community_count(), 1);
            let holds = |other: &&[NodeId]| members.iter().all(|node| other.contains(node));
            prop_assert_eq!(cover.communities().filter(holds).count(), 1);
        }
        let factors = copra.belonging_factors().detect(&graph)?;
        prop_assert_eq!(&factors.to_cover(1.0 / labels as f64 - 1e-6)?, &cover);
        prop_assert!(cover.unassigned().eq(factors.unreached().iter().copied()));
        for node in graph.nodes().filter(|node| !factors.unreached().contains(node)) {
            let total: f64 = factors.row(node).map(|(_, factor)| factor).sum();
            prop_assert!((total - 1.0).abs() < 1e-9);
        }
    }
}

#[test]
fn says_when_it_is_cut_short() {
    let hasty = Copra::new().max_iterations(2);
    let (_, diagnostics) = (hasty.detect_with_diagnostics(&overlapping_lfr(1000).0)).unwrap();
    assert!(diagnostics.capped && diagnostics.iterations == 2);
}

#[test]
fn rejects_bad_parameters() {
    for labels in [0, 101, usize::MAX] {
        assert_rejects(Copra::new().max_memberships(labels), "max_memberships");
    }
    assert_rejects(Copra::new().max_iterations(0), "max_iterations");
    for tolerance in [0.0, 1.0, f64::NAN] {
        assert_rejects(Copra::new().tolerance(tolerance), "tolerance");
    }
}
