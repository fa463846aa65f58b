//! Kernighan–Lin, beside a plain version of the paper's method.

use std::cmp::Reverse;

use proptest::prelude::*;
use sodality_algorithms::{DetectError, Detector, KernighanLin};
use sodality_generators::Lfr;
use sodality_graph::{Graph, GraphBuilder, NodeId, Partition};

use super::{assert_rejects, clique_ring, cut, sorted_sizes, ten_node_tree};
use crate::support::{any_weighted_graph, path, seeded};

#[test]
fn the_ten_node_tree_ends_with_one_edge_cut() {
    let start = Partition::from_membership([0, 1, 0, 0, 1, 1, 0, 1, 0, 1]);
    for rng_seed in [0, 1] {
        let detector = KernighanLin::new().start(start.clone()).rng_seed(rng_seed);
        let (found, diagnostics) = detector.detect_with_diagnostics(&ten_node_tree()).unwrap();
        assert_eq!(found.membership(), [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
        assert_eq!(
            (
                diagnostics.iterations,
                diagnostics.objective,
                diagnostics.capped
            ),
            (2, Some(1.0), false)
        );
    }
}

/// The paper's method, with every gain found by making the swap and weighing the cut.
fn plain_kernighan_lin(graph: &Graph, mut best: Partition) -> Partition {
    let weigh = |partition: &Partition| cut(graph, partition) as i64;
    let swapped = |partition: &Partition, (a, b): (NodeId, NodeId)| {
        let mut membership = partition.membership().to_vec();
        membership.swap(a as usize, b as usize);
        Partition::from_membership(membership)
    };
    loop {
        let (start, mut current) = (best.clone(), best.clone());
        let (mut first, mut second): (Vec<_>, Vec<_>) = graph
            .nodes()
            .partition(|&node| start.community_of(node) == Some(0));
        while let Some(pair) = (first
            .iter()
            .flat_map(|&a| second.iter().map(move |&b| (a, b))))
        .max_by_key(|&pair| Reverse((weigh(&swapped(&current, pair)), pair)))
        {
            current = swapped(&current, pair);
            first.retain(|&node| node != pair.0);
            second.retain(|&node| node != pair.1);
            if weigh(&current) < weigh(&best) {
                best = current.clone();
            }
        }
        if best == start {
            return best;
        }
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn equals_the_plain_method(graph in any_weighted_graph(20), bits: u32) {
        let whole = graph.edges().map(|(from, to, weight)| (from, to, (weight / 4.0).ceil()));
        let graph = GraphBuilder::from_iter(whole).node_count(graph.node_count()).build().unwrap();
        let start = Partition::from_membership(graph.nodes().map(|node| (bits << 2 | 1) >> node & 1));
        let found = KernighanLin::new().start(start.clone()).detect(&graph).unwrap();
        prop_assert_eq!(sorted_sizes(&found), sorted_sizes(&start));
        prop_assert_eq!(found, plain_kernighan_lin(&graph, start));
    }
}

#[test]
fn random_starts_keep_the_sizes_and_find_the_light_cut() {
    for weight in [1.0, 1e-300, 1e300] {
        let graph = clique_ring(4, weight);
        let found = KernighanLin::new().sizes(18, 6).detect(&graph).unwrap();
        assert_eq!(
            (sorted_sizes(&found), cut(&graph, &found)),
            (vec![6, 18], 2.0 * weight)
        );
    }
}

#[test]
fn more_runs_help_and_a_cap_is_reported() {
    let graph = Lfr::new(500)
        .mean_degree(6.0)
        .max_degree(20)
        .community_sizes(20..=50)
        .generate()
        .unwrap()
        .into_parts()
        .0;
    let run = |detector: KernighanLin| detector.detect_with_diagnostics(&graph).unwrap().1;
    assert!(
        run(KernighanLin::new().runs(16)).objective < run(KernighanLin::new().runs(1)).objective
    );
    assert!(run(KernighanLin::new().max_iterations(1)).capped);
    let variant = |variant| {
        KernighanLin::new()
            .detect_variant(&graph, variant, &())
            .unwrap()
    };
    assert_ne!(variant(0), variant(1));
}

#[test]
fn passes_stay_few_on_long_thin_graphs() {
    const NODES: NodeId = 20_000;
    let links = |step| (step..NODES).map(move |node| (node - step, node));
    let from_even = |step| links(step).filter(|(from, _)| from % 2 == 0);
    let scattered = |node: NodeId| node * 7919 % NODES;
    let shapes: [(&str, Vec<_>); 5] = [
        ("path", links(1).collect()),
        (
            "scattered path",
            links(1)
                .map(|(a, b)| (scattered(a), scattered(b)))
                .collect(),
        ),
        ("band", (1..=3).flat_map(links).collect()),
        ("ladder", links(2).chain(from_even(1)).collect()),
        ("caterpillar", (1..=2).flat_map(from_even).collect()),
    ];
    for (shape, edges) in shapes {
        let graph = Graph::from_edges(edges).unwrap();
        let detector = KernighanLin::new().runs(1);
        let (found, diagnostics) = detector.detect_with_diagnostics(&graph).unwrap();
        assert!(diagnostics.iterations <= 16, "{shape}: {diagnostics:?}");
        // Each of these can be halved by cutting at most 6 edges.
        assert!(cut(&graph, &found) <= 18.0, "{shape}: {diagnostics:?}");
        assert_eq!(found.sizes(), [10_000, 10_000]);
    }
}

#[test]
fn bad_parameters_are_named() {
    let from = |side: fn(u32) -> u32| {
        KernighanLin::new().start(Partition::from_membership((0..10).map(side)))
    };
    assert_rejects(KernighanLin::new().runs(0), "runs");
    assert_rejects(KernighanLin::new().max_iterations(0), "max_iterations");
    for (first, second) in [(4, 4), (0, 10), (usize::MAX, 11)] {
        assert_rejects(KernighanLin::new().sizes(first, second), "sizes");
    }
    assert_rejects(from(|node| node % 2).sizes(3, 7), "sizes");
    assert_rejects(from(|node| node % 3), "start");
    assert_rejects(from(|_| 0), "start");
    assert_rejects(
        from(|node| [0, 1, Partition::UNASSIGNED][node as usize % 3]),
        "start",
    );
    assert!(matches!(
        from(|node| node % 2).detect(&path(4)),
        Err(DetectError::Graph(_))
    ));
}
