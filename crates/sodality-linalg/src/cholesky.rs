//! The exact sparse Cholesky factor, in an approximate minimum degree order.
//!
//! It runs on one thread, which keeps its bits independent of the thread count.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::cholesky::llt::factor::LltRegularization;
use faer::perm::PermRef;
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::{
    LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use crate::{GroundedLaplacian, SolveError};

/// Relative additions to the diagonal, tried in turn. Weights far enough apart round a pivot to
/// zero; the factor of a nearby matrix still preconditions the true one well.
const DIAGONAL_SHIFTS: [f64; 4] = [0.0, 1e-15, 1e-13, 1e-10];

/// A fill-reducing order, which tells what the factor will cost before it is made.
pub(crate) struct Ordering {
    column_starts: Vec<usize>,
    /// The upper triangle, with the diagonal last in each column.
    rows: Vec<usize>,
    forward: Vec<usize>,
    inverse: Vec<usize>,
    pub(crate) factor_entries: f64,
    pub(crate) multiplications: f64,
}

impl Ordering {
    pub(crate) fn new(system: &GroundedLaplacian) -> Result<Self, SolveError> {
        let size = system.dimension();
        let (mut column_starts, mut rows) =
            (vec![0], Vec::with_capacity(size + system.targets.len() / 2));
        for column in 0..size {
            rows.extend(above_diagonal(system, column).map(|(row, _)| row as usize));
            rows.push(column);
            column_starts.push(rows.len());
        }
        let (mut forward, mut inverse) = (vec![0; size], vec![0; size]);
        let pattern = SymbolicSparseColMatRef::new_checked(size, size, &column_starts, None, &rows);
        let mut memory = reserve(amd::order_scratch::<usize>(size, rows.len()))?;
        let count = amd::order(
            &mut forward,
            &mut inverse,
            pattern,
            amd::Control::default(),
            MemStack::new(&mut memory),
        )
        .map_err(SolveError::factorization)?;
        let (factor_entries, multiplications) = (count.n_div + size as f64, count.n_mult_subs_ldl);
        Ok(Self {
            column_starts,
            rows,
            forward,
            inverse,
            factor_entries,
            multiplications,
        })
    }

    pub(crate) fn factor(
        self,
        system: &GroundedLaplacian,
        max_entries: usize,
    ) -> Result<ExactFactor, SolveError> {
        if self.factor_entries > max_entries as f64 {
            return Err(SolveError::FactorTooLarge {
                entries: self.factor_entries as usize,
                limit: max_entries,
            });
        }
        let size = system.dimension();
        let pattern =
            SymbolicSparseColMatRef::new_checked(size, size, &self.column_starts, None, &self.rows);
        let order =
            SymmetricOrdering::Custom(PermRef::new_checked(&self.forward, &self.inverse, size));
        let symbolic = factorize_symbolic_cholesky(pattern, Side::Upper, order, Default::default())
            .map_err(SolveError::factorization)?;
        Vec::<f64>::new()
            .try_reserve_exact(symbolic.len_val())
            .map_err(SolveError::factorization)?;
        let mut values = vec![0.0; symbolic.len_val()];
        let mut memory =
            reserve(symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()))?;
        for shift in DIAGONAL_SHIFTS {
            let mut entries = Vec::with_capacity(self.rows.len());
            for column in 0..size {
                entries.extend(above_diagonal(system, column).map(|(_, weight)| -weight));
                entries.push(system.diagonal[column] * (1.0 + shift));
            }
            let outcome = symbolic.factorize_numeric_llt(
                &mut values,
                SparseColMatRef::new(pattern, &entries),
                Side::Upper,
                LltRegularization::default(),
                Par::Seq,
                MemStack::new(&mut memory),
                Default::default(),
            );
            if outcome.is_ok() {
                return Ok(ExactFactor { symbolic, values });
            }
        }
        Err(SolveError::factorization(
            "the weights are too far apart for 64-bit floats",
        ))
    }
}

fn above_diagonal(system: &GroundedLaplacian, column: usize) -> impl Iterator<Item = (u32, f64)> {
    system
        .entries(column)
        .take_while(move |&(row, _)| (row as usize) < column)
}

fn reserve(request: StackReq) -> Result<MemBuffer, SolveError> {
    MemBuffer::try_new(request).map_err(SolveError::factorization)
}

#[derive(Debug)]
pub(crate) struct ExactFactor {
    symbolic: SymbolicCholesky<usize>,
    values: Vec<f64>,
}

impl ExactFactor {
    /// Multiplies `width` columns, stored row after row, by the inverse.
    pub(crate) fn apply(&self, panel: &mut [f64], width: usize) {
        let mut memory =
            MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(width, Par::Seq));
        let columns = MatMut::from_row_major_slice_mut(panel, self.symbolic.nrows(), width);
        LltRef::new(&self.symbolic, &self.values).solve_in_place_with_conj(
            Conj::No,
            columns,
            Par::Seq,
            MemStack::new(&mut memory),
        );
    }
}
