//! The exact factor. The solver would iterate a wrong factor's errors away, so these tests ask for
//! the answer in one step.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use sodality_graph::{Graph, NodeId};
use sodality_linalg::{GroundedLaplacian, LaplacianSolver, SolveError, SolveMethod};

use crate::support::{dense_solve, grid, on_threads, random_graph};

fn solver(graph: &Graph) -> LaplacianSolver {
    LaplacianSolver::new(GroundedLaplacian::new(graph, [0]).unwrap()).method(SolveMethod::Cholesky)
}

fn random_values(count: usize) -> Vec<f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    (0..count).map(|_| rng.random_range(-1.0..1.0)).collect()
}

/// Solves for the currents of random voltages, which must come back. Returns what came back.
fn recover_voltages(graph: &Graph, columns: usize) -> Vec<f64> {
    let mut solver = solver(graph);
    let system = solver.system();
    let expected = random_values(columns * system.dimension());
    let mut currents = Vec::new();
    for voltages in expected.chunks(system.dimension().max(1)) {
        let voltage = |node| system.row_of(node).map_or(0.0, |row| voltages[row]);
        currents.extend(system.free_nodes().iter().map(|&node| {
            let flow = |(other, weight): (NodeId, f64)| weight * (voltage(node) - voltage(other));
            graph.weighted_neighbors(node).map(flow).sum::<f64>()
        }));
    }
    let (found, report) = solver.solve(&currents).unwrap();
    assert!(report.iterations <= 1, "{report:?}");
    for (found, expected) in found.iter().zip(expected) {
        assert!((found - expected).abs() < 1e-7, "{found} for {expected}");
    }
    found
}

fn factor_entries(graph: &Graph) -> usize {
    let mut solver = solver(graph).max_factor_entries(0);
    match solver.solve(&vec![1.0; solver.system().dimension()]) {
        Err(SolveError::FactorTooLarge { entries, .. }) => entries,
        other => panic!("no factor fits in 0 entries, but got {other:?}"),
    }
}

/// A random graph in which each of the first `hubs` free nodes also meets about half the others.
fn with_hubs(nodes: NodeId, edges: usize, hubs: NodeId, rng_seed: u64) -> Graph {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(rng_seed);
    let spokes = (1..=hubs).flat_map(|hub| (0..nodes).map(move |node| (hub, node, 1.0)));
    let rest = random_graph(nodes, edges, 1.0, rng_seed);
    Graph::from_weighted_edges(spokes.filter(|_| rng.random()).chain(rest.edges())).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn one_step_agrees_with_a_dense_solve(nodes in 2..120u32, density in 1..12usize, rng_seed: u64) {
        let graph = random_graph(nodes, density * nodes as usize, 2.0, rng_seed);
        let mut solver = solver(&graph);
        let right_side = random_values(solver.system().dimension());
        let (solution, report) = solver.solve(&right_side).unwrap();
        prop_assert!(report.iterations <= 1);
        let expected = dense_solve(&graph, solver.system().free_nodes(), &right_side);
        for (found, expected) in solution.iter().zip(expected) {
            prop_assert!((found - expected).abs() < 1e-9 * (1.0 + expected.abs()));
        }
    }

    #[test]
    fn graphs_with_hubs_are_solved_at_every_panel_width(
        nodes in 300..1200u32,
        density in 0..3usize,
        hubs in 0..12u32,
        columns in prop::sample::select(vec![1, 3, 16]),
        rng_seed: u64,
    ) {
        recover_voltages(&with_hubs(nodes, density * nodes as usize, hubs, rng_seed), columns);
    }
}

#[test]
fn dissected_and_dense_factors_have_the_same_bits_on_any_thread_count() {
    for graph in [grid(160), random_graph(900, 9000, 2.0, 1)] {
        let on = |threads| on_threads(threads, || recover_voltages(&graph, 2));
        let serial = on(1);
        assert!(on(2) == serial && on(8) == serial);
    }
}

#[test]
fn trees_and_cliques_get_no_fill() {
    let nodes = 200_000;
    // A path, a binary tree, hubs under a hub, and a star.
    for children in [1, 2, 1000, nodes] {
        let edges = (2..=nodes).map(|node| (node, (node - 2) / children + 1));
        let tree = Graph::from_edges(edges.chain([(0, 1)])).unwrap();
        assert_eq!(factor_entries(&tree), 2 * nodes as usize - 1, "{children}");
    }
    let clique = (0..=300).flat_map(|node| (0..node).map(move |other| (node, other)));
    assert_eq!(
        factor_entries(&Graph::from_edges(clique).unwrap()),
        300 * 301 / 2
    );
}

/// George (1973) gives 31/4 · k² log₂ k entries for the nested dissection of a k × k mesh; a band
/// has k³.
#[test]
fn a_grid_fills_less_than_by_plain_nested_dissection() {
    for side in [64, 256] {
        let bound = 31 * side * side * NodeId::ilog2(side) / 4;
        assert!(factor_entries(&grid(side)) < 2 * bound as usize / 3);
    }
}
