//! Conjugate gradients on a panel of columns at once.
//!
//! A panel keeps the `W` values of each row side by side, so one read of the matrix and one cache
//! line for each edge serve all its columns. Columns never mix, and sums over rows are taken in
//! fixed blocks, so neither threads nor the SIMD width change a bit of the result.

mod cg;
mod coefficients;
mod lanes;
mod workspace;

pub(crate) use cg::Preconditioner;
pub(crate) use coefficients::Precisions;
#[cfg(feature = "cholesky")]
pub(crate) use lanes::keep_rows_apart;
pub(crate) use workspace::{Outcome, Task, Workspace};

/// Sixteen 32-bit floats fill a cache line.
pub(crate) const WIDEST: usize = 16;
pub(crate) const NARROW: usize = 4;

/// The width of the panel that holds `columns` columns.
pub(crate) fn width_for(columns: usize) -> usize {
    match columns {
        0 | 1 => 1,
        2..=NARROW => NARROW,
        _ => WIDEST,
    }
}
