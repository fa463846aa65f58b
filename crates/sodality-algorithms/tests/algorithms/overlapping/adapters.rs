//! The adapters of covers: merging duplicates and assigning orphans.

use proptest::prelude::*;
use sodality_algorithms::{
    CliquePercolation, CoverDetector, DetectError, Detector, DuplicateMerge, Lfk, OrphanAssignment,
};
use sodality_generators::Lfr;
use sodality_graph::{Cover, Graph, NodeId};
use sodality_metrics::jaccard;

use super::{assert_rejects, clique};
use crate::support::{any_weighted_graph, graph, path, seeded};

fn cover(graph: &Graph, communities: &[&[NodeId]]) -> Cover {
    Cover::from_communities(
        graph.node_count(),
        communities.iter().map(|set| set.to_vec()),
    )
    .unwrap()
}

/// With empty and repeated communities too.
fn any_graph_and_cover() -> impl Strategy<Value = (Graph, Cover)> {
    any_weighted_graph(20).prop_flat_map(|graph| {
        let sets = prop::collection::vec(prop::collection::vec(graph.nodes(), 0..8), 0..8);
        sets.prop_map(move |sets| {
            (
                graph.clone(),
                Cover::numbered(graph.node_count(), sets).unwrap(),
            )
        })
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn merging_leaves_no_twins_and_a_twin_of_all_it_drops(
        (graph, given) in any_graph_and_cover(),
        threshold in 0.05..=1.0,
    ) {
        let merge = DuplicateMerge::new().similarity(threshold).max_covered(1.0);
        let merged = merge.apply(&graph, &given).unwrap();
        let twins = |set| merged.communities().filter(|kept| jaccard(kept, set) >= threshold).count();
        for kept in merged.communities() {
            prop_assert!(twins(kept) == 1 && given.communities().any(|set| set == kept));
        }
        prop_assert!(given.communities().all(|set| set.is_empty() || twins(set) >= 1));
    }

    #[test]
    fn exactly_the_reachable_orphans_are_assigned((graph, given) in any_graph_and_cover()) {
        let whole = OrphanAssignment::new().apply(&graph, &given).unwrap();
        let components = graph.connected_components();
        for node in graph.nodes() {
            let same = |&other: &NodeId| components.community_of(other) == components.community_of(node);
            let reachable = given.communities().flatten().any(same);
            let (before, after) = (given.communities_of(node).len(), whole.communities_of(node).len());
            prop_assert_eq!(after > 0, reachable);
            prop_assert!(before == 0 || before == after);
        }
    }
}

#[test]
fn merging_drops_a_set_that_others_explain() {
    let edges = clique(0..6).chain(clique(6..12)).chain([(5, 6)]);
    let graph = Graph::from_edges(edges).unwrap();
    let (left, right) = ([0, 1, 2, 3, 4, 5], [6, 7, 8, 9, 10, 11]);
    let given = cover(&graph, &[&left, &right, &[4, 5, 6, 7], &[0, 1]]);
    let merge = DuplicateMerge::new();
    assert_eq!(
        merge.apply(&graph, &given).unwrap(),
        cover(&graph, &[&left, &right])
    );
    assert_eq!(merge.max_covered(1.0).apply(&graph, &given).unwrap(), given);
}

#[test]
fn merging_spares_true_communities_when_every_node_is_in_two() {
    let model = Lfr::new(2000)
        .mixing(0.1)
        .overlapping_node_count(2000)
        .memberships(2);
    let (graph, truth) = model.generate().unwrap().into_parts();
    let merged = DuplicateMerge::new().apply(&graph, &truth).unwrap();
    assert_eq!(merged.community_count(), truth.community_count());
}

#[test]
fn a_hub_in_many_communities_takes_no_quadratic_time() {
    let blades = (0..30_000).map(|blade| (3 * blade + 1, 3 * blade + 2, 3 * blade + 3));
    let edges =
        blades.flat_map(|(one, other, leaf)| [(0, one), (0, other), (one, other), (0, leaf)]);
    let detector = CliquePercolation::new(3)
        .merge_duplicates(DuplicateMerge::new())
        .assign_orphans(OrphanAssignment::new());
    let found = detector.detect(&Graph::from_edges(edges).unwrap()).unwrap();
    assert_eq!(
        (found.community_count(), found.unassigned().count()),
        (30_000, 0)
    );
}

#[test]
fn an_orphan_follows_weight_and_ignores_its_loop() {
    let graph =
        Graph::from_weighted_edges([(0, 3, 1.0), (1, 3, 1.0), (2, 3, 2.5), (3, 3, 9.0)]).unwrap();
    let whole = OrphanAssignment::new().apply(&graph, &cover(&graph, &[&[0, 1], &[2]]));
    assert_eq!(whole.unwrap(), cover(&graph, &[&[0, 1], &[2, 3]]));
}

#[test]
fn an_orphan_thinks_again_when_its_neighbours_are_assigned() {
    let graph = graph("0-2 1-3 1-4 2-3 2-4 3-4");
    let whole = OrphanAssignment::new().apply(&graph, &cover(&graph, &[&[0], &[1]]));
    assert_eq!(whole.unwrap(), cover(&graph, &[&[0], &[1, 2, 3, 4]]));
}

#[test]
fn an_orphan_between_two_communities_joins_both() {
    let star = graph("7-0 7-1 7-2 7-3 7-4 7-5 7-6");
    let given = cover(&star, &[&[0, 1, 2, 3], &[4, 5, 6]]);
    let count = |orphans: OrphanAssignment| {
        orphans
            .apply(&star, &given)
            .unwrap()
            .communities_of(7)
            .len()
    };
    assert_eq!(count(OrphanAssignment::new()), 2);
    assert_eq!(count(OrphanAssignment::new().overlap_ratio(0.8)), 1);
}

#[test]
fn assignment_runs_down_a_long_path() {
    let graph = path(100_000);
    let whole = OrphanAssignment::new().apply(&graph, &cover(&graph, &[&[0]]));
    assert_eq!(whole.unwrap().sizes(), [100_000]);
}

#[test]
fn adapters_equal_the_built_in_steps_and_pass_variants_on() {
    let (graph, _) = Lfr::new(1000).mixing(0.6).generate().unwrap().into_parts();
    let adapted = (Lfk::new().raw())
        .merge_duplicates(DuplicateMerge::new())
        .assign_orphans(OrphanAssignment::new());
    assert_eq!(
        adapted.detect_variant(&graph, 3, &()).unwrap(),
        Lfk::new().detect_variant(&graph, 3, &()).unwrap()
    );
}

#[test]
fn rejects_bad_input() {
    let merging = |merge| CliquePercolation::new(3).merge_duplicates(merge);
    for bad in [-0.1, 1.1, f64::NAN] {
        assert_rejects(merging(DuplicateMerge::new().similarity(bad)), "similarity");
        assert_rejects(
            merging(DuplicateMerge::new().max_covered(bad)),
            "max_covered",
        );
    }
    for bad in [0.0, f64::NAN] {
        let orphans = OrphanAssignment::new().overlap_ratio(bad);
        assert_rejects(
            CliquePercolation::new(3).assign_orphans(orphans),
            "overlap_ratio",
        );
    }
    let (graph, other) = (path(3), cover(&path(4), &[&[3]]));
    assert!(matches!(
        DuplicateMerge::new().apply(&graph, &other),
        Err(DetectError::Graph(_))
    ));
    assert!(matches!(
        OrphanAssignment::new().apply(&graph, &other),
        Err(DetectError::Graph(_))
    ));
}
