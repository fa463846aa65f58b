use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use sodality_graph::{Graph, GraphBuilder, NodeId};
use sodality_linalg::{Adjacency, EigenError, EigenSolver, Eigenpair};

use crate::support::on_threads;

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

fn fiedler(graph: &Graph) -> Eigenpair {
    EigenSolver::new().fiedler_vector(graph, |_| false).unwrap()
}

fn leading(graph: &Graph) -> Eigenpair {
    let volume = 2.0 * graph.total_weight();
    EigenSolver::new()
        .modularity_vector(graph, &graph.degrees(), volume, |_| false)
        .unwrap()
}

/// Checks the least eigenpair of the Laplacian of `weight`, leaving out the constant vector.
fn assert_least_but_constant(weight: impl Fn(NodeId, NodeId) -> f64, value: f64, vector: &[f64]) {
    let size = vector.len();
    let matrix = dense(size, |from, to| {
        let row_sum = (0..size as NodeId)
            .map(|other| weight(from, other))
            .sum::<f64>();
        // Adding a constant to every entry raises the constant vector's eigenvalue, and no other.
        1000.0 + f64::from(from == to) * row_sum - weight(from, to)
    });
    let dot = |row: &[f64]| row.iter().zip(vector).map(|(a, b)| a * b).sum::<f64>();
    assert!((dot(vector) - 1.0).abs() < 1e-12);
    for (row, entry) in matrix.iter().zip(vector) {
        assert!((dot(row) - value * entry).abs() < 1e-6);
    }
    assert_least(matrix, value);
}

#[test]
fn fiedler_vector_is_that_of_the_dense_laplacian() {
    for_small_graphs(|graph| {
        let pair = fiedler(graph);
        assert_least_but_constant(
            |from, to| adjacency_entry(graph, from, to),
            pair.value(),
            pair.vector(),
        );
    });
}

#[test]
fn modularity_vector_is_that_of_the_dense_matrix_of_a_group() {
    for_small_graphs(|group| {
        let degrees = Vec::from_iter(
            group
                .nodes()
                .map(|node| group.degree(node) + f64::from(node % 3)),
        );
        let volume = 1.5 * degrees.iter().sum::<f64>();
        let pair = EigenSolver::new()
            .modularity_vector(group, &degrees, volume, |_| false)
            .unwrap();
        let excess = |from, to| {
            adjacency_entry(group, from, to)
                - degrees[from as usize] * degrees[to as usize] / volume
        };
        assert_least_but_constant(excess, -pair.value(), pair.vector());
    });
}

#[test]
fn the_ten_node_tree_has_its_published_fiedler_vector() {
    let edges = [
        (0, 1),
        (1, 2),
        (1, 4),
        (1, 5),
        (2, 3),
        (5, 6),
        (5, 7),
        (7, 8),
        (7, 9),
    ];
    let pair = fiedler(&Graph::from_edges(edges).unwrap());
    assert_eq!(format!("{:.6}", pair.value()), "0.201543");
    let digits = pair
        .vector()
        .iter()
        .map(|entry| (entry * 1e4).round() as i32);
    assert_eq!(
        Vec::from_iter(digits),
        [
            2394, 1911, 3501, 4384, 2394, -1028, -1287, -3501, -4384, -4384
        ]
    );
}

#[test]
fn repeated_eigenvalues_and_symmetric_graphs_converge() {
    let ring =
        |nodes| Graph::from_edges((0..nodes).map(|node| (node, (node + 1) % nodes))).unwrap();
    let of_ring = |nodes: f64| 4.0 * (PI / nodes).sin().powi(2);
    let complete = (0..30).flat_map(|from| (0..from).map(move |to| (from, to)));
    for (graph, value) in [
        (
            Graph::from_edges([(0, 1), (1, 2), (2, 3), (1, 4), (2, 5)]).unwrap(),
            (5.0 - 17f64.sqrt()) / 2.0,
        ),
        (ring(4), 2.0),
        (ring(1000), of_ring(1000.0)),
        (grid(40, 40, 1.0), of_ring(80.0)),
        (Graph::from_edges(complete).unwrap(), 30.0),
        (
            Graph::from_edges((1..10_000).map(|leaf| (0, leaf))).unwrap(),
            1.0,
        ),
    ] {
        assert!(
            (fiedler(&graph).value() / value - 1.0).abs() < 1e-9,
            "{graph:?}"
        );
    }
}

#[test]
fn a_tiny_gap_takes_few_iterations_at_any_scale() {
    for weight in [1.0, 1e-290, 1e300] {
        let path = grid(20_000, 1, weight);
        let (fiedler, leading) = (fiedler(&path), leading(&path));
        let exact = weight * 4.0 * (PI / 40_000.0).sin().powi(2);
        assert!((fiedler.value() / exact - 1.0).abs() < 1e-8);
        assert!(fiedler.iterations() < 40 && leading.iterations() < 60);
        assert!(
            (0..)
                .zip(leading.vector())
                .all(|(node, &entry)| (entry > 0.0) == (node < 10_000))
        );
    }
}

#[test]
fn every_bit_is_the_same_on_any_number_of_threads() {
    let graph = grid(130, 70, 1.0);
    let on = |threads| {
        let loose = EigenSolver::new().tolerance(1e-3);
        on_threads(threads, || {
            (
                least(&loose, &graph).unwrap(),
                fiedler(&graph),
                leading(&graph),
            )
        })
    };
    assert!(on(1) == on(3));
}

#[test]
fn a_search_that_ends_early_says_why() {
    let graph = grid(30, 20, 1.0);
    let error = EigenSolver::new()
        .max_iterations(3)
        .fiedler_vector(&graph, |_| false)
        .unwrap_err();
    assert!(error.to_string().contains("after 3 iterations"), "{error}");
    let estimate = error.into_estimate().unwrap();
    assert!(estimate.residual() > 1e-8 && estimate.value() > fiedler(&graph).value());

    let stopped = EigenSolver::new().fiedler_vector(&graph, |done| done == 2);
    assert!(matches!(
        stopped.or_else(EigenError::into_estimate),
        Err(EigenError::Cancelled)
    ));
    let lonely =
        EigenSolver::new().fiedler_vector(&Graph::from_edges([(0, 0)]).unwrap(), |_| false);
    assert!(matches!(
        lonely,
        Err(EigenError::TooFewNodes { node_count: 1 })
    ));
}

#[test]
fn a_bad_null_model_is_named() {
    for (degrees, volume, name) in [
        (&[1.0][..], 2.0, "the number of degrees"),
        (&[1.0, -1.0], 2.0, "a degree"),
        (&[1.0, f64::NAN], 2.0, "a degree"),
        (&[1.0, 1.0], 0.0, "volume"),
        (&[1.0, 1.0], f64::NAN, "volume"),
    ] {
        let outcome =
            EigenSolver::new().modularity_vector(&grid(2, 1, 1.0), degrees, volume, |_| false);
        assert!(outcome.unwrap_err().to_string().starts_with(name));
    }
}

#[test]
fn the_normalized_vector_of_a_path_is_a_cosine_at_any_scale() {
    for weight in [1.0, 1e-300, 1e300] {
        let path =
            Graph::from_weighted_edges((0..20).map(|node| (node, node + 1, weight))).unwrap();
        let find = |degrees| EigenSolver::new().rough_normalized_vector(&path, degrees, |_| false);
        let degrees = path.degrees();
        let (vector, _) = find(&degrees).unwrap();
        for (node, entry) in vector.iter().enumerate() {
            let expected = (PI * node as f64 / 20.0).cos();
            assert!((entry / vector[0] - expected).abs() < 1e-6, "{vector:?}");
        }
        for wrong in [&degrees[1..], &[0.0; 21]] {
            assert!(matches!(
                find(wrong),
                Err(EigenError::InvalidParameter { .. })
            ));
        }
    }
}
