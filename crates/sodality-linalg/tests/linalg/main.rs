//! The solvers against dense arithmetic.

mod eigen;
mod solve;
