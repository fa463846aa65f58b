use criterion::Criterion;
use sodality::generators::{Lfr, SeedDraw};
use sodality::prelude::*;

const SIDE: NodeId = 200;

pub(crate) fn benches(criterion: &mut Criterion) {
    let model = Lfr::new(10_000)
        .mean_degree(30.0)
        .max_degree(75)
        .community_sizes(25..=120)
        .mixing(0.3);
    let (social, truth) = model.generate().unwrap().into_parts();
    let social_seeds = Seeds::from_labels(SeedDraw::share(0.1).draw(&truth).unwrap());

    let across = (0..SIDE * SIDE)
        .filter(|node| node % SIDE > 0)
        .map(|node| (node - 1, node));
    let grid = Graph::from_edges(across.chain((SIDE..SIDE * SIDE).map(|node| (node - SIDE, node))))
        .unwrap();
    let grid_seeds = Seeds::from_labels((0..10).map(|seed| (seed * 3917, seed % 2)));

    let cases = [
        (
            "lfr",
            &social,
            social_seeds,
            [
                WalkSolver::Auto,
                WalkSolver::ApproxCholesky,
                WalkSolver::Local,
            ],
        ),
        (
            "grid",
            &grid,
            grid_seeds,
            [WalkSolver::Auto, WalkSolver::ApproxCholesky, WalkSolver::Cg],
        ),
    ];
    for (name, graph, seeds, solvers) in cases {
        for solver in solvers {
            let detector = SeededWalk::new(seeds.clone())
                .solver(solver)
                .assign(Assignment::Centred);
            criterion.bench_function(&format!("seeded/{name}/{solver:?}"), |bencher| {
                bencher.iter(|| detector.detect(graph).unwrap())
            });
        }
    }
}
