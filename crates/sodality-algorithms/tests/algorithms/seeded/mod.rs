//! Tests of the seeded methods.

mod accuracy;
mod affinities;
mod auto;
mod cases;
mod probabilities;
mod suggestion;

use sodality_algorithms::WalkSolver;

const EXACT: [WalkSolver; 5] = [
    WalkSolver::Auto,
    WalkSolver::Cholesky,
    WalkSolver::Cg,
    WalkSolver::ApproxCholesky,
    WalkSolver::Multilevel,
];
