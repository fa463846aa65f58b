//! Which nodes are worth labelling.

use proptest::prelude::*;
use sodality_algorithms::{Assignment, DetectError, Detector, SeedSuggestion, SeededWalk, Seeds};
use sodality_generators::RingOfCliques;
use sodality_graph::NodeId;

use super::accuracy::{accuracy, lfr, mean};
use crate::support::{any_weighted_graph, on_threads, path, seeded};

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn suggestions_are_new_distinct_and_as_many_as_asked(graph in any_weighted_graph(20), share in 0.0..=1.0f64) {
        let count = (share * (graph.node_count() - 1) as f64).round() as usize;
        let suggestion = SeedSuggestion::new(count).given(Seeds::from_labels([(0, 0), (0, 1)]));
        let mut nodes = suggestion.detect(&graph).unwrap();
        prop_assert_eq!(&nodes, &on_threads(3, || suggestion.detect(&graph).unwrap()));
        nodes.sort_unstable();
        nodes.dedup();
        prop_assert!(nodes.len() == count && !nodes.contains(&0));
    }
}

#[test]
fn every_clique_gets_a_seed_even_past_the_resolution_limit() {
    let (graph, truth) = RingOfCliques::new(60, 5).generate().unwrap().into_parts();
    let clique = |node: NodeId| truth.communities_of(node)[0];
    let given: Vec<_> = (0..20)
        .map(|community| (truth.members(community)[0], community))
        .collect();
    let next = SeedSuggestion::new(40)
        .given(Seeds::from_labels(given))
        .detect(&graph)
        .unwrap();
    let mut cliques: Vec<_> = next.into_iter().map(clique).collect();
    cliques.sort_unstable();
    assert_eq!(cliques, Vec::from_iter(20..60));
}

#[test]
fn suggested_seeds_beat_random_ones() {
    let correct = |suggest: bool| {
        mean(lfr(0.3), 0.05, |graph, truth, random| {
            let suggested = SeedSuggestion::new(50).detect(graph).unwrap();
            let labelled = Seeds::from_labels(
                suggested
                    .into_iter()
                    .map(|node| (node, truth.communities_of(node)[0])),
            );
            accuracy(
                SeededWalk::new(if suggest { labelled } else { random })
                    .assign(Assignment::Centred),
                graph,
                truth,
            )
        })
    };
    assert!(
        correct(true) >= 0.97 && correct(false) < 0.92,
        "{} {}",
        correct(true),
        correct(false)
    );
}

#[test]
fn a_budget_or_a_seed_beyond_the_graph_is_refused() {
    let error = SeedSuggestion::new(5).detect(&path(4)).unwrap_err();
    assert!(matches!(
        error,
        DetectError::InvalidParameter { name: "count", .. }
    ));
    let error = SeedSuggestion::new(1)
        .given(Seeds::from_labels([(4, 0)]))
        .detect(&path(4))
        .unwrap_err();
    assert!(matches!(error, DetectError::Graph(_)));
}
