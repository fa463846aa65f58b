//! The gain that the engine reckons for each move, against the metric of each objective.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodality_graph::kinds::{BipartiteGraph, DirectedGraph, GraphKind, LayeredGraph, SignedGraph};
use sodality_graph::{CommunityId, Graph, GraphBuilder, NodeId, Partition};
use sodality_metrics::{MapEquation, generalized_constant_potts, generalized_modularity};

use super::super::objective::Objective;
use super::posing::{directed_map_storing, pairwise, terms_of, undirected_map};
use crate::engine::{Groups, Moves, Problem, Workers, alone};

const NODES: NodeId = 24;

type Metric<'a> = &'a dyn Fn(&Partition) -> f64;

/// Checks the sweeps, the values and the stakes of a problem, and then those of its aggregate.
fn audit(problem: &dyn Problem, start: &[CommunityId], metric: Metric) {
    let workers = &mut Workers::new(&());
    let mut parts = audit_level(problem, start.to_vec(), metric);
    let groups = Groups::new(&mut parts);
    let coarse = problem.aggregate(&parts, &groups, workers).unwrap();
    audit_level(&*coarse, alone(groups.len()), &|above| {
        let flat = parts.iter().map(|&part| above.membership()[part as usize]);
        metric(&Partition::from_membership(flat))
    });
}

fn audit_level(
    problem: &dyn Problem,
    mut membership: Vec<CommunityId>,
    metric: Metric,
) -> Vec<CommunityId> {
    let quality =
        |membership: &[u32]| metric(&Partition::from_membership(membership.iter().copied()));
    let assert_near = |a: f64, b: f64| assert!((a - b).abs() < 1e-6, "{a} against {b}");
    // A node's stake is its move to a new community, so this holds single moves to the metric.
    for (node, stake) in problem.stakes(&membership).into_iter().enumerate() {
        let mut moved = membership.clone();
        moved[node] = 4 * NODES;
        assert_near(stake, quality(&membership) - quality(&moved));
    }
    for rng_seed in 0..3 {
        let before = quality(&membership);
        assert_near(problem.value(&membership, 1.0), before);
        let moves = Moves {
            sharpness: 1.0,
            tolerance: 0.0,
            sweeps: 1,
            vetoes: None,
            rng_seed,
        };
        let (gain, _) = problem
            .move_nodes(&mut membership, moves, &mut Workers::new(&()))
            .unwrap();
        assert!(gain >= 0.0);
        assert_near(gain, quality(&membership) - before);
    }
    membership
}

fn audit_pairwise(graph: &dyn GraphKind, start: &[CommunityId], resolution: f64) {
    for objective in [Objective::Modularity, Objective::ConstantPotts] {
        let workers = &mut Workers::new(&());
        let problem = pairwise(
            &terms_of(graph),
            start.len(),
            objective,
            resolution,
            workers,
        )
        .unwrap();
        audit(&*problem, start, &|partition| match objective {
            Objective::Modularity => {
                problem.unit() * generalized_modularity(graph, partition, resolution).unwrap()
            }
            Objective::ConstantPotts => {
                generalized_constant_potts(graph, partition, resolution).unwrap()
            }
        });
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_gain_is_the_change_in_quality(
        edges in prop::collection::vec((0..NODES, 0..NODES, 0.1..10.0), 2..150),
        start in prop::collection::vec(0..NODES, NODES as usize),
        coarseness in 1..NODES,
        scale in 0.1..2.0,
    ) {
        let start = Vec::from_iter(start.iter().map(|community| community / coarseness));
        let sized = |builder: GraphBuilder| builder.node_count(NODES as usize);
        let plain = sized(edges.iter().map(|&(from, to, _)| (from, to)).collect());
        let weighted = sized(edges.iter().copied().collect());
        let walk = MapEquation::new().markov_time(scale);
        for builder in [plain, weighted] {
            let graph: Graph = builder.clone().build().unwrap();
            audit_pairwise(&graph, &start, scale);
            let problem = undirected_map(&graph, scale, &mut Workers::new(&())).unwrap();
            audit(&*problem, &start, &|partition| -walk.codelength(&graph, partition).unwrap());

            let directed: DirectedGraph = builder.build_as().unwrap().0;
            audit_pairwise(&directed, &start, scale);
            for stored in [0, usize::MAX] {
                let problem = directed_map_storing(stored, &directed, walk, scale, &mut Workers::new(&())).unwrap();
                audit(&*problem, &start, &|partition| -walk.codelength(&directed, partition).unwrap());
            }
        }

        let corner = (NODES / 2 - 1, NODES / 2 - 1, 1.0);
        let across = edges.iter().map(|&(left, right, weight)| (left / 2, right / 2, weight));
        audit_pairwise(&BipartiteGraph::from_weighted_edges(across.chain([corner])).unwrap(), &start, scale);

        // Whole weights, so that a node's edges to a community often cancel.
        let signed = |edges: &[(NodeId, NodeId, f64)]| {
            let edges = edges.iter().map(|&(from, to, weight)| (from, to, (weight - 5.0).signum()));
            SignedGraph::<DirectedGraph>::from_weighted_edges(edges.chain([(NODES - 1, NODES - 1, 9.0)])).unwrap()
        };
        audit_pairwise(&signed(&edges), &start, scale);
        let (first, second) = edges.split_at(edges.len() / 2);
        audit_pairwise(&LayeredGraph::new([(signed(first), 0.5), (signed(second), 3.0)]).unwrap(), &start, scale);
    }
}
