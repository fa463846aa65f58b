//! The affiliation graph model as a detector.

use proptest::prelude::*;
use sodality_algorithms::{AffiliationFit, Agm, BigClam, DetectError, Detector};
use sodality_graph::{Cover, Graph};
use sodality_metrics::best_match_f1;

use super::{assert_rejects, graph_and_cover, planted};
use crate::support::{graph, on_threads, seeded};

fn likelihood(graph: &Graph, cover: &Cover) -> f64 {
    AffiliationFit::new(graph, cover).unwrap().log_likelihood()
}

#[test]
fn recovers_planted_memberships_and_probabilities() {
    let (graph, truth) = planted(3);
    let found = Agm::new().detect(&graph).unwrap();
    assert!(best_match_f1(&truth, &found).unwrap() > 0.98);
    let fit = AffiliationFit::new(&graph, &found).unwrap();
    assert!(
        fit.edge_probabilities()
            .iter()
            .all(|p| (p - 0.3).abs() < 0.07)
    );
    let start = BigClam::new().detect(&graph).unwrap();
    assert!(fit.log_likelihood() >= likelihood(&graph, &start));
}

#[test]
fn repairs_a_damaged_start_on_any_number_of_threads() {
    let (graph, truth) = planted(4);
    let damaged = truth.communities().map(|members| {
        let moved = |&node: &u32| {
            if node % 3 == 0 {
                (node + 7) % 500
            } else {
                node
            }
        };
        members.iter().map(moved)
    });
    let damaged = Cover::from_communities(500, damaged).unwrap();
    assert!(best_match_f1(&truth, &damaged).unwrap() < 0.8);
    let agm = Agm::new().start(damaged);
    let found = on_threads(1, || agm.detect(&graph).unwrap());
    assert!(best_match_f1(&truth, &found).unwrap() > 0.98);
    assert_eq!(on_threads(3, || agm.detect(&graph).unwrap()), found);
    let (_, hasty) = agm
        .max_iterations(1)
        .detect_with_diagnostics(&graph)
        .unwrap();
    assert!(hasty.capped);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_likelihood_never_falls_and_is_the_one_reported((graph, start) in graph_and_cover()) {
        let (found, diagnostics) = Agm::new().start(&start).detect_with_diagnostics(&graph)?;
        let reached = likelihood(&graph, &found);
        prop_assert!(reached >= likelihood(&graph, &start) - 1e-6);
        prop_assert!((reached - diagnostics.objective.unwrap()).abs() < 1e-6);
    }
}

#[test]
fn rejects_bad_parameters() {
    assert_rejects(Agm::new().community_count(0), "community_count");
    assert_rejects(Agm::new().max_iterations(0), "max_iterations");
    assert_rejects(Agm::new().tolerance(-1.0), "tolerance");
    let foreign = Agm::new().start(Cover::default()).detect(&graph("0-1"));
    assert!(matches!(foreign, Err(DetectError::Graph(_))));
}
