use proptest::prelude::*;
use sodality_graph::{Cover, Graph, NodeId, Partition};
use sodality_metrics::{
    MetricError, affiliation_log_likelihood, community_stats, constant_potts, coverage, cut_size,
    modularity, modularity_with_resolution, overlapping_modularity,
};

use crate::support::{
    assert_close, config, cover_of, graph_of, in_common, node_pairs, partition_of,
};

/// The adjacency matrix, with twice a loop's weight on the diagonal.
fn entry(graph: &Graph, a: NodeId, b: NodeId) -> f64 {
    graph.edge_weight(a, b).unwrap_or(0.0) * if a == b { 2.0 } else { 1.0 }
}

fn block(graph: &Graph, rows: &[NodeId], columns: &[NodeId]) -> f64 {
    let row_sum = |&a: &NodeId| columns.iter().map(|&b| entry(graph, a, b)).sum::<f64>();
    rows.iter().map(row_sum).sum()
}

fn plain_modularity(graph: &Graph, cover: &Cover, resolution: f64) -> f64 {
    let volume = 2.0 * graph.total_weight();
    let mut sum = 0.0;
    for a in graph.nodes() {
        for b in graph.nodes() {
            let together = in_common(cover, a, b).max(usize::from(a == b));
            let sharing = in_common(cover, a, a).max(1) * in_common(cover, b, b).max(1);
            let expected = resolution * graph.degree(a) * graph.degree(b) / volume;
            sum += (entry(graph, a, b) - expected) * together as f64 / sharing as f64;
        }
    }
    sum / volume
}

fn graph_and_cover() -> impl Strategy<Value = (Graph, Cover)> {
    (1..16u32).prop_flat_map(|nodes| (graph_of(nodes), cover_of(nodes)))
}

fn assert_plain_stats(graph: &Graph, cover: &Cover) {
    let all: Vec<NodeId> = graph.nodes().collect();
    let stats = community_stats(graph, cover).unwrap();
    assert_eq!(stats.len(), cover.community_count());
    for (stats, inside) in stats.into_iter().zip(cover.communities()) {
        let outside: Vec<NodeId> = graph.nodes().filter(|v| !inside.contains(v)).collect();
        let (internal, cut) = (block(graph, inside, inside), block(graph, inside, &outside));
        let loops: f64 = inside.iter().map(|&v| entry(graph, v, v)).sum();
        let smaller = block(graph, inside, &all).min(block(graph, &outside, &all));
        let size = inside.len() as f64;
        let leans_in = |&v: &NodeId| block(graph, &[v], inside) > block(graph, &[v], &outside);
        // Weights are eighths, so every sum is exact.
        assert_eq!(stats.size(), inside.len());
        assert_eq!(stats.internal_weight(), internal / 2.0);
        assert_eq!((stats.cut_size(), stats.volume()), (cut, internal + cut));
        assert_eq!(stats.conductance(), (smaller > 0.0).then(|| cut / smaller));
        let density = (internal - loops) / (size * (size - 1.0));
        assert_eq!(stats.density(), (size > 1.0).then_some(density));
        assert_eq!(stats.is_strong(), size > 0.0 && inside.iter().all(leans_in));
        assert_eq!(stats.is_weak(), internal > cut);
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn modularity_and_potts_follow_their_definitions(
        (graph, partition) in (1..16u32).prop_flat_map(|n| (graph_of(n), partition_of(n))),
        resolution in 0.0..3.0,
    ) {
        let cover = partition.to_cover();
        let expected = plain_modularity(&graph, &cover, resolution);
        assert_close(modularity_with_resolution(&graph, &partition, resolution)?, expected);
        let quality = modularity(&graph, &partition)?;
        prop_assert!((-0.5..1.0).contains(&quality));
        assert_close(overlapping_modularity(&graph, &partition)?, quality);

        let loops: f64 = graph.nodes().map(|v| entry(&graph, v, v) / 2.0).sum();
        let pairs: f64 = node_pairs(graph.node_count())
            .map(|(a, b)| (entry(&graph, a, b) - resolution) * in_common(&cover, a, b) as f64)
            .sum();
        assert_close(constant_potts(&graph, &partition, resolution)?, loops + pairs);
    }

    #[test]
    fn qualities_of_a_cover_follow_their_definitions((graph, cover) in graph_and_cover()) {
        let expected = plain_modularity(&graph, &cover, 1.0);
        assert_close(overlapping_modularity(&graph, &cover)?, expected);
        let cut: f64 = node_pairs(graph.node_count())
            .filter(|&(a, b)| in_common(&cover, a, b) == 0)
            .map(|(a, b)| entry(&graph, a, b))
            .sum();
        assert_close(cut_size(&graph, &cover)?, cut);
        assert_close(coverage(&graph, &cover)?, 1.0 - cut / graph.total_weight());
        assert_plain_stats(&graph, &cover);
    }

    #[test]
    fn log_likelihood_follows_its_definition(
        (graph, cover) in graph_and_cover(),
        chances in prop::collection::vec(prop_oneof![Just(0.0), Just(1.0), 0.01..0.9], 7),
        background in prop_oneof![Just(0.0), 0.01..0.5],
    ) {
        let chances = &chances[..cover.community_count()];
        let pair_term = |(a, b)| {
            let miss = (cover.communities().zip(chances))
                .filter(|(members, _)| members.contains(&a) && members.contains(&b))
                .fold(1.0 - background, |miss: f64, (_, chance)| miss * (1.0 - chance));
            if graph.edge_weight(a, b).is_some() { (1.0 - miss).ln() } else { miss.ln() }
        };
        let expected = node_pairs(graph.node_count()).map(pair_term).sum();
        assert_close(affiliation_log_likelihood(&graph, &cover, chances, background)?, expected);
    }
}

fn looped_example(weight: f64) -> (Graph, Partition) {
    let edges = [(0, 0), (0, 1), (0, 2), (0, 3), (1, 3), (2, 4)];
    let graph = Graph::from_weighted_edges(edges.map(|(a, b)| (a, b, weight))).unwrap();
    (graph, Partition::from_membership([0, 0, 1, 0, 1]))
}

#[test]
fn modularity_counts_a_loop_twice_at_any_scale() {
    for weight in [1.0, 1e300, 1e-300, 5e-324] {
        let (graph, split) = looped_example(weight);
        assert_close(modularity(&graph, &split).unwrap(), 5.0 / 24.0);
        assert_close(overlapping_modularity(&graph, &split).unwrap(), 5.0 / 24.0);
        assert_close(coverage(&graph, &split).unwrap(), 5.0 / 6.0);
    }
}

#[test]
fn a_hub_is_measured_like_any_node() {
    let star = Graph::from_edges((0..200).map(|leaf| (0, leaf))).unwrap();
    assert_plain_stats(&star, &Cover::numbered(200, [0..3, 0..150]).unwrap());
}

#[test]
fn shares_of_no_weight_are_undefined() {
    let graph = Graph::from_weighted_edges([(0, 1, 0.0), (1, 2, 0.0)]).unwrap();
    let partition = Partition::from_membership([0, 0, 1]);
    for share in [
        modularity(&graph, &partition),
        overlapping_modularity(&graph, &partition),
        coverage(&graph, &partition),
    ] {
        assert!(share.unwrap_err().to_string().contains("is undefined"));
    }
    assert_eq!(cut_size(&graph, &partition).unwrap(), 0.0);
}

#[test]
fn bad_parameters_are_named() {
    let (graph, split) = looped_example(1.0);
    let message = |result: Result<f64, MetricError>| result.unwrap_err().to_string();
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(message(modularity_with_resolution(&graph, &split, bad)).starts_with("resolution"));
        assert!(message(constant_potts(&graph, &split, bad)).starts_with("resolution"));
        let likelihood = |chances: &[f64], background| {
            message(affiliation_log_likelihood(
                &graph, &split, chances, background,
            ))
        };
        assert!(likelihood(&[0.5, bad], 0.1).contains("community 1"));
        assert!(likelihood(&[0.5, 0.5], bad).starts_with("background"));
        assert!(likelihood(&[0.5], 0.1).contains("must be a list of 2"));
    }
}

#[test]
fn a_result_of_another_graph_is_refused() {
    let (graph, _) = looped_example(1.0);
    let other = Partition::from_membership([0, 0]);
    for result in [
        modularity(&graph, &other),
        overlapping_modularity(&graph, &other),
        constant_potts(&graph, &other, 1.0),
        coverage(&graph, &other),
        affiliation_log_likelihood(&graph, &other, &[0.5], 0.1),
        community_stats(&graph, &other).map(|_| 0.0),
    ] {
        assert!(matches!(result, Err(MetricError::Graph(_))));
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_graph_of_the_communities_keeps_their_modularity(
        (graph, partition) in (1..16u32).prop_flat_map(|n| (graph_of(n), partition_of(n))),
        resolution in 0.0..3.0,
    ) {
        let summary = graph.community_graph(&partition).unwrap();
        let each_alone = Partition::from_membership(summary.nodes());
        assert_close(
            modularity_with_resolution(&summary, &each_alone, resolution).unwrap(),
            plain_modularity(&graph, &partition.to_cover(), resolution),
        );
    }
}
