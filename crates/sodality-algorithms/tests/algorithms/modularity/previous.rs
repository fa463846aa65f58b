//! Starting from an earlier result, and keeping its names.

use proptest::prelude::*;
use sodality_algorithms::{Detector, Infomap, Leiden};
use sodality_graph::Partition;

use super::{planted, ring_of_cliques};
use crate::support::{any_graph, seeded};

#[test]
fn an_unchanged_graph_keeps_every_name_under_any_rng_seed() {
    let (graph, _) = planted(20, 50, 3, 1);
    let found = Leiden::new().detect(&graph).unwrap();
    let renamed = found
        .membership()
        .iter()
        .map(|&community| Some(90 - 2 * community));
    let previous = Partition::numbered(100, renamed).unwrap();
    for rng_seed in 0..3 {
        let again = Leiden::new().previous(previous.clone()).rng_seed(rng_seed);
        assert_eq!(again.detect(&graph).unwrap(), previous);
    }
}

#[test]
fn names_follow_the_nodes_through_splits_merges_and_arrivals() {
    // The first two cliques were one, the third was two, and the fifth is new.
    let (graph, _) = ring_of_cliques(5, 6);
    let earlier = |node: u32| match node {
        0 => None,
        1..12 => Some(7),
        12..16 => Some(3),
        16..18 => Some(4),
        _ => Some(0),
    };
    let previous = Partition::numbered(8, (0..24).map(earlier)).unwrap();
    let leiden = Leiden::new().previous(previous.clone()).detect(&graph);
    for found in [leiden, Infomap::new().previous(previous).detect(&graph)] {
        let expected = (0..30).map(|node| Some([8, 7, 3, 0, 9][node / 6]));
        assert_eq!(found.unwrap(), Partition::numbered(10, expected).unwrap());
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_result_given_back_as_previous_is_unchanged(graph in any_graph(40)) {
        let found = Leiden::new().detect(&graph).unwrap();
        prop_assert_eq!(Leiden::new().previous(found.clone()).detect(&graph).unwrap(), found);
    }
}
