//! Tests of the stable hierarchy.

use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use sodality_algorithms::{Detector, Lifting, NeighborRanking, StableHierarchy};
use sodality_generators::Lfr;
use sodality_graph::{Cut, Graph, Hierarchy, NodeId};
use sodality_metrics::{Truth, modularity};

use super::{assert_limits_components, assert_rejects, assert_survives_extreme_weights};
use super::{components, edges_without_loops, sorted_members};
use crate::support::{any_weighted_graph, path, ring, seeded};

/// Each cluster's threshold and members, sorted.
type Clusters = Vec<(usize, Vec<NodeId>)>;

fn clusters_of(hierarchy: &Hierarchy) -> Clusters {
    let describe = |cluster| {
        (
            hierarchy.height(cluster) as usize,
            sorted_members(hierarchy, cluster),
        )
    };
    let mut clusters: Clusters = hierarchy.merges().map(describe).collect();
    clusters.sort();
    clusters
}

/// Algorithm 1 as printed, on sets of at most 128 points. The noise is `fifths` / 5.
fn literal(ranking: &NeighborRanking, fifths: usize) -> Clusters {
    let size = ranking.node_count();
    let set = |points: &mut dyn Iterator<Item = NodeId>| {
        points.fold(0u128, |set, point| set | 1 << point)
    };
    let mut current: Vec<Vec<NodeId>> = (0..size as NodeId).map(|point| vec![point]).collect();
    let mut made = Vec::new();
    for t in 6 * fifths / 5 + 1..=size {
        let near: Vec<u128> = (0..size as NodeId)
            .map(|x| set(&mut ranking.neighbors(x).take(t)))
            .collect();
        let are_friends = |x: usize, y: usize| {
            5 * (near[x] & near[y]).count_ones() as usize + 2 * fifths >= 5 * t
        };
        let friends: Vec<u128> = (0..size)
            .map(|x| set(&mut (0..size as NodeId).filter(|&y| are_friends(x, y as usize))))
            .collect();
        let are_linked = |first: &[NodeId], second: &[NodeId]| {
            let common = |x: NodeId, y: NodeId| friends[x as usize] & friends[y as usize];
            if let (&[x], &[y]) = (first, second) {
                return 5 * common(x, y).count_ones() as usize > fifths;
            }
            let union = set(&mut first.iter().chain(second).copied());
            let pairs = first
                .iter()
                .flat_map(|&x| second.iter().map(move |&y| (x, y)));
            let mut counts: Vec<u32> = pairs
                .map(|(x, y)| (common(x, y) & union).count_ones())
                .collect();
            counts.sort_unstable();
            2 * (counts[(counts.len() - 1) / 2] + counts[counts.len() / 2]) > union.count_ones()
        };
        let pairs = (0..current.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let links: Vec<_> = (pairs.filter(|&(a, b)| are_linked(&current[a], &current[b])))
            .map(|(a, b)| (a as NodeId, b as NodeId, 1.0))
            .collect();
        let mut next = Vec::new();
        for component in components(current.len(), &links).to_cover().communities() {
            let parts = component.iter().map(|&part| current[part as usize].clone());
            let mut points: Vec<NodeId> = parts.clone().flatten().collect();
            points.sort_unstable();
            if component.len() > 1 && 5 * points.len() >= 4 * fifths {
                made.push((t, points.clone()));
                next.push(points);
            } else {
                next.extend(parts);
            }
        }
        current = next;
    }
    made.sort();
    made
}

/// Points on a line, which see their distances through some `blur`.
fn blurred_ranking(size: usize, blur: f64, rng_seed: u64) -> NeighborRanking {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(rng_seed);
    let places: Vec<f64> = (0..size).map(|_| rng.random::<f64>().powi(2)).collect();
    let row = |from: &f64| {
        Vec::from_iter(
            places
                .iter()
                .map(|to| blur * rng.random::<f64>() - (from - to).abs()),
        )
    };
    NeighborRanking::from_affinities(places.iter().map(row), 0).unwrap()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn equals_the_literal_algorithm(size in 20..90usize, blur in 0.0..0.7f64, fifths in 0..16usize, rng_seed: u64) {
        let ranking = blurred_ranking(size, blur * blur, rng_seed);
        let hierarchy = StableHierarchy::new().noise(fifths as f64 / 5.0).detect(&ranking)?;
        prop_assert_eq!(clusters_of(&hierarchy), literal(&ranking, fifths));
    }

    #[test]
    fn diffusion_ranks_by_the_matrix_exponential(graph in any_weighted_graph(20), rate in 0.01..2.0) {
        let ranking = StableHierarchy::new().diffusion_rate(rate).ranking(&graph)?;
        let edges = edges_without_loops(&graph);
        let heaviest = edges.iter().fold(0.0, |most, edge| edge.2.max(most));
        for node in graph.nodes() {
            let mut term: Vec<f64> = graph.nodes().map(|other| f64::from(other == node)).collect();
            let mut sum = term.clone();
            for power in 1..150 {
                let mut next = vec![0.0; term.len()];
                for &(from, to, weight) in &edges {
                    let factor = rate * weight / heaviest / f64::from(power);
                    next[from as usize] += factor * term[to as usize];
                    next[to as usize] += factor * term[from as usize];
                }
                sum.iter_mut().zip(&next).for_each(|(sum, term)| *sum += term);
                term = next;
            }
            prop_assert_eq!(ranking.neighbors(node).next(), Some(node));
            let others = ranking.neighbors(node).skip(1).map(|other| sum[other as usize]);
            prop_assert!(others.is_sorted_by(|a, b| *a >= b * (1.0 - 1e-9)));
        }
    }
}

#[test]
fn far_points_change_nothing_among_the_near() {
    // The first 100 points rank each other first, so they merge as they would alone. The rest make
    // the ranking large enough for pairs to be followed step by step.
    let (small, size) = (blurred_ranking(100, 0.05, 2), 1100);
    let row = |node: NodeId| -> Vec<NodeId> {
        if node < 100 {
            small.neighbors(node).chain(100..size).collect()
        } else {
            (0..size).rev().collect()
        }
    };
    let large = NeighborRanking::from_rows((0..size).map(row)).unwrap();
    let mut found = clusters_of(&StableHierarchy::new().noise(1.0).detect(&large).unwrap());
    found.retain(|(_, members)| members.iter().all(|&node| node < 100));
    assert_eq!(found, literal(&small, 5));
}

#[test]
fn the_default_is_the_most_modular_noise() {
    for rng_seed in 0..4 {
        let model = Lfr::new(150)
            .mean_degree(10.0)
            .max_degree(20)
            .community_sizes(15..=40);
        let graph = model
            .mixing(0.3)
            .rng_seed(rng_seed)
            .generate()
            .unwrap()
            .into_parts()
            .0;
        let score = |hierarchy: &Hierarchy| {
            modularity(&graph, &hierarchy.cut(&graph, Cut::MaxModularity).unwrap()).unwrap()
        };
        let (chosen, diagnostics) = StableHierarchy::new()
            .detect_with_diagnostics(&graph)
            .unwrap();
        let each = [1.0, 1.5, 2.0, 3.0, 5.0]
            .map(|noise| StableHierarchy::new().noise(noise).detect(&graph).unwrap());
        assert!(each.contains(&chosen));
        assert!(each.iter().all(|other| score(other) <= score(&chosen)));
        assert_eq!(diagnostics.objective, Some(score(&chosen)));
    }
}

/// The paper's four benchmarks: nodes, mean and largest degree, and sizes at both levels.
#[test]
fn recovers_both_levels_of_lfr_graphs() {
    let benchmarks = [
        (50, 10.0, 15, 10..=15, 20..=30),
        (100, 15.0, 20, 15..=20, 30..=40),
        (150, 20.0, 30, 20..=30, 40..=60),
        (200, 30.0, 40, 30..=40, 60..=80),
    ];
    for (nodes, mean, most, small, large) in benchmarks {
        let model = Lfr::new(nodes)
            .mean_degree(mean)
            .max_degree(most)
            .community_sizes(small)
            .group_sizes(large);
        for mixing in [0.1, 0.2, 0.3] {
            let error = |rng_seed| {
                let planted = model
                    .clone()
                    .mixing(mixing)
                    .rng_seed(rng_seed)
                    .generate()
                    .unwrap();
                let truth = Truth::new(planted.hierarchy().unwrap().to_cover().unwrap());
                let ranking = StableHierarchy::new().ranking(planted.graph()).unwrap();
                let found = [1.0, 2.0, 3.0, 4.0, 5.0].map(|noise| {
                    StableHierarchy::new()
                        .noise(noise)
                        .detect(&ranking)
                        .unwrap()
                });
                found
                    .iter()
                    .map(|found| truth.hierarchy_recovery_error(found).unwrap())
                    .fold(1.0, f64::min)
            };
            let mean_error = (0..5).map(error).sum::<f64>() / 5.0;
            println!("{nodes} nodes, mixing {mixing}: {:.2}%", 100.0 * mean_error);
            assert!(mean_error < 0.03);
        }
    }
}

#[test]
fn direct_lifting_ranks_by_weight_and_shares_its_tie_order() {
    let graph =
        Graph::from_weighted_edges([(0, 5, 1.0), (0, 3, 2.0), (0, 0, 9.0), (1, 19, 1.0)]).unwrap();
    let direct = StableHierarchy::new().lifting(Lifting::Direct);
    let ranking = direct.ranking(&graph).unwrap();
    assert!(ranking.neighbors(0).take(3).eq([0, 3, 5]));
    let strangers = |node| {
        ranking
            .neighbors(node)
            .filter(|other| (6..19).contains(other))
    };
    assert!(strangers(0).eq(strangers(1)));
    assert_ne!(direct.rng_seed(1).ranking(&graph).unwrap(), ranking);
}

#[test]
fn variants_break_ties_differently() {
    let (detector, graph) = (StableHierarchy::new(), ring(60));
    assert_ne!(
        detector.detect_variant(&graph, 1, &()).unwrap(),
        detector.detect(&graph).unwrap()
    );
}

#[test]
fn diffusion_neither_underflows_nor_overflows() {
    let ranking = StableHierarchy::new().ranking(&path(300)).unwrap();
    assert!(ranking.neighbors(0).eq(0..300));
    // exp(10 × 89) is beyond the largest float.
    let clique = (0..90).flat_map(|from| (0..from).map(move |to| (from, to)));
    let graph = Graph::from_edges(clique.chain([(89, 90), (90, 91), (91, 92)])).unwrap();
    let ranking = StableHierarchy::new()
        .diffusion_rate(10.0)
        .ranking(&graph)
        .unwrap();
    assert_eq!(ranking.neighbors(0).nth(1), Some(89));
    assert!(ranking.neighbors(0).skip(90).eq([90, 91, 92]));
    assert_survives_extreme_weights(StableHierarchy::new());
}

#[test]
fn a_noise_too_large_for_the_graph_leaves_one_cluster() {
    let hierarchy = StableHierarchy::new()
        .noise(1e300)
        .detect(&path(9))
        .unwrap();
    assert_eq!(clusters_of(&hierarchy), [(9, Vec::from_iter(0..9))]);
}

#[test]
fn rejects_bad_parameters_and_large_components() {
    for noise in [-0.1, f64::NAN, f64::INFINITY] {
        assert_rejects(StableHierarchy::new().noise(noise), "noise");
    }
    for rate in [0.0, 11.0, f64::NAN] {
        assert_rejects(
            StableHierarchy::new().diffusion_rate(rate),
            "diffusion_rate",
        );
    }
    assert_limits_components(
        |most| StableHierarchy::new().max_nodes(most),
        4,
        "max_nodes",
    );
    let beyond = StableHierarchy::new()
        .max_nodes(usize::MAX)
        .detect(&path(70_000));
    assert!(
        beyond
            .unwrap_err()
            .to_string()
            .contains("more than can be held")
    );
}

#[test]
fn a_bad_ranking_is_an_error_that_names_the_row() {
    let rows = |last: &[NodeId]| NeighborRanking::from_rows([&[1, 2], &[2, 1, 0][..], last]);
    assert!(rows(&[1, 0]).unwrap().neighbors(1).eq([1, 2, 0]));
    assert_eq!(rows(&[1, 0]).unwrap().neighbors(3).len(), 0);
    let matrix = |last: &[f64]| NeighborRanking::from_affinities([&[0.0, 1.0], last], 0);
    for (outcome, fault) in [
        (rows(&[1]), "row 2 lacks node 0"),
        (rows(&[1, 0, 1]), "row 2 has node 1 twice"),
        (rows(&[1, 7]), "row 2 has the unknown node 7"),
        (matrix(&[1.0]), "row 1 has 1 values, not 2"),
        (matrix(&[f64::NAN, 1.0]), "row 1 has NaN in column 0"),
    ] {
        assert!(outcome.unwrap_err().to_string().ends_with(fault));
    }
}
