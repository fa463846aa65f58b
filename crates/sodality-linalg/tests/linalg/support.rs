//! Graphs, thread pools and the plain solver that the tests share.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use sodality_graph::{Graph, GraphBuilder, NodeId};

pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build().unwrap().install(work)
}

/// Eliminates nodes one by one without a subtraction, so it is accurate whatever the weights.
pub(crate) fn dense_solve(graph: &Graph, free: &[NodeId], right_side: &[f64]) -> Vec<f64> {
    let size = free.len();
    let between = |a: NodeId, b: NodeId| {
        if a == b {
            0.0
        } else {
            graph.edge_weight(a, b).unwrap_or(0.0)
        }
    };
    let mut weights: Vec<Vec<f64>> = free
        .iter()
        .map(|&a| free.iter().map(|&b| between(a, b)).collect())
        .collect();
    let to_ground = |&a: &NodeId| {
        graph
            .nodes()
            .filter(|b| !free.contains(b))
            .map(|b| between(a, b))
            .sum()
    };
    let mut ground: Vec<f64> = free.iter().map(to_ground).collect();
    let (mut values, mut pivots) = (right_side.to_vec(), Vec::new());
    for k in 0..size {
        pivots.push(ground[k] + weights[k][k + 1..].iter().sum::<f64>());
        let eliminated = weights[k].clone();
        for i in k + 1..size {
            let share = weights[i][k] / pivots[k];
            ground[i] += share * ground[k];
            values[i] += share * values[k];
            weights[i]
                .iter_mut()
                .zip(&eliminated)
                .for_each(|(weight, through)| *weight += share * through);
        }
    }
    for k in (0..size).rev() {
        values[k] = (values[k]
            + (k + 1..size)
                .map(|j| weights[k][j] * values[j])
                .sum::<f64>())
            / pivots[k];
    }
    values
}

/// Weights are 1, or spread evenly over `decades` orders of magnitude.
pub(crate) fn random_graph(nodes: NodeId, edges: usize, decades: f64, rng_seed: u64) -> Graph {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(rng_seed);
    let mut builder = GraphBuilder::new().node_count(nodes as usize);
    for _ in 0..edges {
        let (from, to) = (rng.random_range(0..nodes), rng.random_range(0..nodes));
        match decades {
            0.0 => builder.add_edge(from, to),
            _ => builder.add_weighted_edge(
                from,
                to,
                10f64.powf(decades * (rng.random::<f64>() - 0.5)),
            ),
        }
    }
    builder.build().unwrap()
}

pub(crate) fn grid(side: NodeId) -> Graph {
    let right = (0..side * side)
        .filter(|node| node % side > 0)
        .map(|node| (node - 1, node));
    Graph::from_edges(right.chain((side..side * side).map(|node| (node - side, node)))).unwrap()
}
