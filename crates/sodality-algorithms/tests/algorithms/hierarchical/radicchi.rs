//! Radicchi's method, beside edge clustering from its definition.

use proptest::prelude::*;
use sodality_algorithms::{Detector, Radicchi, RadicchiStop};
use sodality_generators::{PlantedPartition, RingOfCliques};
use sodality_graph::{Cut, Graph, NodeId, Partition};

use super::{Edge, assert_cuts, assert_limits_components, assert_survives_extreme_weights};
use super::{components, edges_without_loops};
use crate::support::{any_graph, any_weighted_graph, seeded};

const STOPS: [RadicchiStop; 3] = [
    RadicchiStop::Weak,
    RadicchiStop::Strong,
    RadicchiStop::Never,
];

fn coefficient(edges: &[Edge], (from, to, weight): Edge) -> f64 {
    let neighbors = |node: NodeId| -> Vec<NodeId> {
        let at_node = edges.iter().filter(|edge| edge.0 == node || edge.1 == node);
        at_node.map(|edge| edge.0 + edge.1 - node).collect()
    };
    let (ours, theirs) = (neighbors(from), neighbors(to));
    let triangles = ours.iter().filter(|node| theirs.contains(node)).count();
    weight * ((triangles + 1) as f64 / (ours.len().min(theirs.len()) - 1) as f64)
}

fn is_community(graph: &Graph, members: &[NodeId], stop: RadicchiStop) -> bool {
    let surplus = |&node: &NodeId| {
        let edges = graph.weighted_neighbors(node).filter(|&(to, _)| to != node);
        edges
            .map(|(to, weight)| {
                if members.contains(&to) {
                    weight
                } else {
                    -weight
                }
            })
            .sum::<f64>()
    };
    match stop {
        RadicchiStop::Weak => members.iter().map(surplus).sum::<f64>() > 0.0,
        RadicchiStop::Strong => members.iter().map(surplus).all(|surplus| surplus > 0.0),
        _ => true,
    }
}

/// An edge whose split is refused counts in no coefficient, but goes on holding its ends together.
fn plain_stages(graph: &Graph, stop: RadicchiStop) -> Vec<Partition> {
    let (node_count, mut edges) = (graph.node_count(), edges_without_loops(graph));
    let mut stages = vec![components(node_count, &edges)];
    let mut refused = Vec::new();
    while let Some(weakest) = (0..edges.len())
        .min_by(|&a, &b| coefficient(&edges, edges[a]).total_cmp(&coefficient(&edges, edges[b])))
    {
        let edge = edges.remove(weakest);
        let groups = components(node_count, &[&edges[..], &refused].concat());
        let sides = [edge.0, edge.1].map(|end| groups.membership()[end as usize]);
        if sides[0] != sides[1] {
            if sides
                .iter()
                .all(|&side| is_community(graph, groups.to_cover().members(side), stop))
            {
                stages.push(groups);
            } else {
                refused.push(edge);
            }
        }
    }
    stages
}

/// Random graphs seldom have communities to keep.
fn planted_graph() -> impl Strategy<Value = Graph> {
    any::<u64>().prop_map(|rng_seed| {
        let model = PlantedPartition::new(4, 6, 0.7, 0.04).rng_seed(rng_seed);
        model.generate().unwrap().into_parts().0
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn equals_the_definition(graph in prop_oneof![any_graph(16), any_weighted_graph(16), planted_graph()]) {
        for stop in STOPS {
            let (hierarchy, stages) = (Radicchi::new().stop(stop).detect(&graph)?, plain_stages(&graph, stop));
            assert_cuts(&hierarchy, &graph, &stages);
            let lowest = usize::from(stop != RadicchiStop::Never).min(hierarchy.level_count());
            prop_assert_eq!(&hierarchy.cut(&graph, Cut::Level(lowest))?, stages.last().unwrap());
        }
    }
}

#[test]
fn stops_at_the_cliques_of_a_ring() {
    let (graph, cliques) = RingOfCliques::new(40, 5).generate().unwrap().into_parts();
    let hierarchy = Radicchi::new()
        .stop(RadicchiStop::Strong)
        .detect(&graph)
        .unwrap();
    assert_eq!(
        hierarchy.cut(&graph, Cut::Level(1)).unwrap().to_cover(),
        cliques
    );
}

#[test]
fn a_light_side_is_not_lost_in_the_sums_of_a_heavy_one() {
    let light =
        [(2, 3), (3, 4), (4, 5), (3, 5), (3, 6), (4, 6), (5, 6)].map(|(a, b)| (a, b, 1e-30));
    let heavy = [(0, 1), (1, 2), (0, 2)].map(|(a, b)| (a, b, 1.0));
    let graph = Graph::from_weighted_edges(light.into_iter().chain(heavy)).unwrap();
    assert_cuts(
        &Radicchi::new().detect(&graph).unwrap(),
        &graph,
        &plain_stages(&graph, RadicchiStop::Weak),
    );
    assert_survives_extreme_weights(Radicchi::new());
}

#[test]
fn refuses_large_components() {
    assert_limits_components(|most| Radicchi::new().max_edges(most), 3, "max_edges");
}
