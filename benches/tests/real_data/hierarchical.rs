//! The hierarchical methods on real graphs.

use sodality::metrics::{Truth, modularity};
use sodality::prelude::*;
use sodality_benches::{data_path, real_graph, real_graph_with_truth};

const SMALL: [&str; 4] = ["karate", "dolphins", "polbooks", "football"];

/// The modularity and the community count of the best cut of each graph.
fn best_cuts(detector: impl Detector<Output = Hierarchy>, names: &[&str]) -> String {
    let describe = |name: &&str| {
        let graph = real_graph(name);
        let found = (&detector).cut(Cut::MaxModularity).detect(&graph).unwrap();
        format!(
            "{:.4} ({})",
            modularity(&graph, &found).unwrap(),
            found.community_count()
        )
    };
    Vec::from_iter(names.iter().map(describe)).join(" ")
}

/// In per cent of the nodes.
fn recovery_errors(detector: impl Detector<Output = Hierarchy>) -> String {
    let describe = |name| {
        let (graph, truth) = real_graph_with_truth(name);
        let error = Truth::new(truth).hierarchy_recovery_error(&detector.detect(&graph).unwrap());
        format!("{:.2}", 100.0 * error.unwrap())
    };
    SMALL.map(describe).join(" ")
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn recovery_errors_do_not_depend_on_the_tie_order() {
    for (noise, expected) in [
        (0.2, "10.29 0.81 9.84 3.62"),
        (0.4, "10.29 0.81 9.84 3.62"),
        (0.6, "1.47 1.61 8.57 2.68"),
        (0.8, "1.47 3.23 8.25 2.68"),
        (1.0, "0.00 1.61 9.52 2.17"),
    ] {
        for rng_seed in 0..5 {
            let detector = StableHierarchy::new().noise(noise).rng_seed(rng_seed);
            assert_eq!(recovery_errors(detector), expected, "at noise {noise}");
        }
    }
    assert_eq!(
        recovery_errors(StableHierarchy::new()),
        "0.00 1.61 9.21 1.01"
    );
    assert_eq!(recovery_errors(GirvanNewman::new()), "2.94 1.61 8.89 0.87");
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn modularities_equal_igraphs() {
    let (divisive, walks) = (GirvanNewman::new(), Walktrap::new());
    assert_eq!(
        best_cuts(&divisive, &SMALL),
        "0.4013 (5) 0.5194 (5) 0.5168 (5) 0.5996 (10)"
    );
    assert_eq!(best_cuts(&divisive, &["jazz"]), "0.4051 (39)");
    assert_eq!(
        best_cuts(&walks, &SMALL),
        "0.3532 (5) 0.4888 (4) 0.5070 (4) 0.6029 (10)"
    );
    assert_eq!(best_cuts(&walks, &["jazz"]), "0.4384 (11)");
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn radicchi_recovers_the_communities_of_an_lfr_graph() {
    let (graph, truth) = real_graph_with_truth("lfr-10k");
    let found = Radicchi::new().cut(Cut::Level(1)).detect(&graph).unwrap();
    assert_eq!(Truth::new(truth).recovery_error(found).unwrap(), 0.0);
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn the_costly_methods_refuse_com_dblp() {
    let network = sodality::io::read_graph(data_path("published/com-dblp.ungraph.txt.gz")).unwrap();
    for (outcome, parameter) in [
        (StableHierarchy::new().detect(network.graph()), "max_nodes"),
        (GirvanNewman::new().detect(network.graph()), "max_edges"),
        (Walktrap::new().detect(network.graph()), "max_nodes"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(
            ["grows with", parameter, "Leiden"]
                .iter()
                .all(|word| message.contains(word)),
            "{message}"
        );
    }
}
