//! Probabilities against how often nodes really are right.

use sodality_algorithms::{Assignment, Detector, SeededWalk, Seeds};
use sodality_generators::{Lfr, SeedDraw};

use crate::support::graph;

#[test]
fn probabilities_match_the_share_that_is_right() {
    // The first is easy; in the second, some communities have no seed.
    for (mixing, share, assignment) in [
        (0.3, 0.1, Assignment::Auto),
        (0.5, 0.1, Assignment::Auto),
        (0.5, 0.15, Assignment::Centred),
    ] {
        let model = Lfr::new(2000).mean_degree(10.0).community_sizes(15..=60);
        let (graph, truth) = model.mixing(mixing).generate().unwrap().into_parts();
        let seeds = Seeds::from_labels(SeedDraw::share(share).draw(&truth).unwrap());
        let (known, detector) = (seeds.nodes(), SeededWalk::new(seeds).assign(assignment));
        let rated = detector
            .clone()
            .with_probabilities()
            .detect(&graph)
            .unwrap();
        assert_eq!(rated.partition(), &detector.detect(&graph).unwrap());
        let mut outcomes: Vec<(f64, f64)> = (rated.partition().assignments())
            .filter(|(node, _)| !known.contains(node))
            .map(|(node, found)| {
                (
                    rated.confidence(node),
                    f64::from(truth.communities_of(node) == [found]),
                )
            })
            .collect();
        outcomes.sort_by(|one, other| one.0.total_cmp(&other.0));
        let excess = |bin: &[(f64, f64)]| {
            bin.iter()
                .map(|(said, right)| said - right)
                .sum::<f64>()
                .abs()
        };
        let gap = outcomes
            .chunks(outcomes.len().div_ceil(5))
            .map(excess)
            .sum::<f64>()
            / outcomes.len() as f64;
        assert!(gap < 0.07, "{gap} at {mixing}, {share}, {assignment:?}");
    }
}

#[test]
fn a_fold_that_cannot_be_solved_is_left_out() {
    let edges = (1..12).map(|node| (node - 1, node, if node % 4 == 0 { 1e-40 } else { 1.0 }));
    let graph = sodality_graph::Graph::from_weighted_edges(edges).unwrap();
    let walk = SeededWalk::new(Seeds::from_labels([(1, 0), (5, 0), (9, 1)]));
    let rated = walk
        .assign(Assignment::Auto)
        .with_probabilities()
        .detect(&graph);
    assert_eq!(rated.unwrap().partition().sizes(), [8, 4]);
}

#[test]
fn seeds_keep_their_affinity_and_unreached_nodes_get_none() {
    let graph = graph("0-1 1-2 2-3 3-4 5-6");
    for entries in [
        &[(0, 0, 1.0), (4, 1, 0.7)][..],
        &[(0, 0, 1.0), (1, 0, 1.0), (4, 1, 0.7)],
    ] {
        let walk = SeededWalk::new(Seeds::from_affinities(entries.to_vec()));
        let detector = walk.assign(Assignment::Auto).with_probabilities();
        let rated = detector.detect(&graph).unwrap();
        assert_eq!(
            [0, 4, 5].map(|node| rated.confidence(node)),
            [1.0, 0.7, 0.0]
        );
        assert!((0.1..0.95).contains(&rated.confidence(2)), "{rated:?}");
    }
}
