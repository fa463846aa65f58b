//! Tests of the seeded methods.

mod accuracy;
mod affinities;
mod cases;
mod suggestion;

use sodality_algorithms::WalkSolver;

const EXACT: [WalkSolver; 4] = [
    WalkSolver::Auto,
    WalkSolver::Cholesky,
    WalkSolver::Cg,
    WalkSolver::ApproxCholesky,
];
