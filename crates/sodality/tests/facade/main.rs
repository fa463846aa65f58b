//! What the facade promises beyond its parts. `.ci/package --all` also runs these without the
//! default features.

mod petgraph_types;
mod released_paths;

use std::collections::HashMap;
use std::sync::{Arc, atomic::AtomicBool};

use sodality::notes::Note;
use sodality::prelude::*;
use sodality::{Diagnostics, Error, RatedPartition, SolvedWalk, linalg};

// The build fails if one of these cannot cross threads.
const _: () = {
    const fn crosses_threads<T: Send + Sync + ?Sized>() {}
    crosses_threads::<(Graph, GraphBuilder, Labels, NodeMap<String>, Seeds)>();
    crosses_threads::<(Partition, Cover, Affinities, Hierarchy, RatedPartition)>();
    crosses_threads::<(Error, Diagnostics, SolvedWalk<'_>, linalg::LaplacianSolver)>();
    crosses_threads::<(generators::Planted, metrics::Truth)>();
    crosses_threads::<dyn Detector<Output = Partition>>();
};

#[test]
fn a_long_path_is_solved_whatever_the_features() {
    let path = Graph::from_edges((0..4000).map(|node| (node, node + 1))).unwrap();
    let walk = SeededWalk::new(Seeds::from_labels([(0, 0), (4000, 1)]));
    assert!((walk.detect(&path).unwrap().get(1000, 1) - 0.25).abs() < 1e-6);

    let exact = walk.solver(WalkSolver::Cholesky).detect(&path);
    assert_eq!(exact.is_ok(), cfg!(feature = "cholesky"));
    let is_refused = exact.is_err_and(|error| error.to_string().contains("feature `cholesky`"));
    assert_eq!(is_refused, !cfg!(feature = "cholesky"));
}

#[test]
fn probabilities_from_few_seeds_come_with_a_note() {
    let path = Graph::from_edges((0..199).map(|node| (node, node + 1))).unwrap();
    let notes = |count: u32| {
        let seeds = Seeds::from_labels((0..count).map(|seed| (2 * seed, seed / 50)));
        let detector = SeededPartition::new(seeds).with_probabilities();
        detector.detect_with_diagnostics(&path).unwrap().1.notes
    };
    assert!(matches!(notes(99)[..], [Note::FewSeeds { count: 99, .. }]));
    assert_eq!(notes(100), []);
}

#[test]
fn a_partition_is_carried_over_by_stored_keys() {
    let (_, today) = Graph::from_keyed_edges([("a", "c"), ("c", "d")]).unwrap();
    let stored = Partition::numbered(5, [3, 1, 1].map(Some)).unwrap();
    assert_eq!(
        today.carry_over(&stored, &["d", "gone", "c"]),
        Partition::numbered(5, [None, Some(1), Some(3), Some(1)])
    );
    assert!(today.carry_over(&stored, &["d", "c"]).is_err());
    assert!(today.carry_over(&stored, &["d", "d", "c"]).is_err());
}

#[test]
fn named_seeds_do_not_depend_on_their_order() {
    let (_, towns) = Graph::from_keyed_edges([(10, 20), (20, 30), (30, 40)]).unwrap();
    let known = HashMap::from([(40, "east"), (10, "west"), (30, "east")]);
    let (seeds, sides) = Seeds::from_keys(&towns, &known).unwrap();
    assert_eq!(seeds, [(0, 1), (2, 0), (3, 0)].into_iter().collect());
    assert_eq!(seeds.nodes(), [0, 2, 3]);
    assert!(sides.iter().eq(["east", "west"]));

    let (_, owned) = Graph::from_keyed_edges([("a".to_owned(), "b".to_owned())]).unwrap();
    let (_, years) = Seeds::from_keys(&owned, [("a", "10"), ("b", "07"), ("b", "9")]).unwrap();
    assert!(years.iter().eq(["9", "10", "07"]));
}

#[test]
fn an_unknown_seed_is_named_as_main_would_print_it() {
    let labels = Labels::from_names(["Amy", "Jo"]).unwrap();
    let error = Error::from(Seeds::from_names(&labels, [("Joe", "sales")]).unwrap_err());
    assert_eq!(format!("{error:?}"), "the graph has no node \"Joe\"");
}

#[test]
fn names_refuse_the_result_of_another_graph() {
    let (_, keys) = Graph::from_keyed_edges([("a", "b")]).unwrap();
    let (labels, other) = (Labels::numbered(2), Partition::from_membership([0, 0, 1]));
    assert!(keys.assignments(&other).is_err() && keys.communities(&other).is_err());
    assert!(labels.assignments(&other).is_err() && labels.communities(&other).is_err());
}

#[test]
fn a_mapped_detector_keeps_its_variants_and_its_monitor() {
    let graph = generators::ErdosRenyi::new(60, 0.1).generate().unwrap();
    let (graph, mapped) = (graph.graph(), Leiden::new().map(Cover::from));
    let variant = Leiden::new().detect_variant(graph, 3, &()).unwrap();
    assert_ne!(variant, Leiden::new().detect(graph).unwrap());
    let found = mapped.detect_variant(graph, 3, &()).unwrap();
    assert_eq!(found, variant.to_cover());

    let stopped = mapped.detect_with(graph, &Arc::new(AtomicBool::new(true)));
    assert!(matches!(stopped, Err(DetectError::Cancelled)));
}
