//! Graphs and settings that the tests share.

use std::fmt::Debug;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodality_algorithms::{DetectError, Detector};
use sodality_graph::{Graph, GraphBuilder, NodeId};

/// The same cases on every run, and no files written.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(work)
}

/// A graph from text such as `"0-1 1-2"`.
pub(crate) fn graph(edges: &str) -> Graph {
    let edge = |text: &str| {
        text.split_once('-')
            .map(|(a, b)| (a.parse().unwrap(), b.parse().unwrap()))
            .unwrap()
    };
    Graph::from_edges(edges.split_whitespace().map(edge)).unwrap()
}

pub(crate) fn path(nodes: NodeId) -> Graph {
    Graph::from_edges((1..nodes).map(|node| (node - 1, node))).unwrap()
}

pub(crate) fn ring(nodes: NodeId) -> Graph {
    Graph::from_edges((0..nodes).map(|node| (node, (node + 1) % nodes))).unwrap()
}

/// Unweighted, with loops and isolated nodes, and often disconnected.
pub(crate) fn any_graph(max_nodes: NodeId) -> impl Strategy<Value = Graph> {
    any_weighted_graph(max_nodes).prop_map(|graph| {
        let edges: GraphBuilder = graph.edges().map(|(from, to, _)| (from, to)).collect();
        edges.node_count(graph.node_count()).build().unwrap()
    })
}

/// As `any_graph`, with weights from 0.1 to 10.
pub(crate) fn any_weighted_graph(max_nodes: NodeId) -> impl Strategy<Value = Graph> {
    (1..=max_nodes).prop_flat_map(|nodes| {
        prop::collection::vec((0..nodes, 0..nodes, 0.1..10.0), 0..=4 * nodes as usize).prop_map(
            move |edges| {
                GraphBuilder::from_iter(edges)
                    .node_count(nodes as usize)
                    .build()
                    .unwrap()
            },
        )
    })
}

#[track_caller]
pub(crate) fn assert_rejects(detector: impl Detector<Output: Debug>, parameter: &str) {
    assert_rejects_on(&ring(5), detector, parameter);
}

#[track_caller]
pub(crate) fn assert_rejects_on(
    graph: &Graph,
    detector: impl Detector<Output: Debug>,
    parameter: &str,
) {
    let outcome = detector.detect(graph);
    assert!(
        matches!(outcome, Err(DetectError::InvalidParameter { name, .. }) if name == parameter),
        "{parameter}: {outcome:?}"
    );
}
