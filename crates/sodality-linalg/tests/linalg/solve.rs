use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodality_graph::{Graph, NodeId};
use sodality_linalg::{Columns, GroundedLaplacian, LaplacianSolver, SolveError, SolveMethod};

use crate::support::{dense_solve, grid, on_threads, random_graph};

const METHODS: [SolveMethod; 5] = [
    SolveMethod::Auto,
    SolveMethod::Cholesky,
    SolveMethod::Cg,
    SolveMethod::ApproxCholesky,
    SolveMethod::Multilevel,
];

/// Column `c` holds grounded node `c` at 1 and the others at 0.
fn boundary_columns(graph: &Graph, system: &GroundedLaplacian, columns: NodeId) -> Vec<f64> {
    let column = |seed| {
        system
            .free_nodes()
            .iter()
            .map(move |&node| graph.edge_weight(node, seed).unwrap_or(0.0))
    };
    (0..columns).flat_map(column).collect()
}

fn solver(graph: &Graph, grounded: NodeId, method: SolveMethod) -> (LaplacianSolver, Vec<f64>) {
    let system = GroundedLaplacian::new(graph, 0..grounded).unwrap();
    let right_sides = boundary_columns(graph, &system, grounded);
    (LaplacianSolver::new(system).method(method), right_sides)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_method_agrees_with_a_dense_solve(
        nodes in 22..50u32,
        density in 1..5usize,
        grounded in prop::sample::select(vec![1, 2, 4, 5, 17, 21]),
        decades in prop::sample::select(vec![0.0, 1.0, 3.0, 12.0]),
        rng_seed: u64,
    ) {
        let graph = random_graph(nodes, density * nodes as usize, decades, rng_seed);
        for method in METHODS {
            let (mut solver, right_sides) = solver(&graph, grounded, method);
            let (solutions, report) = solver.solve(&right_sides).unwrap();
            prop_assert!(report.residual <= 1e-8);
            let free = solver.system().free_nodes();
            for (solution, right_side) in solutions.chunks(free.len().max(1)).zip(right_sides.chunks(free.len().max(1))) {
                for (found, expected) in solution.iter().zip(dense_solve(&graph, free, right_side)) {
                    prop_assert!((found - expected).abs() < 1e-6, "{method:?}: {found} for {expected}");
                }
            }
        }
    }
}

#[test]
fn many_weighted_columns_agree_with_a_dense_solve() {
    for decades in [1.0, 8.0] {
        let graph = random_graph(120, 500, decades, 7);
        let (mut solver, right_sides) = solver(&graph, 70, SolveMethod::Cg);
        let (solutions, free) = (
            solver.solve(&right_sides).unwrap().0,
            solver.system().free_nodes(),
        );
        let expected = right_sides
            .chunks(free.len())
            .flat_map(|column| dense_solve(&graph, free, column));
        assert!(
            solutions
                .iter()
                .zip(expected)
                .all(|(found, expected)| (found - expected).abs() < 1e-6)
        );
    }
}

#[test]
fn the_reported_residual_is_the_true_one() {
    let graph = random_graph(3000, 15_000, 0.0, 3);
    for method in [SolveMethod::Cg, SolveMethod::ApproxCholesky] {
        let (solver, right_sides) = solver(
            &graph,
            if method == SolveMethod::Cg { 70 } else { 5 },
            method,
        );
        let mut solver = solver.tolerance(1e-6);
        let (solutions, report) = solver.solve(&right_sides).unwrap();
        let system = solver.system();
        let relative = |(x, b): (&[f64], &[f64])| {
            let value = |node| system.row_of(node).map_or(0.0, |row| x[row]);
            let flow = |&node: &NodeId| {
                graph
                    .neighbors(node)
                    .iter()
                    .map(|&other| value(node) - value(other))
                    .sum::<f64>()
            };
            let left: f64 = system
                .free_nodes()
                .iter()
                .map(flow)
                .zip(b)
                .map(|(flow, b)| (flow - b).powi(2))
                .sum();
            (left / b.iter().map(|b| b * b).sum::<f64>()).sqrt()
        };
        let columns = solutions
            .chunks(system.dimension())
            .zip(right_sides.chunks(system.dimension()));
        let worst = columns.map(relative).fold(0.0, f64::max);
        assert!(
            worst <= 1e-6 && (worst / report.residual - 1.0).abs() < 1e-3,
            "{worst} {report:?}"
        );
    }
}

#[test]
fn any_thread_count_gives_the_same_bits() {
    let cases = [
        (random_graph(3000, 15_000, 0.0, 1), 70, SolveMethod::Auto),
        (random_graph(9000, 40_000, 1.0, 2), 3, SolveMethod::Cg),
        (random_graph(9000, 40_000, 12.0, 3), 3, SolveMethod::Auto),
        (grid(140), 18, SolveMethod::Auto),
        (grid(190), 1, SolveMethod::Multilevel),
        (
            random_graph(3000, 33_000, 1.0, 2),
            5,
            SolveMethod::Multilevel,
        ),
    ];
    for (graph, grounded, method) in cases {
        let solve = |threads| {
            let (mut solver, right_sides) = solver(&graph, grounded, method);
            on_threads(threads, || solver.solve(&right_sides).unwrap())
        };
        let serial = solve(1);
        assert!(solve(2) == serial && solve(8) == serial);
    }
}

#[test]
fn the_default_suits_the_graph_and_factors_once() {
    let expander = random_graph(5000, 40_000, 0.0, 1);
    let stiff: Vec<_> = expander
        .edges()
        .map(|(from, to, _)| (from, to, if (from + to) % 50 == 0 { 1e12 } else { 1.0 }))
        .collect();
    let cases = [
        (expander, 50, SolveMethod::Cg),
        (
            Graph::from_weighted_edges(stiff).unwrap(),
            2,
            SolveMethod::ApproxCholesky,
        ),
        (grid(120), 30, SolveMethod::Cholesky),
        (grid(150), 1, SolveMethod::Multilevel),
    ];
    for (graph, grounded, expected) in cases {
        let (mut solver, right_sides) = solver(&graph, grounded, SolveMethod::Auto);
        let (first, second) = (
            solver.solve(&right_sides).unwrap().1,
            solver.solve(&right_sides).unwrap().1,
        );
        assert_eq!(
            (first.method, first.factored),
            (expected, expected != SolveMethod::Cg)
        );
        assert_eq!((second.method, second.factored), (expected, false));
    }
}

#[test]
fn a_mesh_that_is_factored_in_halves_is_solved_in_one_step() {
    let mesh = grid(110);
    let weighted = mesh
        .edges()
        .map(|(from, to, _)| (from, to, 1.0 + f64::from((from * 7 + to) % 5)));
    let (mut exact, right_sides) = solver(
        &Graph::from_weighted_edges(weighted).unwrap(),
        3,
        SolveMethod::Cholesky,
    );
    let (solutions, report) = exact.solve(&right_sides).unwrap();
    assert!(
        report.iterations == 1 && report.residual < 1e-10,
        "{report:?}"
    );
    let (expected, _) = exact
        .method(SolveMethod::ApproxCholesky)
        .solve(&right_sides)
        .unwrap();
    assert!(
        solutions
            .iter()
            .zip(expected)
            .all(|(found, expected)| (found - expected).abs() < 1e-6)
    );
}

#[test]
fn multilevel_iterations_barely_grow_with_the_graph() {
    let iterations = |graph: &Graph, method| {
        let (mut solver, right_sides) = solver(graph, 2, method);
        solver.solve(&right_sides).unwrap().1.iterations
    };
    let reweighted = |graph: Graph| {
        let edges = graph
            .edges()
            .map(|(from, to, _)| (from, to, 1.0 + f64::from((from * 7919 + to * 31) % 97)));
        Graph::from_weighted_edges(edges).unwrap()
    };
    for (small, large) in [
        (grid(30), grid(120)),
        (reweighted(grid(30)), reweighted(grid(120))),
    ] {
        let [few, more] = [&small, &large].map(|graph| iterations(graph, SolveMethod::Multilevel));
        assert!(
            2 * more <= 3 * few && 4 * more < iterations(&small, SolveMethod::Cg),
            "{few}, {more}"
        );
    }
}

#[test]
fn a_long_path_is_a_straight_line() {
    let nodes = 100_000;
    let path = Graph::from_edges((1..nodes).map(|node| (node - 1, node))).unwrap();
    let system = GroundedLaplacian::new(&path, [0, nodes - 1]).unwrap();
    let right_side = boundary_columns(&path, &system, 1);
    let (line, _) = LaplacianSolver::new(system).solve(&right_side).unwrap();
    for (node, value) in (1..).zip(line) {
        assert!((value - (1.0 - f64::from(node) / f64::from(nodes - 1))).abs() < 1e-6);
    }
}

#[test]
fn the_scale_of_the_weights_does_not_matter() {
    let graph = random_graph(60, 200, 2.0, 5);
    for method in METHODS {
        let solve = |factor: f64| {
            let scaled = Graph::from_weighted_edges(
                graph
                    .edges()
                    .map(|(from, to, weight)| (from, to, weight * factor)),
            );
            let (mut solver, right_sides) = solver(&scaled.unwrap(), 3, method);
            solver.solve(&right_sides).unwrap().0
        };
        assert_eq!(solve(2f64.powi(900)), solve(1.0));
        assert_eq!(solve(2f64.powi(-900)), solve(1.0));
    }
}

#[test]
fn weights_that_rounding_would_swamp_are_refused_unless_they_do_not_matter() {
    let solve = |edges: &[_], method| {
        let (mut solver, right_sides) = solver(
            &Graph::from_weighted_edges(edges.to_vec()).unwrap(),
            2,
            method,
        );
        solver
            .solve(&right_sides)
            .map(|(solutions, _)| solutions[0])
    };
    let hanging_pair = |heavy| [(0, 2, 1.0), (2, 3, heavy), (3, 1, 1.0)];
    assert!((solve(&hanging_pair(1e22), SolveMethod::Auto).unwrap() - 0.5).abs() < 1e-6);
    for (heavy, method) in [
        (1e22, SolveMethod::Cg),
        (1e22, SolveMethod::Cholesky),
        (1e40, SolveMethod::Auto),
    ] {
        assert!(matches!(
            solve(&hanging_pair(heavy), method),
            Err(SolveError::WeightsTooFarApart { .. })
        ));
    }
    let vanishing = [(0, 2, 1e300), (0, 3, 1e-300)];
    assert!(matches!(
        solve(&vanishing, SolveMethod::Auto),
        Err(SolveError::WeightsTooFarApart { .. })
    ));
    let irrelevant = [(0, 2, 1.0), (1, 2, 3.0), (2, 2, 1e200), (3, 4, 1e250)];
    assert!((solve(&irrelevant, SolveMethod::Auto).unwrap() - 0.25).abs() < 1e-6);
}

#[test]
fn nodes_without_a_path_to_the_ground_get_no_row() {
    let graph = Graph::from_edges([(0, 1), (1, 1), (2, 3), (1, 4)]).unwrap();
    let system = GroundedLaplacian::new(&graph, [0, 0]).unwrap();
    assert_eq!(
        (system.free_nodes(), system.unreached()),
        (&[1, 4][..], &[2, 3][..])
    );
    assert_eq!(
        [0, 2, 4, 9].map(|node| system.row_of(node)),
        [None, None, Some(1), None]
    );
    assert!(matches!(
        GroundedLaplacian::new(&graph, [5]),
        Err(SolveError::Graph(_))
    ));
}

#[test]
fn failures_name_their_cause() {
    let fresh = |method| solver(&grid(30), 2, method);
    let (stunted, right_sides) = fresh(SolveMethod::Cg);
    let Err(SolveError::NotConverged {
        iterations: 5,
        residual,
        ..
    }) = stunted.max_iterations(5).solve(&right_sides)
    else {
        panic!("five iterations cannot cross the grid");
    };
    assert!(residual > 1e-3 && residual.is_finite());
    for tolerance in [0.0, 1.0, f64::NAN] {
        let outcome = fresh(SolveMethod::Auto)
            .0
            .tolerance(tolerance)
            .solve(&right_sides);
        assert!(matches!(
            outcome,
            Err(SolveError::InvalidParameter {
                name: "tolerance",
                ..
            })
        ));
    }
    let cramped = |method| fresh(method).0.max_factor_entries(10).solve(&right_sides);
    assert!(matches!(
        cramped(SolveMethod::Cholesky),
        Err(SolveError::FactorTooLarge { limit: 10, .. })
    ));
    assert!(cramped(SolveMethod::Auto).is_ok());
    let mut solver = fresh(SolveMethod::Auto).0;
    assert!(matches!(
        solver.solve(&[1.0]),
        Err(SolveError::WrongLength {
            dimension: 898,
            found: 1
        })
    ));
    assert!(matches!(
        solver.solve(&[f64::NAN; 898]),
        Err(SolveError::InvalidEntry { row: 0, .. })
    ));

    struct Cancelled;
    impl Columns for Cancelled {
        fn count(&self) -> usize {
            1
        }
        fn right_hand_side(&self, _: usize, add: &mut dyn FnMut(usize, f64)) {
            add(0, 1.0);
        }
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    assert_eq!(
        solver.solve_columns(&Cancelled, |_| {}),
        Err(SolveError::Cancelled)
    );
}
