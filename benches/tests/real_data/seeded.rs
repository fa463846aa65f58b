//! Seeded detection on the largest component of real graphs, as means over ten draws.

use sodality::generators::SeedDraw;
use sodality::prelude::*;
use sodality_benches::real_graph_with_truth;

const DRAWS: u64 = 10;

fn largest_component(name: &str) -> (Graph, Cover) {
    let (graph, truth) = real_graph_with_truth(name);
    let components = graph.connected_components().to_cover();
    let nodes = components
        .communities()
        .max_by_key(|nodes| nodes.len())
        .unwrap();
    let kept = |members: &[NodeId]| {
        Vec::from_iter(
            members
                .iter()
                .filter_map(|node| Some(nodes.binary_search(node).ok()? as NodeId)),
        )
    };
    (
        graph.induced_subgraph(nodes).unwrap(),
        Cover::numbered(nodes.len(), truth.communities().map(kept)).unwrap(),
    )
}

/// The share of all nodes that end in their true community.
fn accuracy(
    graph: &Graph,
    truth: &Cover,
    rule: Assignment,
    labels: impl Fn(u64) -> Vec<(NodeId, CommunityId)>,
) -> f64 {
    let right = |draw| {
        let found = SeededWalk::new(Seeds::from_labels(labels(draw)))
            .assign(rule)
            .detect(graph)
            .unwrap();
        found
            .assignments()
            .filter(|(node, community)| truth.communities_of(*node).contains(community))
            .count()
    };
    (0..DRAWS).map(right).sum::<usize>() as f64 / (DRAWS as f64 * graph.node_count() as f64)
}

fn with_random_seeds(graph: &Graph, truth: &Cover, rule: Assignment, share: f64) -> f64 {
    accuracy(graph, truth, rule, |draw| {
        SeedDraw::share(share).rng_seed(draw).draw(truth).unwrap()
    })
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn a_few_random_seeds_label_blogs_and_papers() {
    for (name, share, floor) in [("polblogs", 0.01, 0.93), ("cora", 0.1, 0.80)] {
        let (graph, truth) = largest_component(name);
        for rule in [Assignment::Centred, Assignment::Auto] {
            let correct = with_random_seeds(&graph, &truth, rule, share);
            println!("{name}, {rule:?}: {correct:.3} correct");
            assert!(correct >= floor, "{name}, {rule:?}: {correct}");
        }
    }
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn one_seed_a_community_beats_poisson_learning() {
    // The floors are what the graphlearning package reaches on the other nodes, plus the seeds' share.
    for (name, floor) in [("cora", 0.55), ("email-Eu-core", 0.50), ("polblogs", 0.94)] {
        let (graph, truth) = largest_component(name);
        let correct = accuracy(&graph, &truth, Assignment::Auto, |draw| {
            let pick = |members: &[NodeId]| members[draw as usize * 7919 % members.len()];
            truth.communities().map(pick).zip(0..).collect()
        });
        assert!(correct >= floor, "{name}: {correct}");
    }
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn suggested_seeds_beat_as_many_random_ones() {
    for name in ["email-Eu-core", "cora", "football"] {
        let (graph, truth) = largest_component(name);
        for share in [0.02, 0.05, 0.1] {
            let count = SeedDraw::share(share).draw(&truth).unwrap().len();
            let suggest = |draw| {
                let nodes = SeedSuggestion::new(count).rng_seed(draw).detect(&graph);
                Vec::from_iter(
                    (nodes.unwrap().into_iter()).map(|node| (node, truth.communities_of(node)[0])),
                )
            };
            let draws = Vec::from_iter((0..DRAWS).map(suggest));
            for rule in [Assignment::Centred, Assignment::Auto] {
                let suggested = accuracy(&graph, &truth, rule, |draw| draws[draw as usize].clone());
                let random = with_random_seeds(&graph, &truth, rule, share);
                println!(
                    "{name}, {count} seeds, {rule:?}: suggested {suggested:.3}, random {random:.3}"
                );
                // With so many seeds the default does about as well on random ones.
                let slack = if rule == Assignment::Auto && share == 0.1 {
                    0.01
                } else {
                    0.0
                };
                assert!(
                    suggested + slack > random,
                    "{name}, {count} seeds, {rule:?}"
                );
            }
        }
    }
}
