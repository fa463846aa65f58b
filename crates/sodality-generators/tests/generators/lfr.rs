use std::ops::RangeInclusive;

use proptest::prelude::*;
use sodality_generators::{GenerateError, Lfr, Planted};

use crate::support::*;

/// What every LFR graph promises.
#[track_caller]
fn assert_sound(planted: &Planted, mean: f64, max: usize, sizes: RangeInclusive<usize>, mu: f64) {
    let (graph, truth) = (planted.graph(), planted.truth());
    let (nodes, edges) = (graph.node_count() as f64, graph.edge_count() as f64);
    assert_eq!(graph.loop_count(), 0);
    assert_eq!(truth.unassigned().count(), 0);
    assert!(
        truth.sizes().iter().all(|size| sizes.contains(size)),
        "{:?}",
        truth.sizes()
    );
    assert!(
        graph
            .nodes()
            .all(|node| (1..=max).contains(&graph.neighbors(node).len()))
    );
    assert_near(
        2.0 * edges / nodes,
        mean,
        (0.03 * mean).max(2.0 / nodes) + 1e-9,
    );
    assert_near(mixing(planted, truth), mu, (1.0 / edges).max(0.01) + 1e-9);
}

/// The most edges by which any node misses its share.
fn worst_node(planted: &Planted, mu: f64) -> f64 {
    let nodes = degrees_and_external(planted, planted.truth());
    let miss = |&(degree, external): &(usize, usize)| (external as f64 - mu * degree as f64).abs();
    nodes.iter().map(miss).fold(0.0, f64::max)
}

/// The maximum-likelihood exponent of the values that lie in `range`.
fn fitted_exponent(values: &[usize], range: RangeInclusive<usize>) -> f64 {
    let logs: Vec<f64> = values
        .iter()
        .filter(|v| range.contains(v))
        .map(|&v| (v as f64).ln())
        .collect();
    let mean_log = logs.iter().sum::<f64>() / logs.len() as f64;
    let loss = |exponent: f64| {
        let norm: f64 = range
            .clone()
            .map(|value| (value as f64).powf(-exponent))
            .sum();
        exponent * mean_log + norm.ln()
    };
    (0..400)
        .map(|step| f64::from(step) / 100.0)
        .min_by(|&a, &b| loss(a).total_cmp(&loss(b)))
        .unwrap()
}

#[test]
fn every_node_is_within_one_edge_of_the_mixing() {
    for (rng_seed, mu) in (0..).zip([0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0]) {
        for sizes in [20..=100, 10..=60] {
            let model = Lfr::new(1_000).community_sizes(sizes.clone()).mixing(mu);
            let planted = model.rng_seed(rng_seed).generate().unwrap();
            assert_sound(&planted, 20.0, 50, sizes, mu);
            assert!(
                worst_node(&planted, mu) <= 1.0 + 1e-6,
                "{mu}: {}",
                worst_node(&planted, mu)
            );
            assert_near(planted.statistics().mean_node_mixing, mu, 0.005);
        }
    }
}

#[test]
fn exponents_are_those_asked_for() {
    for (degree_exponent, community_exponent) in [(1.0, 1.0), (2.0, 1.0), (2.0, 2.0), (3.0, 1.5)] {
        let model = Lfr::new(10_000).min_degree(5).max_degree(40).mixing(0.5);
        let model = model
            .degree_exponent(degree_exponent)
            .community_exponent(community_exponent);
        let planted = model.generate().unwrap();
        let degrees: Vec<_> = planted
            .graph()
            .degrees()
            .iter()
            .map(|&degree| degree as usize)
            .collect();
        assert_eq!(degrees.iter().min(), Some(&5));
        assert_near(fitted_exponent(&degrees, 5..=40), degree_exponent, 0.02);
        assert_near(
            fitted_exponent(&planted.truth().sizes(), 20..=100),
            community_exponent,
            0.1,
        );
    }
}

#[test]
fn a_hundred_nodes_with_least_degree_and_size_ten() {
    let model = Lfr::new(100)
        .min_degree(10)
        .community_sizes(10..=50)
        .community_exponent(1.5);
    for rng_seed in 0..10 {
        let planted = model
            .clone()
            .mixing(0.5)
            .rng_seed(rng_seed)
            .generate()
            .unwrap();
        assert_sound(&planted, 19.6, 50, 10..=50, 0.5);
    }
}

#[test]
fn without_mixing_communities_are_larger_than_the_degree() {
    let model = Lfr::new(200)
        .mean_degree(5.0)
        .max_degree(5)
        .community_sizes(2..=12);
    let planted = model.mixing(0.0).generate().unwrap();
    assert_sound(&planted, 5.0, 5, 6..=12, 0.0);
    assert_eq!(planted.graph().degrees(), [5.0; 200]);
    assert_eq!(planted.statistics().mixing, 0.0);
}

#[test]
fn the_last_of_a_few_large_communities_is_in_range() {
    for rng_seed in 0..3 {
        let model = Lfr::new(5_000)
            .community_sizes(500..=700)
            .rng_seed(rng_seed);
        assert_sound(&model.generate().unwrap(), 20.0, 50, 500..=700, 0.3);
    }
}

#[test]
fn two_unequal_communities_still_meet_the_mixing() {
    for rng_seed in 0..5 {
        let model = Lfr::new(1_100)
            .community_sizes(400..=700)
            .rng_seed(rng_seed);
        assert_sound(&model.generate().unwrap(), 20.0, 50, 400..=700, 0.3);
    }
}

#[test]
fn hubs_that_nearly_fill_their_communities_are_placed() {
    let model = Lfr::new(5_000)
        .mean_degree(10.0)
        .max_degree(100)
        .community_sizes(10..=100);
    assert_sound(
        &model.mixing(0.1).generate().unwrap(),
        10.0,
        100,
        10..=100,
        0.1,
    );
}

#[test]
fn overlapping_nodes_divide_their_edges_evenly() {
    for (overlapping, memberships) in [(100, 2), (500, 4), (100, 8), (1_000, 2)] {
        let model = Lfr::new(1_000)
            .overlapping_node_count(overlapping)
            .memberships(memberships);
        let planted = model.generate().unwrap();
        assert_sound(&planted, 20.0, 50, 20..=100, 0.3);
        assert!(worst_node(&planted, 0.3) <= 3.0);
        let (graph, truth) = (planted.graph(), planted.truth());
        let shared: Vec<_> = graph
            .nodes()
            .filter(|&node| truth.communities_of(node).len() > 1)
            .collect();
        assert_eq!(shared.len(), overlapping);
        for node in shared {
            assert_eq!(truth.communities_of(node).len(), memberships);
            for community in truth.communities_of(node) {
                let inside = graph
                    .neighbors(node)
                    .iter()
                    .filter(|&&other| truth.communities_of(other).contains(community));
                assert!(
                    inside.count() as f64 >= 0.7 * graph.degree(node) / memberships as f64 - 2.0
                );
            }
        }
    }
}

#[test]
fn strengths_follow_degrees_and_their_own_mixing() {
    let model = Lfr::new(2_000).mixing(0.5).overlapping_node_count(100);
    let planted = model.clone().weight_mixing(0.2).generate().unwrap();
    let graph = planted.graph();
    assert_eq!(
        graph.as_csr().1,
        model.generate().unwrap().graph().as_csr().1
    );
    assert_near(planted.statistics().weight_mixing, 0.2, 1e-9);
    for node in graph.nodes() {
        let wanted = (graph.neighbors(node).len() as f64).powf(1.5);
        let leaving = graph
            .weighted_neighbors(node)
            .filter(|&(other, _)| !together(planted.truth(), node, other));
        assert_near(graph.degree(node) / wanted, 1.0, 0.02);
        assert_near(
            leaving.map(|(_, weight)| weight).sum::<f64>() / wanted,
            0.2,
            0.01,
        );
    }
}

#[test]
fn balcan_and_liangs_four_benchmarks_have_two_levels() {
    let table = [(50, 10, 15), (100, 15, 20), (150, 20, 30), (200, 30, 40)];
    for (node_count, low, high) in table {
        for (rng_seed, mu) in (0..).zip([0.1, 0.2, 0.3, 0.4, 0.5]) {
            let model = Lfr::new(node_count)
                .mean_degree(low as f64)
                .max_degree(high);
            let model = model
                .community_sizes(low..=high)
                .group_sizes(2 * low..=2 * high);
            let planted = model.mixing(mu).rng_seed(rng_seed).generate().unwrap();
            assert_sound(&planted, low as f64, high, low..=high, mu);
            let groups = planted.groups().unwrap();
            assert!(
                groups
                    .sizes()
                    .iter()
                    .all(|size| (2 * low..=2 * high).contains(size))
            );
            assert_near(mixing(&planted, groups), mu / 4.0, 0.01);
            let merges = groups.community_count() + planted.truth().community_count();
            assert_eq!(planted.hierarchy().unwrap().merges().len(), merges);
        }
    }
}

#[test]
fn node_ids_say_nothing_about_communities_or_degrees() {
    let planted = Lfr::new(5_000).generate().unwrap();
    let beside = (1..5_000).filter(|&node| together(planted.truth(), node - 1, node));
    assert!(beside.count() < 120);
    let first_half: f64 = planted.graph().degrees()[..2_500].iter().sum();
    assert_near(first_half / 2_500.0, 20.0, 0.6);
}

#[test]
fn threads_change_nothing_and_the_rng_seed_does() {
    let plain = Lfr::new(5_000);
    let overlapping = plain
        .clone()
        .overlapping_node_count(1_000)
        .weight_mixing(0.1);
    for model in [plain.clone().group_sizes(200..=600), overlapping, plain] {
        let run = || {
            model
                .generate()
                .map(|planted| (planted.statistics(), planted))
                .unwrap()
        };
        let single = on_threads(1, run);
        assert_eq!(single, on_threads(3, run));
        assert_ne!(single.1, model.rng_seed(1).generate().unwrap());
    }
}

proptest! {
    #![proptest_config(seeded_cases(150))]

    #[test]
    fn any_small_model_gives_a_sound_graph_or_says_why_not(
        (node_count, max, fill) in (2..120usize, 1..25usize, 0.2..1.1f64),
        (smallest, spread) in (1..25usize, 0..40usize),
        mu in prop_oneof![Just(0.0), Just(1.0), 0.0..1.0, 0.0..0.5],
        (variant, extra) in (0..4, 2..30usize),
    ) {
        let (mean, sizes) = ((max as f64 * fill).clamp(1.0, max as f64), smallest..=smallest + spread);
        let model = Lfr::new(node_count).mean_degree(mean).max_degree(max);
        let model = model.community_sizes(sizes.clone()).mixing(mu);
        let model = match variant {
            0 => model,
            1 => model.overlapping_node_count(extra).memberships(2 + extra % 3),
            2 => model.group_sizes(extra..=3 * extra),
            _ => model.strength_exponent(2.0),
        };
        match model.generate() {
            Ok(planted) => assert_sound(&planted, mean, max, sizes, mu),
            Err(error) => prop_assert!(!matches!(error, GenerateError::Graph(_)), "{error}"),
        }
    }
}
