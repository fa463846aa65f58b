use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use sodality_graph::{Graph, GraphBuilder, NodeId};
use sodality_linalg::{Adjacency, EigenError, EigenSolver};

type Matrix = Vec<Vec<f64>>;

fn for_small_graphs(check: impl Fn(&Graph)) {
    let graphs = (2..24u32).prop_flat_map(|nodes| {
        let edges = prop::collection::vec((0..nodes, 0..nodes, 0.1..10.0), 0..100);
        (Just(nodes as usize), edges)
    });
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let outcome = TestRunner::new(config).run(&graphs, |(nodes, edges)| {
        check(
            &GraphBuilder::from_iter(edges)
                .node_count(nodes)
                .build()
                .unwrap(),
        );
        Ok(())
    });
    outcome.unwrap();
}

fn dense(size: usize, entry: impl Fn(NodeId, NodeId) -> f64) -> Matrix {
    let row = |from| (0..size as NodeId).map(|to| entry(from, to)).collect();
    (0..size as NodeId).map(row).collect()
}

fn adjacency_entry(graph: &Graph, from: NodeId, to: NodeId) -> f64 {
    graph.edge_weight(from, to).unwrap_or(0.0) * if from == to { 2.0 } else { 1.0 }
}

/// Elimination meets only positive pivots just when every eigenvalue is above `bound`.
fn spectrum_is_above(mut matrix: Matrix, bound: f64) -> bool {
    (0..matrix.len()).all(|step| {
        let top = matrix[step].clone();
        let pivot = top[step] - bound;
        for row in &mut matrix[step + 1..] {
            let factor = row[step] / pivot;
            row.iter_mut()
                .zip(&top)
                .for_each(|(entry, top)| *entry -= factor * top);
        }
        pivot > 0.0
    })
}

fn assert_least(matrix: Matrix, value: f64) {
    assert!(
        spectrum_is_above(matrix.clone(), value - 1e-7),
        "{value} is too high"
    );
    assert!(
        !spectrum_is_above(matrix, value + 1e-7),
        "{value} is too low"
    );
}

fn grid(width: NodeId, height: NodeId, weight: f64) -> Graph {
    let across = (0..width * height)
        .filter(|node| node % width > 0)
        .map(|node| (node - 1, node, weight));
    let down = (width..width * height).map(|node| (node - width, node, weight));
    Graph::from_weighted_edges(across.chain(down)).unwrap()
}

fn least(solver: &EigenSolver, graph: &Graph) -> Result<f64, EigenError> {
    solver.least_adjacency_eigenvalue(graph, Adjacency::Weighted, |_| false)
}

#[test]
fn least_adjacency_eigenvalue_is_that_of_the_dense_matrix() {
    for_small_graphs(|graph| {
        let (solver, size) = (EigenSolver::new(), graph.node_count());
        let weighted = dense(size, |from, to| adjacency_entry(graph, from, to));
        assert_least(weighted, least(&solver, graph).unwrap());
        let simple = dense(size, |from, to| {
            f64::from(from != to && graph.edge_weight(from, to).is_some())
        });
        let found = solver.least_adjacency_eigenvalue(graph, Adjacency::Simple, |_| false);
        assert_least(simple, found.unwrap());
    });
}

#[test]
fn bipartite_graphs_have_their_known_least_eigenvalue() {
    let loose = EigenSolver::new().tolerance(1e-3);
    let star = Graph::from_edges((1..=10_000).map(|leaf| (0, leaf))).unwrap();
    assert!((least(&loose, &star).unwrap() + 100.0).abs() < 1e-9);
    assert!((least(&loose, &grid(20_000, 1, 1.0)).unwrap() + 2.0).abs() < 2e-3);
    assert_eq!(least(&loose, &Graph::default()).unwrap(), 0.0);
    for weight in [1e-300, 1e300] {
        assert!((least(&loose, &grid(2, 2, weight)).unwrap() / weight + 2.0).abs() < 1e-9);
    }
}

#[test]
fn a_loose_tolerance_still_finds_a_small_star_among_many_pairs() {
    let pairs = (3..20_000).map(|pair| (2 * pair, 2 * pair + 1));
    let graph = Graph::from_edges(pairs.chain((1..5).map(|leaf| (0, leaf)))).unwrap();
    assert!((least(&EigenSolver::new().tolerance(0.1), &graph).unwrap() + 2.0).abs() < 1e-6);
}

#[test]
fn bad_parameters_are_named() {
    let solver = EigenSolver::new;
    for (solver, name) in [
        (solver().tolerance(0.0), "tolerance"),
        (solver().tolerance(1.0), "tolerance"),
        (solver().tolerance(f64::NAN), "tolerance"),
        (solver().max_iterations(0), "max_iterations"),
    ] {
        let message = least(&solver, &grid(2, 2, 1.0)).unwrap_err().to_string();
        assert!(message.starts_with(name), "{message}");
    }
}
