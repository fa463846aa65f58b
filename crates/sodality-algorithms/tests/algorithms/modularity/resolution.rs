//! The resolution limit: the note that warns of it, and the searches that escape it.

use sodality_algorithms::notes::Note;
use sodality_algorithms::{Detector, Infomap, Leiden, Louvain, Objective};

use super::{planted, ring_of_cliques};
use crate::support::ring;

#[test]
fn infomap_and_a_fitted_resolution_find_what_modularity_merges() {
    let (graph, cliques) = ring_of_cliques(600, 6);
    let (coarse, diagnostics) = Leiden::new().detect_with_diagnostics(&graph).unwrap();
    assert!(coarse.community_count() < 200);
    assert!(matches!(diagnostics.notes[..], [Note::FinerScale { .. }]));

    assert_eq!(Infomap::new().detect(&graph).unwrap(), cliques);
    assert_eq!(
        Louvain::new().fit_resolution().detect(&graph).unwrap(),
        cliques
    );
    let potts = Leiden::new()
        .objective(Objective::ConstantPotts)
        .fit_resolution();
    assert_eq!(potts.detect(&graph).unwrap(), cliques);

    // Of every 16 edges 15 are inside, where one in 600 would be by chance.
    let (within, between) = (15.0 / 16.0 * 600.0, 1.0 / 16.0 / (1.0 - 1.0 / 600.0f64));
    let (found, diagnostics) = Leiden::new()
        .fit_resolution()
        .detect_with_diagnostics(&graph)
        .unwrap();
    let expected = (within - between) / (within / between).ln();
    assert_eq!(found, cliques);
    assert!(
        (diagnostics.resolution.unwrap() - expected).abs() < 1e-6 && diagnostics.notes.is_empty()
    );
}

#[test]
fn communities_that_were_found_and_noise_raise_no_note() {
    for graph in [
        planted(40, 100, 10, 1).0,
        planted(1, 4000, 0, 8).0,
        planted(1, 4000, 0, 2).0,
        ring(5000),
    ] {
        assert_eq!(
            Leiden::new()
                .detect_with_diagnostics(&graph)
                .unwrap()
                .1
                .notes,
            []
        );
    }
}

#[test]
fn the_ring_of_thirty_cliques_raises_the_note() {
    // Fortunato and Barthélemy (2007): modularity joins these cliques in pairs.
    let (graph, _) = ring_of_cliques(30, 5);
    let (_, diagnostics) = Leiden::new().detect_with_diagnostics(&graph).unwrap();
    assert!(matches!(diagnostics.notes[..], [Note::FinerScale { .. }]));
}
