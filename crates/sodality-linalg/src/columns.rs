use std::ops::Range;

/// Right-hand sides that are made when they are needed, so that they never all exist at once.
///
/// There is an example on [`LaplacianSolver::solve_columns`](crate::LaplacianSolver::solve_columns).
pub trait Columns: Sync {
    /// The number of right-hand sides.
    fn count(&self) -> usize;

    /// Calls `add(row, value)` for the non-zero entries of a right-hand side. Repeated rows sum.
    fn right_hand_side(&self, column: usize, add: &mut dyn FnMut(usize, f64));

    /// Likewise for the solution to start from. The default starts from zero.
    fn guess(&self, column: usize, add: &mut dyn FnMut(usize, f64)) {
        let _ = (column, add);
    }

    /// Asked at every iteration; `true` ends the solve with
    /// [`SolveError::Cancelled`](crate::SolveError::Cancelled).
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// The solutions of a few consecutive columns.
#[derive(Clone, Copy, Debug)]
pub struct SolvedPanel<'a> {
    pub(crate) first: usize,
    pub(crate) count: usize,
    pub(crate) stride: usize,
    pub(crate) values: &'a [f64],
    pub(crate) positions: &'a [u32],
    pub(crate) scratch_bytes: usize,
}

impl<'a> SolvedPanel<'a> {
    /// The columns that these are the solutions of.
    #[inline]
    pub fn columns(&self) -> Range<usize> {
        self.first..self.first + self.count
    }

    /// The scratch of the thread that solved these, for the test of what the docs promise.
    #[doc(hidden)]
    pub fn scratch_bytes(&self) -> usize {
        self.scratch_bytes
    }

    /// The value of each of those columns in `row`; empty if there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> &'a [f64] {
        self.values
            .get(position(self.positions, row).saturating_mul(self.stride)..)
            .and_then(|rest| rest.get(..self.count))
            .unwrap_or(&[])
    }
}

/// Where a caller's row is stored. With no `positions`, rows are in place.
#[inline]
pub(crate) fn position(positions: &[u32], row: usize) -> usize {
    positions
        .get(row)
        .map_or(row, |&position| position as usize)
}

/// Whole columns, one after another.
pub(crate) struct DenseColumns<'a> {
    pub(crate) values: &'a [f64],
    pub(crate) dimension: usize,
}

impl Columns for DenseColumns<'_> {
    fn count(&self) -> usize {
        self.values.len().checked_div(self.dimension).unwrap_or(0)
    }

    fn right_hand_side(&self, column: usize, add: &mut dyn FnMut(usize, f64)) {
        for (row, &value) in self.values[column * self.dimension..][..self.dimension]
            .iter()
            .enumerate()
        {
            add(row, value);
        }
    }
}
