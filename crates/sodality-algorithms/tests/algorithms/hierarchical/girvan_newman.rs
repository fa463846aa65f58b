//! Girvan–Newman, beside betweenness from its definition.

use proptest::prelude::*;
use sodality_algorithms::{Detector, GirvanNewman};
use sodality_graph::{Cut, Graph, Partition};

use super::{Edge, assert_cuts, assert_limits_components, assert_rejects};
use super::{assert_survives_extreme_weights, components, edges_without_loops};
use crate::support::{any_graph, any_weighted_graph, seeded};

/// The distance and the number of shortest paths between all nodes, from powers of the matrix.
fn shortest_paths(node_count: usize, edges: &[Edge]) -> Vec<Vec<Option<(usize, f64)>>> {
    let paths_from = |source: usize| {
        let (mut found, mut walks) = (vec![None; node_count], vec![0.0; node_count]);
        walks[source] = 1.0;
        for length in 0..node_count {
            for (found, &count) in found.iter_mut().zip(&walks) {
                *found = found.or((count > 0.0).then_some((length, count)));
            }
            let mut longer = vec![0.0; node_count];
            for &(from, to, _) in edges {
                longer[to as usize] += walks[from as usize];
                longer[from as usize] += walks[to as usize];
            }
            walks = longer;
        }
        found
    };
    (0..node_count).map(paths_from).collect()
}

fn plain_stages(graph: &Graph) -> Vec<Partition> {
    let (node_count, mut edges) = (graph.node_count(), edges_without_loops(graph));
    let mut stages = vec![components(node_count, &edges)];
    while !edges.is_empty() {
        let paths = shortest_paths(node_count, &edges);
        let score = |&(from, to, weight): &Edge| {
            let share = |source: usize, target: usize| {
                let (length, all) = paths[source][target]?;
                let (before, after) = (paths[source][from as usize]?, paths[to as usize][target]?);
                (before.0 + 1 + after.0 == length).then_some(before.1 * after.1 / all)
            };
            let pairs = (0..node_count).flat_map(|a| (0..node_count).map(move |b| (a, b)));
            pairs.filter_map(|(a, b)| share(a, b)).sum::<f64>() / weight
        };
        let scores: Vec<f64> = edges.iter().map(score).collect();
        let highest = scores.iter().copied().fold(0.0, f64::max);
        edges.remove(
            scores
                .iter()
                .position(|&score| score > highest * (1.0 - 1e-12))
                .unwrap(),
        );
        stages.push(components(node_count, &edges));
    }
    stages
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn equals_the_definition(graph in prop_oneof![any_graph(14), any_weighted_graph(14)]) {
        assert_cuts(&GirvanNewman::new().detect(&graph)?, &graph, &plain_stages(&graph));
    }

    #[test]
    fn an_early_stop_is_a_cut_of_the_whole(graph in any_weighted_graph(20), wanted in 1..25usize) {
        let whole = GirvanNewman::new().detect(&graph)?;
        let (stopped, diagnostics) = GirvanNewman::new().community_count(wanted).detect_with_diagnostics(&graph)?;
        let roots = whole.roots().count();
        let cut = Cut::Communities(wanted.clamp(roots, graph.node_count()));
        prop_assert_eq!(stopped.cut(&graph, cut)?, whole.cut(&graph, cut)?);
        prop_assert_eq!(diagnostics.iterations == 0, wanted <= roots || roots == graph.node_count());
    }
}

#[test]
fn cuts_the_light_edges_of_a_square() {
    let square =
        Graph::from_weighted_edges([(0, 1, 1.0), (1, 2, 10.0), (2, 3, 1.0), (3, 0, 10.0)]).unwrap();
    let halves = GirvanNewman::new()
        .detect(&square)
        .unwrap()
        .cut(&square, Cut::Communities(2));
    assert_eq!(halves.unwrap().membership(), [0, 1, 1, 0]);
}

/// Layers of three, each joined to all of the next, have 3^699 shortest paths from end to end.
#[test]
fn path_counts_may_pass_the_largest_float() {
    let layers = |first: u32| {
        (0..349 * 9).map(move |edge| {
            (
                first + edge / 9 * 3 + edge % 3,
                first + edge / 9 * 3 + 3 + edge / 3 % 3,
            )
        })
    };
    let graph = Graph::from_edges(layers(0).chain(layers(1050)).chain([(1049, 1050)])).unwrap();
    let (hierarchy, diagnostics) = GirvanNewman::new()
        .community_count(2)
        .detect_with_diagnostics(&graph)
        .unwrap();
    assert_eq!(diagnostics.iterations, 1);
    assert_eq!(
        hierarchy.cut(&graph, Cut::Level(1)).unwrap().sizes(),
        [1050, 1050]
    );
}

#[test]
fn takes_extreme_weights() {
    assert_survives_extreme_weights(GirvanNewman::new());
}

#[test]
fn rejects_bad_parameters_and_large_components() {
    assert_rejects(GirvanNewman::new().community_count(0), "community_count");
    assert_limits_components(|most| GirvanNewman::new().max_edges(most), 3, "max_edges");
}
