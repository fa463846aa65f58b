//! The modularity tests on real graphs. The reference figures are igraph 1.0's.

use sodality::metrics::{modularity, nmi};
use sodality::{
    Consensus, Cut, Detector, Graph, GreedyModularity, HierarchyDetector, LabelPropagation, Leiden,
    Partition,
};
use sodality_benches::{real_graph, real_graph_with_truth};

fn scored(graph: &Graph, detector: impl Detector<Output = Partition>) -> (f64, usize) {
    let found = detector.detect(graph).unwrap();
    (modularity(graph, &found).unwrap(), found.community_count())
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn greedy_and_the_best_of_fifty_leiden_runs_reach_the_known_modularities() {
    for (name, greedy, best) in [
        ("karate", (0.3807, 3), (0.4198, 4)),
        ("dolphins", (0.4955, 4), (0.5285, 5)),
        ("polbooks", (0.5020, 4), (0.5272, 5)),
        ("football", (0.5497, 6), (0.6046, 10)),
        ("jazz", (0.4389, 4), (0.4451, 4)),
    ] {
        let graph = real_graph(name);
        let runs = (0..50).map(|rng_seed| scored(&graph, Leiden::new().rng_seed(rng_seed)));
        let leiden = runs.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let merged = scored(&graph, GreedyModularity::new().cut(Cut::MaxModularity));
        for (found, known) in [(leiden, best), (merged, greedy)] {
            assert!(
                (found.0 - known.0).abs() < 5e-5 && found.1 == known.1,
                "{name}: {found:?}"
            );
        }
    }
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn default_leiden_is_as_good_as_two_iterations_of_igraph() {
    for (name, igraph_mean) in [
        ("email-Enron", 0.6252),
        ("ca-CondMat", 0.7408),
        ("PGPgiantcompo", 0.8860),
        ("power", 0.9384),
        ("wing", 0.9116),
    ] {
        let (found, _) = scored(&real_graph(name), Leiden::new());
        assert!(found > igraph_mean - 0.003, "{name}: {found}");
    }
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn the_consensus_of_label_propagation_finds_the_football_conferences() {
    let (graph, truth) = real_graph_with_truth("football");
    let found = Consensus::new(LabelPropagation::new())
        .runs(20)
        .detect(&graph)
        .unwrap();
    assert!(nmi(&truth.to_partition().unwrap(), &found).unwrap() > 0.88);
}
