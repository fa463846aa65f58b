//! Nearest-neighbour graphs against dense matrices that follow the definitions.

use std::collections::BTreeSet;

use proptest::prelude::*;
use sodality_graph::neighbors::{NeighborLists, Symmetry, Weighting};
use sodality_graph::{Graph, GraphError};

/// Each point's `k` nearest, nearest first, as a search returns them.
fn search(points: &[(f64, f64)], k: usize) -> Vec<Vec<(usize, f64)>> {
    let nearest = |(own, a): (usize, &(f64, f64))| {
        let distances = points.iter().map(|b| (a.0 - b.0).hypot(a.1 - b.1));
        let mut all: Vec<_> = distances.enumerate().filter(|e| e.0 != own).collect();
        all.sort_by(|x, y| x.1.total_cmp(&y.1));
        all[..k].to_vec()
    };
    points.iter().enumerate().map(nearest).collect()
}

fn plain_weight(lists: &[Vec<(usize, f64)>], weighting: Weighting, from: usize, to: usize) -> f64 {
    let Some(&(_, d)) = lists[from].iter().find(|entry| entry.0 == to) else {
        return 0.0;
    };
    let radius = |point: usize| lists[point].last().unwrap().1;
    let set = |point: usize| BTreeSet::from_iter(lists[point].iter().map(|e| e.0).chain([point]));
    match weighting {
        Weighting::Gaussian => (-4.0 * d * d / radius(from).powi(2)).exp(),
        Weighting::LocalScaling => (-d * d / (radius(from) * radius(to))).exp(),
        Weighting::Bandwidth(sigma) => (-d * d / (2.0 * sigma * sigma)).exp(),
        Weighting::SharedNeighbors => {
            (&set(from) & &set(to)).len() as f64 / (&set(from) | &set(to)).len() as f64
        }
        _ => 1.0,
    }
}

fn weight(graph: &Graph, from: usize, to: usize) -> f64 {
    graph.edge_weight(from as u32, to as u32).unwrap_or(0.0)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, ..crate::seeded() })]

    #[test]
    fn every_weighting_and_symmetry_follows_its_definition(
        points in prop::collection::vec((0.0..1.0, 0.0..1.0), 7..20),
        k in 1..6usize,
    ) {
        let lists = search(&points, k);
        let checked = NeighborLists::from_rows(lists.clone()).unwrap();
        for weighting in [Weighting::Gaussian, Weighting::LocalScaling, Weighting::Bandwidth(0.3), Weighting::SharedNeighbors, Weighting::Uniform] {
            for symmetry in [Symmetry::Mean, Symmetry::Union, Symmetry::Mutual, Symmetry::Fuzzy] {
                let graph = checked.clone().weighting(weighting).symmetry(symmetry).build().unwrap();
                prop_assert_eq!(graph.node_count(), points.len());
                for (from, to) in (0..points.len()).flat_map(|from| (0..=from).map(move |to| (from, to))) {
                    let (a, b) = (plain_weight(&lists, weighting, from, to), plain_weight(&lists, weighting, to, from));
                    let expected = match symmetry {
                        Symmetry::Mean => (a + b) / 2.0,
                        Symmetry::Union => a.max(b),
                        Symmetry::Mutual => a.min(b),
                        _ => 1.0 - (1.0 - a) * (1.0 - b),
                    };
                    prop_assert!((weight(&graph, from, to) - expected).abs() < 1e-12);
                }
            }
        }
    }
}

#[test]
fn fuzzy_weights_start_at_one_and_sum_to_the_logarithm() {
    let mut lists = vec![Vec::new(); 8];
    lists[0] = (1..8)
        .map(|other| (other, 2.0 + f64::from(other)))
        .collect();
    let lists = NeighborLists::from_rows(lists)
        .unwrap()
        .weighting(Weighting::Fuzzy);
    let graph = lists.symmetry(Symmetry::Fuzzy).build().unwrap();
    assert!(weight(&graph, 0, 1) == 1.0 && (graph.degree(0) - 3.0).abs() < 1e-9);
    assert!((weight(&graph, 0, 3) - weight(&graph, 0, 2).powi(2)).abs() < 1e-12);
}

#[test]
fn a_point_itself_padding_and_duplicate_points_are_harmless() {
    let indices = [0i64, 1, -1, 0, 1, -1, 2, 1, 0];
    let distances = [0.0, 0.0, f32::MAX, 0.0, 0.0, f32::INFINITY, 0.0, 5.0, 5.0];
    let lists = NeighborLists::new(3, &indices, &distances).unwrap();
    for weighting in [
        Weighting::Gaussian,
        Weighting::LocalScaling,
        Weighting::Fuzzy,
    ] {
        let graph = lists.clone().weighting(weighting).build().unwrap();
        assert_eq!(
            (graph.edge_count(), graph.loop_count(), weight(&graph, 0, 1)),
            (3, 0, 1.0)
        );
    }
    assert_eq!(
        NeighborLists::new::<u32, f32>(5, &[], &[])
            .unwrap()
            .build()
            .unwrap(),
        Graph::default()
    );
}

#[test]
fn bad_lists_are_refused_by_name() {
    let refused = |outcome: Result<NeighborLists, GraphError>, words: &str| {
        let error = outcome.and_then(|lists| lists.build()).unwrap_err();
        assert!(
            matches!(&error, GraphError::InvalidNeighbors { reason } if reason.contains(words)),
            "{error}"
        );
    };
    refused(NeighborLists::new(2, &[1, 0, 1], &[1.0; 3]), "lists of 2");
    refused(NeighborLists::new(1, &[1, 0], &[1.0]), "1 distances");
    refused(NeighborLists::new(0, &[1, 0], &[1.0; 2]), "lists of 0");
    refused(NeighborLists::new(1, &[1, 2], &[1.0; 2]), "point 1 lists 2");
    refused(
        NeighborLists::new(1, &[1, u64::MAX], &[1.0; 2]),
        "lists 18446744073709551615",
    );
    refused(
        NeighborLists::new(2, &[1, 1, 0, -1], &[1.0; 4]),
        "lists 1 twice",
    );
    for distance in [-1.0, f64::NAN, f64::INFINITY] {
        refused(
            NeighborLists::new(1, &[1, 0], &[1.0, distance]),
            "point 1 has the distance",
        );
    }
    let lists = NeighborLists::new(1, &[1, 0], &[1.0; 2]);
    refused(
        lists.map(|lists| lists.weighting(Weighting::Bandwidth(0.0))),
        "bandwidth",
    );
}
