//! Wiring must favour no graph among those that have the right degrees.

use sodality_generators::{Lfr, Rewiring};
use sodality_graph::Graph;

use crate::support::*;

fn triangle_count(graph: &Graph) -> f64 {
    let closing = |(from, to, _): (u32, u32, f64)| {
        let above = graph.neighbors(to).iter().filter(|&&third| third > to);
        above
            .filter(|&&third| graph.edge_weight(from, third).is_some())
            .count()
    };
    graph.edges().map(closing).sum::<usize>() as f64
}

#[test]
fn regular_communities_come_in_their_exact_proportions() {
    // Of the 70 two-regular graphs on six nodes, 10 are two triangles and 60 a hexagon. The
    // three-regular ones are their complements, and the 60 prisms have two triangles each.
    for (degree, triangles_each) in [(2, 2.0 / 7.0), (3, 12.0 / 7.0)] {
        let model = Lfr::new(30_000)
            .min_degree(degree)
            .max_degree(degree)
            .community_sizes(6..=6);
        let planted = model.mixing(0.0).generate().unwrap();
        assert_near(
            triangle_count(planted.graph()) / 5_000.0,
            triangles_each,
            0.035,
        );
    }
}

#[test]
fn a_long_chain_of_switches_changes_neither_triangles_nor_degree_correlation() {
    let measure = |graph: &Graph| {
        let products = graph
            .edges()
            .map(|(from, to, _)| graph.degree(from) * graph.degree(to));
        [triangle_count(graph), products.sum()]
    };
    let (mut ours, mut mixed) = ([0.0; 2], [0.0; 2]);
    for rng_seed in 0..30 {
        let model = Lfr::new(80)
            .mean_degree(14.0)
            .community_sizes(80..=80)
            .mixing(0.0);
        let (graph, _) = model.rng_seed(rng_seed).generate().unwrap().into_parts();
        let null = Rewiring::new()
            .sweeps(100)
            .rng_seed(rng_seed)
            .rewire(&graph)
            .unwrap();
        for (sums, graph) in [(&mut ours, graph), (&mut mixed, null)] {
            sums.iter_mut()
                .zip(measure(&graph))
                .for_each(|(sum, value)| *sum += value);
        }
    }
    assert_near(ours[0] / mixed[0], 1.0, 0.02);
    assert_near(ours[1] / mixed[1], 1.0, 0.005);
}

#[test]
fn external_edges_ignore_degrees_and_ids() {
    // Large enough for the stubs to be shuffled, and the repeats found, in several buckets.
    let planted = Lfr::new(15_000).mixing(1.0).generate().unwrap();
    let graph = planted.graph();
    assert_eq!(planted.statistics().mixing, 1.0);
    assert_near(graph.edge_count() as f64, 150_000.0, 10.0);
    let mean = |value: &dyn Fn(u32, u32) -> f64| {
        graph
            .edges()
            .map(|(from, to, _)| value(from, to))
            .sum::<f64>()
            / 150_000.0
    };
    let end_degree = mean(&|from, to| (graph.degree(from) + graph.degree(to)) / 2.0);
    assert_near(
        mean(&|from, to| graph.degree(from) * graph.degree(to)) / end_degree.powi(2),
        1.0,
        0.003,
    );
    assert_near(mean(&|from, to| f64::from(to - from)), 5_000.0, 80.0);
}
