//! Infomap, of two levels and of all.

use proptest::prelude::*;
use sodality_algorithms::{Detector, Infomap};
use sodality_graph::kinds::DirectedGraph;
use sodality_graph::{Cut, Graph, Partition};
use sodality_metrics::{MapEquation, codelength};

use super::{assert_rejects, is_connected, planted};
use crate::support::{any_weighted_graph, seeded};

#[test]
fn infomap_finds_large_loose_groups_whole_and_a_star_of_arcs() {
    let (graph, groups) = planted(10, 300, 5, 1);
    let found = Infomap::new().detect(&graph).unwrap();
    assert!(codelength(&graph, &found).unwrap() <= codelength(&graph, &groups).unwrap() + 1e-9);

    let star = DirectedGraph::from_edges((1..10).map(|leaf| (leaf, 0))).unwrap();
    let found = Infomap::new().directed().detect(&star).unwrap();
    assert_eq!(found.community_count(), 1);
}

#[test]
fn infomap_leaves_a_graph_without_modules_whole() {
    let (graph, whole) = planted(1, 300, 0, 10);
    assert_eq!(Infomap::new().detect(&graph).unwrap(), whole);
    assert_eq!(
        Infomap::new()
            .levels()
            .detect(&graph)
            .unwrap()
            .level_count(),
        1
    );
}

/// Rosvall and Bergstrom (2011), figure 1: nine triangles, in three groups of three.
#[test]
fn all_levels_find_the_triangles_of_triangles() {
    let triangles = (0..9).flat_map(|t| {
        [
            (3 * t, 3 * t + 1),
            (3 * t + 1, 3 * t + 2),
            (3 * t, 3 * t + 2),
        ]
    });
    let within = (0..3).flat_map(|g| {
        [
            (9 * g + 1, 9 * g + 3),
            (9 * g + 2, 9 * g + 6),
            (9 * g + 5, 9 * g + 7),
        ]
    });
    let graph =
        Graph::from_edges(triangles.chain(within).chain([(4, 9), (8, 18), (17, 22)])).unwrap();
    let two = Infomap::new()
        .trials(4)
        .detect_with_diagnostics(&graph)
        .unwrap()
        .1;
    let (tree, all) = Infomap::new()
        .trials(4)
        .levels()
        .detect_with_diagnostics(&graph)
        .unwrap();
    assert!(
        two.objective.unwrap() < 3.575 && all.objective.unwrap() < 3.485,
        "{two:?} {all:?}"
    );
    let top = tree.cut(&graph, Cut::Level(tree.level_count())).unwrap();
    assert_eq!(
        top,
        Partition::from_membership((0..27).map(|node| node / 9))
    );
}

#[test]
fn infomap_rejects_bad_parameters() {
    for value in [0.0, f64::NAN, f64::INFINITY] {
        assert_rejects(Infomap::new().markov_time(value), "markov_time");
        assert_rejects(Infomap::new().teleportation(value), "teleportation");
    }
    assert_rejects(Infomap::new().trials(0), "trials");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn infomap_reports_the_codelength_of_connected_modules(graph in any_weighted_graph(60), time in 0.2..2.0) {
        prop_assume!(graph.edge_count() > 0);
        let (infomap, walk) = (Infomap::new().markov_time(time), MapEquation::new().markov_time(time));
        let (found, two) = infomap.detect_with_diagnostics(&graph).unwrap();
        let bits = walk.codelength(&graph, &found).unwrap();
        prop_assert!(is_connected(&graph, &found) && (two.objective.unwrap() - bits).abs() < 1e-9);
        let whole = Partition::from_membership(graph.nodes().map(|_| 0));
        prop_assert!(bits <= walk.codelength(&graph, &whole).unwrap() + 1e-9);

        let (tree, all) = infomap.levels().detect_with_diagnostics(&graph).unwrap();
        let tree_bits = walk.hierarchy_codelength(&graph, &tree).unwrap();
        prop_assert!((all.objective.unwrap() - tree_bits).abs() < 1e-9 && tree_bits <= bits + 1e-9);
    }
}
