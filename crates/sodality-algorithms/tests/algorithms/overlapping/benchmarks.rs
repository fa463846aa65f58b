//! Quality on planted communities, at the default parameters. `--nocapture` prints the figures.

use sodality_algorithms::{Detector, Lfk, Oca};
use sodality_generators::{DaisyTree, Lfr, Planted};
use sodality_graph::Cover;
use sodality_metrics::{Truth, onmi_max};

fn theta(truth: &Cover, found: &Cover) -> f64 {
    Truth::new(truth).theta(found).unwrap()
}

fn five(model: Lfr) -> Vec<Planted> {
    let generate = |rng_seed| model.clone().rng_seed(rng_seed).generate().unwrap();
    (0..5).map(generate).collect()
}

fn assert_mean(
    case: &str,
    graphs: &[Planted],
    detector: impl Detector<Output = Cover>,
    metric: impl Fn(&Cover, &Cover) -> f64,
    floor: f64,
) {
    let score =
        |planted: &Planted| metric(planted.truth(), &detector.detect(planted.graph()).unwrap());
    let mean = graphs.iter().map(score).sum::<f64>() / graphs.len() as f64;
    println!("{case}: {mean:.4}");
    assert!(mean >= floor, "{case}: {mean} is below {floor}");
}

fn dense() -> Lfr {
    Lfr::new(5000).mean_degree(50.0).max_degree(150)
}

#[test]
fn small_communities_are_found_up_to_heavy_mixing() {
    for (mixing, floor) in [
        (0.1, 0.98),
        (0.3, 0.98),
        (0.5, 0.98),
        (0.6, 0.87),
        (0.7, 0.5),
    ] {
        let graphs = five(Lfr::new(5000).mixing(mixing));
        assert_mean(
            &format!("OCA, mixing {mixing}"),
            &graphs,
            Oca::new(),
            theta,
            floor,
        );
        if mixing <= 0.6 {
            assert_mean(
                &format!("LFK, mixing {mixing}"),
                &graphs,
                Lfk::new(),
                theta,
                floor,
            );
        }
    }
}

#[test]
fn large_communities_are_found_even_where_runs_swallow_the_graph() {
    for (mixing, floor) in [(0.4, 0.99), (0.5, 0.97)] {
        let graphs = five(dense().community_sizes(500..=700).mixing(mixing));
        assert_mean(
            &format!("OCA, large, mixing {mixing}"),
            &graphs,
            Oca::new(),
            theta,
            floor,
        );
    }
}

#[test]
fn dense_communities_are_found_under_heavy_mixing() {
    let graphs = five(dense().community_sizes(100..=150).mixing(0.7));
    assert_mean("OCA, dense", &graphs, Oca::new(), theta, 0.96);
}

/// These graphs are large enough for the eigenvalue to come from a sample.
#[test]
fn daisy_trees_are_found() {
    let generate = |rng_seed| DaisyTree::new(1430).rng_seed(rng_seed).generate().unwrap();
    let graphs: Vec<_> = (0..5).map(generate).collect();
    assert_mean("OCA, daisies", &graphs, Oca::new(), theta, 0.97);
}

#[test]
fn overlapping_nodes_are_found() {
    let graphs = five(
        Lfr::new(5000)
            .mixing(0.2)
            .overlapping_node_count(500)
            .memberships(2),
    );
    let nmi = |truth: &Cover, found: &Cover| onmi_max(truth, found).unwrap();
    assert_mean("OCA, overlap", &graphs, Oca::new(), nmi, 0.9);
    assert_mean("LFK, overlap", &graphs, Lfk::new(), nmi, 0.9);
}

#[test]
fn lfk_follows_weights_where_edges_alone_say_little() {
    let graphs = five(Lfr::new(1000).mixing(0.7).weight_mixing(0.2));
    assert_mean("LFK, weighted", &graphs, Lfk::new(), theta, 0.95);
}
