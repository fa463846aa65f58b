//! Plain measurements, written from the definitions.

use std::fmt::Debug;

use sodality_generators::{GenerateError, Planted};
use sodality_graph::{Cover, NodeId};

pub(crate) fn together(cover: &Cover, first: NodeId, second: NodeId) -> bool {
    let theirs = cover.communities_of(second);
    cover
        .communities_of(first)
        .iter()
        .any(|community| theirs.contains(community))
}

/// Each node's degree, and how many of its neighbours share no community of `cover` with it.
pub(crate) fn degrees_and_external(planted: &Planted, cover: &Cover) -> Vec<(usize, usize)> {
    let count = |node| {
        let neighbors = planted.graph().neighbors(node);
        let external = neighbors
            .iter()
            .filter(|&&other| !together(cover, node, other));
        (neighbors.len(), external.count())
    };
    planted.graph().nodes().map(count).collect()
}

pub(crate) fn mixing(planted: &Planted, cover: &Cover) -> f64 {
    let external: usize = degrees_and_external(planted, cover)
        .iter()
        .map(|node| node.1)
        .sum();
    external as f64 / (2 * planted.graph().edge_count()) as f64
}

#[track_caller]
pub(crate) fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!(
        (found - wanted).abs() <= tolerance,
        "{found} is not within {tolerance} of {wanted}"
    );
}

/// Returns the message.
#[track_caller]
pub(crate) fn assert_rejects<T: Debug>(
    result: Result<T, GenerateError>,
    parameter: &str,
) -> String {
    match result {
        Err(error @ GenerateError::InvalidParameter { name, .. }) if name == parameter => {
            error.to_string()
        }
        other => panic!("expected {parameter} to be rejected, but got {other:?}"),
    }
}

pub(crate) fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
    pool.unwrap().install(work)
}

pub(crate) fn seeded_cases(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
