//! The solvers against dense arithmetic.

mod cholesky;
mod eigen;
mod scratch;
mod solve;
mod support;
