//! Tests of Nibble.

use proptest::prelude::*;
use sodality_algorithms::{DetectError, Detector, Nibble};
use sodality_generators::Lfr;
use sodality_graph::{Cover, Graph, NodeId};
use sodality_metrics::onmi_max;

use super::{assert_rejects, clique_ring};
use crate::support::{any_weighted_graph, graph, seeded};

fn conductance(graph: &Graph, members: &[NodeId]) -> f64 {
    let across = graph
        .edges()
        .filter(|(from, to, _)| members.contains(from) != members.contains(to));
    let cut: f64 = across.map(|(_, _, weight)| weight).sum();
    let volume: f64 = members.iter().map(|&node| graph.degree(node)).sum();
    if cut == 0.0 {
        0.0
    } else {
        cut / volume.min(2.0 * graph.total_weight() - volume)
    }
}

/// The probability per degree after each step of the whole lazy walk from node 0.
fn plain_heights(graph: &Graph, steps: usize) -> Vec<Vec<f64>> {
    let mut mass = Vec::from_iter(graph.nodes().map(|node| f64::from(node == 0)));
    let step = |_| {
        let mut next = Vec::from_iter(mass.iter().map(|mass| mass / 2.0));
        for (a, b, weight) in graph.edges() {
            for (from, to) in [(a, b), (b, a)] {
                next[to as usize] += mass[from as usize] / 2.0 * weight / graph.degree(from);
            }
        }
        mass = next;
        graph
            .nodes()
            .map(|node| mass[node as usize] / graph.degree(node).max(0.01))
            .collect()
    };
    (0..steps).map(step).collect()
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_community_is_a_level_set_of_the_plain_walk_within_the_bound(graph in any_weighted_graph(24), bound in 0.1..1.0) {
        let found = Nibble::new().around([0]).max_conductance(bound).max_iterations(4).detect(&graph).unwrap();
        let members = found.members(0);
        prop_assert_eq!(members[0], 0);
        prop_assert!(members.len() == 1 || conductance(&graph, members) <= bound + 1e-9);
        let is_level_set = |heights: &Vec<f64>| {
            let lowest = members[1..].iter().map(|&node| heights[node as usize]).fold(f64::MAX, f64::min);
            graph.nodes().all(|node| members.contains(&node) || heights[node as usize] <= 1.01 * lowest)
        };
        prop_assert!(plain_heights(&graph, 4).iter().any(is_level_set));
    }
}

#[test]
fn cliques_are_found_at_any_scale() {
    let cliques =
        Cover::from_communities(600, (0..100).map(|clique| 6 * clique..6 * clique + 6)).unwrap();
    for weight in [1.0, 1e-300, 1e300] {
        assert_eq!(
            Nibble::new().detect(&clique_ring(100, weight)).unwrap(),
            cliques
        );
    }
}

#[test]
fn the_community_around_seeds_holds_them_all() {
    let around = |seeds: &[NodeId], graph: &Graph| {
        Nibble::new()
            .around(seeds.iter().copied())
            .detect(graph)
            .unwrap()
            .members(0)
            .to_vec()
    };
    let pieces = graph("0-1 1-2 0-2 4-5");
    assert_eq!(around(&[1], &pieces), [0, 1, 2]);
    assert_eq!(around(&[3], &pieces), [3]);
    assert_eq!(
        around(&[8, 3, 8], &clique_ring(100, 1.0)),
        Vec::from_iter(0..12)
    );
}

#[test]
fn a_planted_cover_is_recovered() {
    let planted = Lfr::new(1000)
        .mean_degree(20.0)
        .max_degree(50)
        .community_sizes(20..=60)
        .mixing(0.3)
        .generate()
        .unwrap();
    let found = Nibble::new().detect(planted.graph()).unwrap();
    assert!(onmi_max(found, planted.truth()).unwrap() > 0.95);
}

#[test]
fn limits_on_the_work_are_reported() {
    let coarse = Nibble::new().around([0]).truncation(0.05);
    assert!(
        coarse
            .detect_with_diagnostics(&clique_ring(100, 1.0))
            .unwrap()
            .1
            .capped
    );
    let hopeless = Nibble::new().max_conductance(0.0).max_wasted_sweeps(1);
    let (found, diagnostics) = hopeless
        .detect_with_diagnostics(&clique_ring(100, 1.0))
        .unwrap();
    assert!(diagnostics.capped && diagnostics.iterations < 100 && found.community_count() == 0);
}

#[test]
fn bad_parameters_are_named() {
    assert_rejects(Nibble::new().around([]), "around");
    assert_rejects(Nibble::new().max_iterations(0), "max_iterations");
    assert_rejects(Nibble::new().max_wasted_sweeps(0), "max_wasted_sweeps");
    assert_rejects(Nibble::new().truncation(0.0), "truncation");
    for value in [-0.1, 1.1, f64::NAN] {
        assert_rejects(Nibble::new().max_conductance(value), "max_conductance");
        assert_rejects(Nibble::new().truncation(value), "truncation");
    }
    assert!(matches!(
        Nibble::new().around([2]).detect(&graph("0-1")),
        Err(DetectError::Graph(_))
    ));
}
