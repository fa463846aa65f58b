//! Tests of spectral bisection.

use proptest::prelude::*;
use sodality_algorithms::{Detector, SpectralBisection};
use sodality_graph::Graph;

use super::{assert_rejects, clique_ring, cut, sorted_sizes, ten_node_tree};
use crate::support::{any_weighted_graph, graph, path, ring, seeded};

fn sized(first: usize, second: usize, graph: &Graph) -> Vec<u32> {
    SpectralBisection::new()
        .sizes(first, second)
        .detect(graph)
        .unwrap()
        .membership()
        .to_vec()
}

#[test]
fn the_smaller_part_comes_from_the_better_end() {
    let tree = ten_node_tree();
    assert_eq!(sized(5, 5, &tree), [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
    assert_eq!(sized(2, 8, &tree), [0, 0, 1, 1, 0, 0, 0, 0, 0, 0]);
    assert_eq!(sized(7, 3, &tree), [0, 0, 0, 0, 0, 0, 0, 1, 1, 1]);
}

#[test]
fn paths_and_rings_get_their_least_cut() {
    for (graph, least) in [
        (path(5001), 1.0),
        (ring(1000), 2.0),
        (clique_ring(2, 1e300), 2e300),
    ] {
        let (found, diagnostics) = SpectralBisection::new()
            .detect_with_diagnostics(&graph)
            .unwrap();
        assert_eq!(
            (cut(&graph, &found), diagnostics.objective),
            (least, Some(least))
        );
        assert!(!diagnostics.capped && diagnostics.residual.unwrap() <= 1e-6);
    }
}

#[test]
fn weights_choose_the_cut() {
    let square =
        |a, b| Graph::from_weighted_edges([(0, 1, a), (1, 2, b), (2, 3, a), (3, 0, b)]).unwrap();
    assert_eq!(sized(2, 2, &square(10.0, 1.0)), [0, 0, 1, 1]);
    assert_eq!(sized(2, 2, &square(1.0, 10.0)), [0, 1, 1, 0]);
}

#[test]
fn a_disconnected_graph_is_cut_in_one_component_at_most() {
    assert_eq!(
        sized(4, 4, &graph("0-1 2-3 3-4 4-5 6-7")),
        [0, 0, 1, 1, 1, 1, 0, 0]
    );
    let scrambled_path_and_pair = graph("0-5 5-2 2-7 7-1 1-6 6-3 3-4 8-9");
    let found = SpectralBisection::new()
        .detect(&scrambled_path_and_pair)
        .unwrap();
    assert_eq!(cut(&scrambled_path_and_pair, &found), 1.0);
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn sizes_are_kept_and_polish_never_hurts(graph in any_weighted_graph(30), size in 1..30usize) {
        let rest = graph.node_count().saturating_sub(size);
        if rest > 0 {
            let run = |polish| SpectralBisection::new().sizes(size, rest).refine(polish).detect(&graph).unwrap();
            let (rough, polished) = (run(false), run(true));
            prop_assert_eq!(sorted_sizes(&rough), [size.min(rest), size.max(rest)]);
            prop_assert_eq!(sorted_sizes(&polished), sorted_sizes(&rough));
            prop_assert!(cut(&graph, &polished) <= cut(&graph, &rough) + 1e-9);
        }
    }
}

#[test]
fn an_unfinished_vector_is_used_and_reported() {
    let (found, diagnostics) = SpectralBisection::new()
        .max_iterations(2)
        .detect_with_diagnostics(&path(100))
        .unwrap();
    assert_eq!(
        (found.sizes(), diagnostics.capped, diagnostics.iterations),
        (vec![50, 50], true, 2)
    );
}

#[test]
fn bad_parameters_are_named() {
    assert_rejects(SpectralBisection::new().sizes(3, 3), "sizes");
    assert_rejects(SpectralBisection::new().max_iterations(0), "max_iterations");
    for tolerance in [0.0, 1.0, f64::NAN] {
        assert_rejects(SpectralBisection::new().tolerance(tolerance), "tolerance");
    }
}
