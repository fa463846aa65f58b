//! The leading eigenvector method: its splits, its limits and its bound on work.

use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;
use sodality_algorithms::{Detector, LeadingEigenvector, Leiden, Monitor, Progress};
use sodality_generators::Lfr;
use sodality_graph::{Graph, GraphBuilder, Partition};
use sodality_metrics::modularity;

use super::{assert_rejects, clique_ring};
use crate::support::{graph, on_threads, seeded};

/// The most that moving one node across a split in two would add to modularity.
fn best_single_move(graph: &Graph, split: &Partition) -> f64 {
    let moved = |node| {
        let sides = split
            .assignments()
            .map(|(other, side)| side ^ u32::from(other == node));
        modularity(graph, &Partition::from_membership(sides)).unwrap()
    };
    graph.nodes().map(moved).fold(-1.0, f64::max) - modularity(graph, split).unwrap()
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn sparse_random_graphs_converge(edges in prop::collection::vec((0..20u32, 0..20u32), 5..=40), refine: bool) {
        let graph = GraphBuilder::from_iter(edges).node_count(20).build().unwrap();
        let (found, diagnostics) = LeadingEigenvector::new().refine(refine).detect_with_diagnostics(&graph).unwrap();
        let quality = modularity(&graph, &found).unwrap();
        prop_assert!(!diagnostics.capped);
        prop_assert_eq!(diagnostics.objective, Some(quality));
        prop_assert!(quality >= modularity(&graph, &graph.connected_components()).unwrap());
    }
}

#[test]
fn a_fine_tuned_split_is_a_local_maximum() {
    // The larger graph is beyond the size at which a pass moves every node.
    for node_count in [200, 1200] {
        let planted = Lfr::new(node_count)
            .mean_degree(8.0)
            .max_degree(20)
            .community_sizes(20..=50)
            .generate()
            .unwrap();
        let split = |refine| {
            LeadingEigenvector::new()
                .refine(refine)
                .community_count(2)
                .detect(planted.graph())
                .unwrap()
        };
        assert!(best_single_move(planted.graph(), &split(false)) > 1e-6);
        assert!(best_single_move(planted.graph(), &split(true)) < 1e-9);
    }
}

#[test]
fn cliques_are_found_at_any_scale() {
    for weight in [1.0, 1e-300, 1e300] {
        let found = LeadingEigenvector::new()
            .refine(true)
            .detect(&clique_ring(8, weight));
        assert_eq!(
            found.unwrap(),
            Partition::from_membership((0..48).map(|node| node / 6))
        );
    }
}

#[test]
fn a_clique_and_a_star_stay_whole() {
    for edges in ["0-1 0-2 0-3 1-2 1-3 2-3", "0-1 0-2 0-3 0-4 0-5"] {
        assert_eq!(
            LeadingEigenvector::new()
                .detect(&graph(edges))
                .unwrap()
                .community_count(),
            1
        );
    }
}

#[test]
fn the_limit_and_the_resolution_set_the_count() {
    let count = |detector: LeadingEigenvector| {
        detector
            .refine(true)
            .detect(&clique_ring(8, 1.0))
            .unwrap()
            .community_count()
    };
    for limit in [1, 3, 7, 20, usize::MAX] {
        assert_eq!(
            count(LeadingEigenvector::new().community_count(limit)),
            limit.min(8)
        );
    }
    for (resolution, expected) in [(1e-12, 1), (0.05, 2), (1e12, 48)] {
        assert_eq!(
            count(LeadingEigenvector::new().resolution(resolution)),
            expected
        );
    }
}

/// A grid, 50 nodes wide, whose weights are scattered over sixteen orders of magnitude.
fn wide_grid(node_count: u32) -> Graph {
    let across = (1..node_count)
        .filter(|node| node % 50 != 0)
        .map(|node| (node - 1, node));
    let down = (50..node_count).map(|node| (node - 50, node));
    let edges = across.chain(down).zip(0u64..).map(|((from, to), index)| {
        let order = (index.pow(3) % 10_007) as f64 / 10_007.0 * 16.0;
        (from, to, 10f64.powf(order))
    });
    Graph::from_weighted_edges(edges).unwrap()
}

/// Adds up the levels of splits.
#[derive(Default)]
struct Levels(AtomicUsize);

impl Monitor for Levels {
    fn progress(&self, _: &Progress) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

#[test]
fn weights_of_sixteen_orders_take_few_levels_and_are_still_divided_well() {
    let (graph, detector, levels) = (
        wide_grid(5000),
        LeadingEigenvector::new(),
        Levels::default(),
    );
    let found = on_threads(3, || detector.detect_with(&graph, &levels).unwrap());
    // Peeling alone takes a level for each of many hundred communities.
    assert!(levels.0.load(Ordering::Relaxed) < 150, "{:?}", levels.0);
    let (serial, diagnostics) = on_threads(1, || detector.detect_with_diagnostics(&graph).unwrap());
    assert!(diagnostics.capped && serial == found);
    let best = modularity(&graph, Leiden::new().detect(&graph).as_ref().unwrap()).unwrap();
    assert!(
        diagnostics.objective > Some(best - 0.01),
        "{diagnostics:?}, {best}"
    );
}

#[test]
fn bad_parameters_are_named() {
    assert_rejects(
        LeadingEigenvector::new().community_count(0),
        "community_count",
    );
    assert_rejects(
        LeadingEigenvector::new().max_iterations(0),
        "max_iterations",
    );
    for value in [0.0, f64::INFINITY, f64::NAN] {
        assert_rejects(LeadingEigenvector::new().resolution(value), "resolution");
        assert_rejects(LeadingEigenvector::new().tolerance(value), "tolerance");
    }
}
