//! Tests of the seeded methods.

mod accuracy;
mod affinities;
mod cases;
mod suggestion;

use sodality_algorithms::{Assignment, SeededWalk, Seeds, WalkSolver};
use sodality_graph::{Graph, NodeId};

use crate::contract::Contract;

const EXACT: [WalkSolver; 4] = [
    WalkSolver::Auto,
    WalkSolver::Cholesky,
    WalkSolver::Cg,
    WalkSolver::ApproxCholesky,
];

/// The first, the middle and the last node, each as a community of its own.
fn three_seeds(graph: &Graph) -> SeededWalk {
    let last = (graph.node_count() as NodeId).saturating_sub(1);
    let mut nodes = vec![0, last / 2, last];
    nodes.dedup();
    SeededWalk::new(Seeds::from_labels(
        nodes.into_iter().zip(0..).take(graph.node_count()),
    ))
}

#[test]
fn affinities_keep_the_contract() {
    Contract::ALL.check(three_seeds);
    Contract::ALL.check(|graph| {
        three_seeds(graph)
            .solver(WalkSolver::Local)
            .max_iterations(10)
    });
}

#[test]
fn assignments_keep_the_contract() {
    Contract::ALL.check(|graph| three_seeds(graph).assign(Assignment::Centred).refine(true));
    Contract::ALL.check(|graph| three_seeds(graph).overlapping());
}
