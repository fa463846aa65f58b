//! Conjugate gradients on a panel of columns at once.
//!
//! A panel keeps the `W` values of each row side by side, so one read of the matrix and one cache
//! line for each edge serve all its columns. Columns never mix, and sums over rows are taken in
//! fixed blocks, so neither threads nor the SIMD width change a bit of the result.
//!
//! `real` has the rows and `passes` runs over them. `operator` is the matrix, `rows` multiplies by
//! it, and `cg` is the iteration.

mod cg;
mod operator;
mod passes;
mod prefetch;
mod real;
mod rows;

pub(crate) use cg::{Iteration, Norms, Precondition, relative, worst};
pub(crate) use operator::{Operator, add_to_norms};
pub(crate) use passes::BLOCK;
pub use passes::{Buffer, Passes, keep_rows_apart, nothing};
pub use prefetch::prefetch;
pub(crate) use real::width_for;
pub use real::{NARROW, Real, WIDEST, lanes};
pub use rows::Rows;
