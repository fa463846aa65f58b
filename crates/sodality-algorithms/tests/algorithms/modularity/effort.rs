//! The thorough search, and Infomap's trials.

use sodality_algorithms::{Detector, Infomap, Leiden};
use sodality_graph::Partition;
use sodality_metrics::{codelength, modularity};

use super::{is_connected, planted, reweighted};
use crate::support::{on_threads, ring};

#[test]
fn more_effort_ends_higher_and_threads_change_nothing() {
    let graph = reweighted(&planted(6, 25, 1, 1).0, |from, to| {
        0.1 + f64::from((from + to) % 7) / 3.0
    });
    let run = |threads| {
        on_threads(threads, || {
            let thorough = Leiden::new()
                .thorough()
                .detect_with_diagnostics(&graph)
                .unwrap();
            (thorough, Infomap::new().trials(6).detect(&graph).unwrap())
        })
    };
    let ((found, diagnostics), modules) = run(1);
    assert_eq!(
        run(8),
        ((found.clone(), diagnostics.clone()), modules.clone())
    );
    let quality = |found: &Partition| modularity(&graph, found).unwrap();
    assert!(
        (diagnostics.objective.unwrap() - quality(&found)).abs() < 1e-9
            && is_connected(&graph, &found)
    );
    for rng_seed in 0..20 {
        let plain = Leiden::new()
            .until_stable()
            .rng_seed(rng_seed)
            .detect(&graph)
            .unwrap();
        assert!(quality(&found) >= quality(&plain));
    }
    let once = Infomap::new().detect(&graph).unwrap();
    assert!(codelength(&graph, &modules).unwrap() < codelength(&graph, &once).unwrap());
}

#[test]
fn a_thorough_search_keeps_its_limits() {
    let found = Leiden::new()
        .thorough()
        .max_size(6)
        .community_count(5)
        .detect(&ring(26));
    let mut sizes = found.unwrap().sizes();
    sizes.sort_unstable();
    assert_eq!(sizes, [5, 5, 5, 5, 6]);
}
