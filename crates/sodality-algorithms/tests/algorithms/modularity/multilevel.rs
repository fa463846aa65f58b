//! Tests of Louvain and Leiden.

use proptest::prelude::*;
use sodality_algorithms::{DetectError, Detector, Leiden, Louvain, Objective};
use sodality_graph::{Cut, Graph, GraphError, Partition};
use sodality_metrics::{constant_potts, modularity, modularity_with_resolution};

use super::{assert_rejects, is_connected, planted, reweighted, ring_of_cliques};
use crate::support::{any_graph, any_weighted_graph, graph, on_threads, ring, seeded};

fn quality(graph: &Graph, partition: &Partition, objective: Objective, resolution: f64) -> f64 {
    match objective {
        Objective::Modularity => modularity_with_resolution(graph, partition, resolution).unwrap(),
        _ => constant_potts(graph, partition, resolution).unwrap(),
    }
}

fn any_problem() -> impl Strategy<Value = (Graph, Objective, f64)> {
    let graphs = prop_oneof![any_graph(40), any_weighted_graph(40)];
    (
        graphs.prop_filter("modularity needs an edge", |graph| graph.edge_count() > 0),
        prop::sample::select(&[Objective::Modularity, Objective::ConstantPotts]),
        prop::sample::select(&[0.0, 0.1, 0.5, 1.0, 2.0]),
    )
}

#[test]
fn modularity_merges_small_cliques_and_potts_does_not() {
    let (graph, cliques) = ring_of_cliques(60, 5);
    for found in [Leiden::new().detect(&graph), Louvain::new().detect(&graph)] {
        let found = found.unwrap();
        assert!(found.community_count() < 40);
        assert!(modularity(&graph, &found).unwrap() > modularity(&graph, &cliques).unwrap());
    }
    let leiden = Leiden::new()
        .objective(Objective::ConstantPotts)
        .resolution(0.5);
    let louvain = Louvain::new()
        .objective(Objective::ConstantPotts)
        .resolution(0.5);
    assert_eq!(leiden.detect(&graph).unwrap(), cliques);
    assert_eq!(louvain.detect(&graph).unwrap(), cliques);
}

#[test]
fn planted_groups_are_found_in_sparse_and_dense_graphs() {
    for (graph, truth) in [planted(30, 100, 10, 3), planted(2, 600, 500, 300)] {
        assert_eq!(Leiden::new().detect(&graph).unwrap(), truth);
        assert_eq!(Louvain::new().detect(&graph).unwrap(), truth);
    }
}

#[test]
fn rounding_never_makes_a_tie_a_gain() {
    let plain = graph("0-1 0-2 0-5 0-6 1-2 1-4 2-3 2-5 2-6 3-4");
    for graph in [reweighted(&plain, |_, _| 0.1), plain] {
        for rng_seed in 0..300 {
            let louvain = Louvain::new()
                .tolerance(0.0)
                .until_stable()
                .rng_seed(rng_seed);
            let (_, diagnostics) = louvain.detect_with_diagnostics(&graph).unwrap();
            assert!(
                !diagnostics.capped && diagnostics.iterations < 6,
                "{diagnostics:?}"
            );
        }
    }
}

/// The larger graph has enough nodes for hashed tallies, and the smaller has sums that round.
#[test]
fn threads_change_nothing_on_graphs_large_enough_to_share() {
    let uneven = |from, to| 0.1 + f64::from((from + to) % 7) / 3.0;
    for graph in [
        planted(1400, 100, 1, 1).0,
        reweighted(&planted(50, 100, 4, 3).0, uneven),
    ] {
        let run = |threads| {
            on_threads(threads, || {
                Leiden::new().detect_with_diagnostics(&graph).unwrap()
            })
        };
        let serial = run(1);
        assert!(run(2) == serial && run(8) == serial);
        let (found, diagnostics) = serial;
        assert!(is_connected(&graph, &found));
        assert!(
            (diagnostics.objective.unwrap() - modularity(&graph, &found).unwrap()).abs() < 1e-9
        );
    }
}

#[test]
fn a_stable_run_ends_with_an_iteration_that_changed_nothing() {
    let (graph, _) = planted(10, 50, 2, 2);
    let (stable, diagnostics) = Leiden::new()
        .until_stable()
        .detect_with_diagnostics(&graph)
        .unwrap();
    assert!(diagnostics.iterations > 2 && !diagnostics.capped);
    let after = |iterations| Leiden::new().iterations(iterations).detect(&graph).unwrap();
    assert_eq!(after(diagnostics.iterations - 1), stable);
    assert_ne!(after(diagnostics.iterations - 2), stable);
    assert_eq!(after(usize::MAX), stable);
}

#[test]
fn seeds_and_variants_give_other_results() {
    let graph = ring(200);
    let first = Leiden::new().detect(&graph).unwrap();
    assert_ne!(Leiden::new().rng_seed(1).detect(&graph).unwrap(), first);
    assert_ne!(Leiden::new().detect_variant(&graph, 1, &()).unwrap(), first);
}

#[test]
fn a_start_may_have_gaps_and_unassigned_nodes() {
    let (graph, cliques) = ring_of_cliques(4, 5);
    let start = Partition::numbered(1000, (0..20).map(|node| (node < 5).then_some(999))).unwrap();
    assert_eq!(Leiden::new().start(start).detect(&graph).unwrap(), cliques);
}

#[test]
fn extreme_weights_and_resolutions_work() {
    let (plain, cliques) = ring_of_cliques(4, 5);
    for weight in [1e-320, 1e-300, 1e300] {
        assert_eq!(
            Leiden::new()
                .detect(&reweighted(&plain, |_, _| weight))
                .unwrap(),
            cliques
        );
    }
    for objective in [Objective::Modularity, Objective::ConstantPotts] {
        let count = |resolution| {
            let leiden = Leiden::new().objective(objective).resolution(resolution);
            leiden
                .start(cliques.clone())
                .detect(&plain)
                .unwrap()
                .community_count()
        };
        assert_eq!((count(0.0), count(f64::MAX)), (1, 20));
    }
}

#[test]
fn bad_parameters_are_rejected() {
    for value in [-1.0, f64::NAN, f64::INFINITY] {
        assert_rejects(Leiden::new().resolution(value), "resolution");
        assert_rejects(Louvain::new().tolerance(value), "tolerance");
    }
    assert_rejects(Leiden::new().iterations(0).levels(), "iterations");
    let outcome = Louvain::new()
        .start(Partition::from_membership([0, 0]))
        .detect(&ring(5));
    assert!(matches!(
        outcome,
        Err(DetectError::Graph(GraphError::NodeCountMismatch { .. }))
    ));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn leiden_improves_any_start_into_connected_communities(
        (graph, objective, resolution) in any_problem(),
        communities in 1..40u32,
        iterations in 1..3usize,
    ) {
        let start = Partition::from_membership(graph.nodes().map(|node| node % communities));
        let leiden = Leiden::new().objective(objective).resolution(resolution).iterations(iterations);
        let (found, diagnostics) = leiden.start(start.clone()).detect_with_diagnostics(&graph).unwrap();
        let reached = quality(&graph, &found, objective, resolution);
        prop_assert!(is_connected(&graph, &found));
        prop_assert!(reached >= quality(&graph, &start, objective, resolution) - 1e-9);
        prop_assert!((diagnostics.objective.unwrap() - reached).abs() < 1e-9);
    }

    #[test]
    fn no_node_gains_by_leaving_a_stable_result((graph, objective, resolution) in any_problem()) {
        let leiden = Leiden::new().objective(objective).resolution(resolution).until_stable();
        let louvain = Louvain::new().objective(objective).resolution(resolution).until_stable();
        for found in [leiden.detect(&graph).unwrap(), louvain.detect(&graph).unwrap()] {
            let reached = quality(&graph, &found, objective, resolution);
            for node in graph.nodes() {
                let neighboring = graph.neighbors(node).iter().map(|&other| found.membership()[other as usize]);
                for target in neighboring.chain([found.community_count() as u32]) {
                    let mut moved = found.membership().to_vec();
                    moved[node as usize] = target;
                    let moved = Partition::from_membership(moved);
                    prop_assert!(quality(&graph, &moved, objective, resolution) <= reached + 1e-9);
                }
            }
        }
    }

    #[test]
    fn levels_rise_to_the_partition(graph in any_weighted_graph(60)) {
        let hierarchy = Leiden::new().levels().detect(&graph).unwrap();
        let level = |level| hierarchy.cut(&graph, Cut::Level(level)).unwrap();
        prop_assert_eq!(level(hierarchy.level_count()), Leiden::new().detect(&graph).unwrap());
        prop_assert!((0..hierarchy.level_count()).all(|index| is_connected(&graph, &level(index))));
    }
}
