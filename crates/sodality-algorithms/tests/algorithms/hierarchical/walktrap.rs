//! Walktrap, beside plain powers of the walk's matrix.

use proptest::prelude::*;
use sodality_algorithms::{Detector, Walktrap};
use sodality_generators::PlantedPartition;
use sodality_graph::{Cut, Graph, Hierarchy, NodeId};

use super::{
    assert_limits_components, assert_rejects, assert_survives_extreme_weights, edges_without_loops,
};
use crate::support::{any_graph, any_weighted_graph, graph, seeded};

/// Row i is Pᵗ(i,k) / √d(k).
fn plain_distributions(graph: &Graph, steps: usize) -> Vec<Vec<f64>> {
    let (size, edges) = (graph.node_count(), edges_without_loops(graph));
    let heaviest = edges.iter().fold(0.0, |most, edge| edge.2.max(most));
    let mut arcs: Vec<Vec<(usize, f64)>> = vec![Vec::new(); size];
    for (from, to, weight) in edges {
        arcs[from as usize].push((to as usize, weight / heaviest));
        arcs[to as usize].push((from as usize, weight / heaviest));
    }
    let total = |row: &Vec<(usize, f64)>| row.iter().map(|arc| arc.1).sum::<f64>();
    for (node, row) in arcs.iter_mut().enumerate() {
        row.push((
            node,
            if row.is_empty() {
                1.0
            } else {
                total(row) / row.len() as f64
            },
        ));
    }
    let degrees: Vec<f64> = arcs.iter().map(total).collect();
    let walk = |start: usize| {
        let mut shares = vec![0.0; size];
        shares[start] = 1.0;
        for _ in 0..steps {
            let mut next = vec![0.0; size];
            for (from, row) in arcs.iter().enumerate() {
                row.iter()
                    .for_each(|&(to, weight)| next[to] += shares[from] * weight / degrees[from]);
            }
            shares = next;
        }
        (shares.iter().zip(&degrees))
            .map(|(share, degree)| share / degree.sqrt())
            .collect()
    };
    (0..size).map(walk).collect()
}

/// Replays the merges: each must join adjacent communities at the Ward cost that its height says,
/// and if `exact` no adjacent pair may cost less.
fn assert_follows_the_definition(graph: &Graph, hierarchy: &Hierarchy, steps: usize, exact: bool) {
    let size = graph.node_count();
    let mut means = plain_distributions(graph, steps);
    let (mut cluster_of, mut height) = (Vec::from_iter(0..size), 0.0);
    let count = |cluster: usize| hierarchy.members(cluster).len() as f64;
    for cluster in hierarchy.merges() {
        let cost = |[a, b]: [usize; 2]| {
            let distance: f64 = (means[a].iter().zip(&means[b]))
                .map(|(x, y)| (x - y) * (x - y))
                .sum();
            count(a) * count(b) / (count(a) + count(b)) * distance / size as f64
        };
        let pair: [usize; 2] = hierarchy.children(cluster).try_into().unwrap();
        let mut adjacent: Vec<[usize; 2]> = (graph.edges())
            .map(|(from, to, _)| [from, to].map(|end| cluster_of[end as usize]))
            .filter_map(|[a, b]| (a != b).then_some([a.min(b), a.max(b)]))
            .collect();
        adjacent.sort_unstable();
        adjacent.dedup();
        assert!(adjacent.contains(&pair));
        let (paid, tolerance) = (cost(pair), 1e-4 * cost(pair) + 1e-12);
        assert!((hierarchy.height(cluster) - height - paid).abs() < tolerance);
        assert!(
            !exact
                || adjacent
                    .into_iter()
                    .all(|other| cost(other) > paid - tolerance)
        );
        height = hierarchy.height(cluster);
        let [a, b] = pair;
        let mean =
            (0..size).map(|k| (count(a) * means[a][k] + count(b) * means[b][k]) / count(cluster));
        means.push(mean.collect());
        hierarchy
            .members(cluster)
            .iter()
            .for_each(|&node| cluster_of[node as usize] = cluster);
    }
    assert_eq!(
        hierarchy.roots().count(),
        graph.connected_components().community_count()
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn follows_the_definition(
        graph in prop_oneof![any_graph(30), any_weighted_graph(30)],
        steps in 1..6usize,
        exact: bool,
        cache in prop::sample::select(vec![0, 600, usize::MAX]),
    ) {
        let hierarchy = Walktrap::new().steps(steps).exact(exact).max_memory(cache as u64).detect(&graph)?;
        assert_follows_the_definition(&graph, &hierarchy, steps, exact);
    }
}

/// Here walks reach only part of the graph, and distributions are stored as lists.
#[test]
fn follows_the_definition_on_a_large_sparse_graph() {
    let chords = (0..600)
        .filter(|node| node % 7 < 3)
        .map(|node: NodeId| (node, (node + 2 + node * node % 23) % 600));
    let graph = Graph::from_edges((1..600).map(|node| (node - 1, node)).chain(chords)).unwrap();
    for cache in [20_000, usize::MAX] {
        let hierarchy = Walktrap::new()
            .exact(true)
            .max_memory(cache as u64)
            .detect(&graph)
            .unwrap();
        assert_follows_the_definition(&graph, &hierarchy, 4, true);
    }
}

/// Here each walk reaches so little of the graph that only those nodes are cleared after it.
#[test]
fn many_small_components_merge_as_each_does_alone() {
    const COPIES: NodeId = 3000;
    let one = graph("0-1 1-2 0-2 2-3");
    let copy = |index: NodeId| (one.edges()).map(move |(a, b, _)| (4 * index + a, 4 * index + b));
    let many = Graph::from_edges((0..COPIES).flat_map(copy)).unwrap();
    let [alone, together] = [&one, &many].map(|graph| Walktrap::new().detect(graph).unwrap());
    assert_eq!(together.roots().count(), COPIES as usize);
    // A cost is divided by the node count, so the copies together cost what one does.
    let total = |tree: &Hierarchy| (tree.roots().map(|root| tree.height(root))).fold(0.0, f64::max);
    assert!((total(&together) / total(&alone) - 1.0).abs() < 1e-4);
}

#[test]
fn finds_planted_groups() {
    let (graph, truth) = PlantedPartition::girvan_newman(3.0)
        .generate()
        .unwrap()
        .into_parts();
    let found = Walktrap::new()
        .detect(&graph)
        .unwrap()
        .cut(&graph, Cut::MaxModularity);
    assert_eq!(found.unwrap().to_cover(), truth);
}

#[test]
fn a_square_beside_a_triangle_is_a_forest() {
    let graph = graph("0-1 1-2 2-3 3-0 4-5 5-6 4-6");
    let hierarchy = Walktrap::new().detect(&graph).unwrap();
    assert_eq!(
        (hierarchy.merges().len(), hierarchy.roots().count()),
        (5, 2)
    );
    for count in 2..=7 {
        assert_eq!(
            hierarchy
                .cut(&graph, Cut::Communities(count))
                .unwrap()
                .community_count(),
            count
        );
    }
    assert_eq!(
        hierarchy.cut(&graph, Cut::MaxModularity).unwrap().sizes(),
        [4, 3]
    );
}

#[test]
fn a_triangle_is_one_community() {
    let graph = graph("0-1 1-2 0-2");
    let found = Walktrap::new()
        .detect(&graph)
        .unwrap()
        .cut(&graph, Cut::MaxModularity);
    assert_eq!(found.unwrap().community_count(), 1);
}

#[test]
fn takes_extreme_weights() {
    assert_survives_extreme_weights(Walktrap::new());
}

#[test]
fn rejects_bad_parameters_and_large_components() {
    assert_rejects(Walktrap::new().steps(0), "steps");
    assert_rejects(Walktrap::new().steps(usize::MAX), "steps");
    assert_limits_components(|most| Walktrap::new().max_nodes(most), 4, "max_nodes");
}
