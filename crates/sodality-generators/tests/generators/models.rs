//! The models that join pairs independently, against the probability that each pair should have.

use sodality_generators::{
    AffiliationGraph, BlockModel, DaisyTree, ErdosRenyi, GenerateError, Planted, PlantedPartition,
    RingOfCliques,
};
use sodality_graph::{Cover, NodeId};

use crate::support::*;

/// Groups all pairs by the chance that the definition gives them, and holds each group's number of
/// edges to four standard deviations.
#[track_caller]
fn assert_chances(planted: &Planted, chance: impl Fn(NodeId, NodeId) -> f64) {
    let graph = planted.graph();
    let mut groups = std::collections::BTreeMap::<u64, (f64, f64)>::new();
    for from in graph.nodes() {
        for to in 0..from {
            let (pairs, edges) = groups.entry(chance(from, to).to_bits()).or_default();
            *pairs += 1.0;
            *edges += graph.edge_weight(from, to).unwrap_or(0.0);
        }
    }
    assert_eq!(graph.loop_count(), 0);
    for (bits, (pairs, edges)) in groups {
        let chance = f64::from_bits(bits);
        assert_near(
            edges,
            pairs * chance,
            4.0 * (pairs * chance * (1.0 - chance)).sqrt(),
        );
    }
}

#[test]
fn each_pair_of_blocks_has_its_probability() {
    let matrix = [[0.9, 0.0, 0.05], [0.0, 1.0, 0.3], [0.05, 0.3, 0.01]];
    let planted = BlockModel::new([400, 30, 200], matrix).generate().unwrap();
    assert_eq!(planted.truth().sizes(), [400, 30, 200]);
    let block = |node| planted.truth().communities_of(node)[0] as usize;
    assert_chances(&planted, |from, to| matrix[block(from)][block(to)]);
}

#[test]
fn planted_partitions_have_two_probabilities() {
    for (model, internal, external) in [
        (PlantedPartition::new(20, 25, 0.4, 0.02), 0.4, 0.02),
        (
            PlantedPartition::girvan_newman(6.0),
            10.0 / 31.0,
            6.0 / 96.0,
        ),
    ] {
        let planted = model.generate().unwrap();
        assert_chances(&planted, |from, to| {
            if together(planted.truth(), from, to) {
                internal
            } else {
                external
            }
        });
        assert!(!(1..20).all(|node| together(planted.truth(), 0, node)));
    }
}

#[test]
fn erdos_renyi_treats_all_pairs_and_nodes_alike() {
    for probability in [0.0, 1e-300, 0.3, 1.0] {
        let planted = ErdosRenyi::new(600, probability).generate().unwrap();
        assert_chances(&planted, |_, _| probability);
        for degree in planted.graph().degrees() {
            assert_near(
                degree,
                599.0 * probability,
                5.0 * (599.0 * probability * (1.0 - probability)).sqrt(),
            );
        }
    }
    for node_count in [0, 1] {
        let planted = ErdosRenyi::with_mean_degree(node_count, 0.0)
            .generate()
            .unwrap();
        assert_eq!(planted.statistics().node_count, node_count);
    }
}

#[test]
fn sparse_models_do_not_visit_every_pair() {
    // Both would take hours if they did.
    let random = ErdosRenyi::with_mean_degree(300_000, 0.5)
        .generate()
        .unwrap();
    assert_near(random.graph().edge_count() as f64, 75_000.0, 1_100.0);
    let blocks = PlantedPartition::new(50_000, 2, 1.0, 0.0)
        .generate()
        .unwrap();
    assert_eq!(blocks.graph().edge_count(), 50_000);
}

#[test]
fn shared_communities_each_give_a_chance() {
    let cover = Cover::numbered(400, [150..350, 0..250]).unwrap();
    let model = AffiliationGraph::from_cover(&cover).edge_probabilities([0.2, 0.5]);
    let planted = model.background_probability(0.01).generate().unwrap();
    assert_eq!(planted.truth(), &cover);
    assert_chances(&planted, |from, to| {
        let shared = cover
            .communities_of(from)
            .iter()
            .filter(|c| cover.communities_of(to).contains(c));
        1.0 - 0.99
            * shared
                .map(|&community| [0.8, 0.5][community as usize])
                .product::<f64>()
    });
}

#[test]
fn random_affiliations_cover_all_the_nodes_they_can() {
    let crowded = AffiliationGraph::new(500, 20, 20..=60).generate().unwrap();
    assert_eq!(crowded.truth().unassigned().count(), 0);
    assert_eq!(crowded.truth().community_count(), 20);
    assert!(
        crowded
            .truth()
            .sizes()
            .iter()
            .all(|size| (20..=60).contains(size))
    );
    let sparse = AffiliationGraph::new(500, 4, 30..=30).generate().unwrap();
    assert_eq!(sparse.truth().unassigned().count(), 380);
}

#[test]
fn a_daisy_follows_its_definition() {
    let model = DaisyTree::new(1)
        .daisy_size(700)
        .petal_probability(0.6)
        .core_probability(0.25);
    let planted = model.generate().unwrap();
    let in_core = |node: NodeId| node.is_multiple_of(5) || node.is_multiple_of(7);
    assert!(
        (0..700)
            .filter(|&node| in_core(node))
            .eq(planted.truth().members(0).iter().copied())
    );
    for petal in 1..5 {
        assert!(
            (petal..700)
                .step_by(5)
                .eq(planted.truth().members(petal).iter().copied())
        );
    }
    assert_chances(&planted, |from, to| {
        let petal = if from % 5 == to % 5 && from % 5 != 0 {
            0.4
        } else {
            1.0
        };
        1.0 - petal
            * if in_core(from) && in_core(to) {
                0.75
            } else {
                1.0
            }
    });
}

#[test]
fn daisies_are_linked_petal_to_petal_into_a_tree() {
    let planted = DaisyTree::new(30).link_probability(1.0).generate().unwrap();
    let links: Vec<_> = planted
        .graph()
        .edges()
        .filter(|(from, to, _)| from / 70 != to / 70)
        .collect();
    assert_eq!(links.len(), 29 * 14 * 14);
    assert!(
        links
            .iter()
            .all(|(from, to, _)| from % 5 != 0 && to % 5 != 0)
    );
    assert_eq!(planted.graph().connected_components().community_count(), 1);
}

#[test]
fn a_ring_of_cliques_has_known_statistics() {
    let planted = RingOfCliques::new(8, 5).generate().unwrap();
    let statistics = planted.statistics();
    assert_eq!(planted.graph().connected_components().community_count(), 1);
    assert_eq!(
        (
            statistics.node_count,
            statistics.edge_count,
            statistics.community_count
        ),
        (40, 88, 8)
    );
    assert_eq!(
        (
            statistics.min_degree,
            statistics.max_degree,
            statistics.mean_degree
        ),
        (4, 5, 4.4)
    );
    assert_eq!(
        (statistics.min_community_size, statistics.max_community_size),
        (5, 5)
    );
    assert_eq!(
        (statistics.overlapping_node_count, statistics.group_mixing),
        (0, None)
    );
    assert_near(statistics.mixing, 8.0 / 88.0, 1e-12);
    assert_near(statistics.weight_mixing, 8.0 / 88.0, 1e-12);
    assert_near(statistics.mean_node_mixing, 0.4 * 0.2, 1e-12);
}

#[test]
fn threads_change_nothing() {
    let run = || {
        let blocks = PlantedPartition::new(3, 400, 0.5, 0.1).generate().unwrap();
        let daisies = DaisyTree::new(50).generate().unwrap();
        (
            blocks,
            daisies,
            AffiliationGraph::new(900, 40, 10..=60).generate().unwrap(),
        )
    };
    assert_eq!(on_threads(1, run), on_threads(3, run));
}

#[test]
fn bad_probabilities_are_named() {
    let agm = || AffiliationGraph::new(10, 1, 5..=5);
    for bad in [-0.1, 17.0, f64::NAN] {
        for (result, parameter) in [
            (BlockModel::new([3], [[bad]]).generate(), "probabilities"),
            (
                PlantedPartition::new(2, 2, bad, 0.0).generate(),
                "internal_probability",
            ),
            (
                PlantedPartition::new(2, 2, 0.0, bad).generate(),
                "external_probability",
            ),
            (
                PlantedPartition::girvan_newman(bad).generate(),
                "external_degree",
            ),
            (ErdosRenyi::new(5, bad).generate(), "edge_probability"),
            (
                ErdosRenyi::with_mean_degree(5, bad).generate(),
                "mean_degree",
            ),
            (
                DaisyTree::new(1).petal_probability(bad).generate(),
                "petal_probability",
            ),
            (
                DaisyTree::new(1).core_probability(bad).generate(),
                "core_probability",
            ),
            (
                DaisyTree::new(1).link_probability(bad).generate(),
                "link_probability",
            ),
            (agm().edge_probability(bad).generate(), "edge_probability"),
            (
                agm().edge_probabilities([bad]).generate(),
                "edge_probabilities",
            ),
            (
                agm().background_probability(bad).generate(),
                "background_probability",
            ),
        ] {
            assert_rejects(result, parameter);
        }
    }
}

#[test]
fn bad_shapes_are_named() {
    for (result, parameter) in [
        (
            BlockModel::new([3, 3], [[0.1, 0.2]]).generate(),
            "probabilities",
        ),
        (
            BlockModel::new([3, 3], [[0.1], [0.2]]).generate(),
            "probabilities",
        ),
        (
            BlockModel::new([3, 3], [[0.1, 0.2], [0.3, 0.1]]).generate(),
            "probabilities",
        ),
        (
            PlantedPartition::new(0, 2, 0.5, 0.5).generate(),
            "community_count",
        ),
        (
            PlantedPartition::new(2, 0, 0.5, 0.5).generate(),
            "community_size",
        ),
        (DaisyTree::new(0).generate(), "daisy_count"),
        (DaisyTree::new(1).petal_count(0).generate(), "petal_count"),
        (DaisyTree::new(1).core_stride(0).generate(), "core_stride"),
        (
            DaisyTree::new(1).petal_count(usize::MAX).generate(),
            "daisy_size",
        ),
        (RingOfCliques::new(1, 5).generate(), "clique_count"),
        (RingOfCliques::new(5, 1).generate(), "clique_size"),
        (
            AffiliationGraph::new(10, 0, 5..=5).generate(),
            "community_count",
        ),
        (
            AffiliationGraph::new(10, 1, 11..=12).generate(),
            "community_sizes",
        ),
        (
            AffiliationGraph::new(10, 1, 5..=5)
                .edge_probabilities([])
                .generate(),
            "edge_probabilities",
        ),
    ] {
        assert_rejects(result, parameter);
    }
}

#[test]
fn graphs_beyond_memory_are_refused() {
    const HUGE: usize = usize::MAX;
    for result in [
        BlockModel::new([HUGE, HUGE], [[0.0; 2]; 2]).generate(),
        PlantedPartition::new(HUGE, HUGE, 0.5, 0.5).generate(),
        PlantedPartition::new(2, 100_000_000, 1.0, 1.0).generate(),
        ErdosRenyi::new(1_000_000_000, 1.0).generate(),
        DaisyTree::new(HUGE).generate(),
        RingOfCliques::new(2, 1_000_000_000).generate(),
        AffiliationGraph::new(10, HUGE, 5..=5).generate(),
    ] {
        assert!(matches!(result, Err(GenerateError::TooLarge { .. })));
    }
}
