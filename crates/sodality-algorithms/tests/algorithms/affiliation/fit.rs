//! Fitting the affiliation model to a given cover.

use std::sync::atomic::AtomicBool;

use proptest::prelude::*;
use sodality_algorithms::{AffiliationFit, DetectError};
use sodality_generators::AffiliationGraph;
use sodality_graph::{Cover, Graph, Partition};
use sodality_metrics::affiliation_log_likelihood;

use super::graph_and_cover;
use crate::support::{graph, seeded};

proptest! {
    #![proptest_config(seeded(300))]

    /// The problem is concave, so a point that no one probability improves on is the maximum.
    #[test]
    fn no_other_probability_is_more_likely((graph, cover) in graph_and_cover()) {
        let fit = AffiliationFit::new(&graph, &cover)?;
        prop_assert!(fit.log_likelihood().is_finite());
        let best = [&[fit.background_probability()], fit.edge_probabilities()].concat();
        for (index, &value) in best.iter().enumerate() {
            for other in [0.0, 0.5, 1.0, value - 1e-3, value + 1e-3] {
                let mut changed = best.clone();
                changed[index] = other.clamp(0.0, 1.0);
                let rival = affiliation_log_likelihood(&graph, &cover, &changed[1..], changed[0])?;
                prop_assert!(rival <= fit.log_likelihood() + 1e-8, "{:?} {:?}", changed, fit);
            }
        }
    }
}

#[test]
fn fitted_probabilities_approach_the_planted_ones() {
    let planted = [0.1, 0.25, 0.5, 0.8];
    let largest_error = |size: u32| {
        let communities = (0..4).map(|index| index * size / 2..(index + 2) * size / 2);
        let truth = Cover::numbered(3 * size as usize, communities).unwrap();
        let model = AffiliationGraph::from_cover(&truth).edge_probabilities(planted);
        let drawn = model.background_probability(0.02).generate().unwrap();
        let fit = AffiliationFit::new(drawn.graph(), &truth).unwrap();
        let errors = (fit.edge_probabilities().iter().zip(planted)).map(|(a, b)| (a - b).abs());
        errors.fold((fit.background_probability() - 0.02).abs(), f64::max)
    };
    let (small, large) = (largest_error(30), largest_error(480));
    assert!(large < 0.005 && large < small / 2.0, "{small} {large}");
}

#[test]
fn disjoint_communities_have_a_closed_form() {
    // Five of the six pairs inside the first, one of three inside the second, two of twelve between.
    let graph = graph("0-1 0-2 0-3 1-2 1-3 4-5 3-4 0-6 6-6");
    let partition = Partition::from_membership([0, 0, 0, 0, 1, 1, 1]);
    let fit = AffiliationFit::new(&graph, partition).unwrap();
    let found = [&[fit.background_probability()], fit.edge_probabilities()].concat();
    for (found, expected) in found.into_iter().zip([1.0 / 6.0, 0.8, 0.2]) {
        assert!((found - expected).abs() < 1e-8, "{fit:?}");
    }
}

#[test]
fn an_empty_graph_fits_and_a_foreign_cover_does_not() {
    let fit = AffiliationFit::new(&Graph::default(), Cover::default()).unwrap();
    assert_eq!(
        (fit.background_probability(), fit.log_likelihood()),
        (0.0, 0.0)
    );
    let foreign = AffiliationFit::new(&graph("0-1"), Cover::default());
    assert!(matches!(foreign, Err(DetectError::Graph(_))));
    let stop = AtomicBool::new(true);
    let cancelled = AffiliationFit::new_with(&Graph::default(), Cover::default(), &stop);
    assert!(matches!(cancelled, Err(DetectError::Cancelled)));
}
