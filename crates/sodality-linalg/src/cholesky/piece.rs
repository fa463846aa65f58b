//! The sparse factor of one piece of the matrix, together with the separator that bounds it.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::cholesky::llt::factor::LltRegularization;
use faer::linalg::matmul::matmul;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLltRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, amd};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Accum, Conj, Mat, MatRef, Par, Side};

use crate::SolveError;
use crate::matrix::{Matrix, NO_ROW};

/// The upper triangle of the matrix on some of its rows, numbered in their order.
pub(super) struct Triangle {
    starts: Vec<u32>,
    rows: Vec<u32>,
    values: Vec<f64>,
}

impl Triangle {
    pub(super) fn new(matrix: &Matrix, rows: &[u32], shift: f64) -> Result<Self, SolveError> {
        let mut position = vec![NO_ROW; matrix.dimension()];
        (0..)
            .zip(rows)
            .for_each(|(index, &row)| position[row as usize] = index);
        let mut triangle = Self {
            starts: vec![0],
            rows: Vec::new(),
            values: Vec::new(),
        };
        for (column, &row) in (0..).zip(rows) {
            for (other, weight) in matrix.entries(row as usize) {
                if position[other as usize] < column {
                    triangle.rows.push(position[other as usize]);
                    triangle.values.push(-weight);
                }
            }
            triangle.rows.push(column);
            triangle
                .values
                .push(matrix.diagonal[row as usize] * (1.0 + shift));
            triangle
                .starts
                .push(u32::try_from(triangle.rows.len()).map_err(SolveError::factorization)?);
        }
        Ok(triangle)
    }

    fn pattern(&self) -> SymbolicSparseColMatRef<'_, u32> {
        let size = self.starts.len() - 1;
        SymbolicSparseColMatRef::new_unsorted_checked(size, size, &self.starts, None, &self.rows)
    }

    /// Every `(row, column, value)`.
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.starts
            .windows(2)
            .enumerate()
            .flat_map(move |(column, ends)| {
                (ends[0] as usize..ends[1] as usize)
                    .map(move |at| (self.rows[at] as usize, column, self.values[at]))
            })
    }
}

/// Reorders `rows`, which must be ascending, and counts the cost of their factor.
pub(super) fn minimum_degree(
    matrix: &Matrix,
    rows: &[u32],
) -> Result<(Vec<u32>, amd::FlopCount), SolveError> {
    let triangle = Triangle::new(matrix, rows, 0.0)?;
    let (mut order, mut inverse) = (vec![0; rows.len()], vec![0; rows.len()]);
    let mut memory = reserve(amd::order_scratch::<u32>(rows.len(), triangle.rows.len()))?;
    let count = amd::order(
        &mut order,
        &mut inverse,
        triangle.pattern(),
        amd::Control::default(),
        MemStack::new(&mut memory),
    )
    .map_err(SolveError::factorization)?;
    Ok((
        order
            .into_iter()
            .map(|index| rows[index as usize])
            .collect(),
        count,
    ))
}

fn reserve(request: StackReq) -> Result<MemBuffer, SolveError> {
    MemBuffer::try_new(request).map_err(SolveError::factorization)
}

pub(super) fn product(left: MatRef<'_, f64>, right: MatRef<'_, f64>) -> Mat<f64> {
    let mut product = Mat::zeros(left.nrows(), right.ncols());
    matmul(product.as_mut(), Accum::Replace, left, right, 1.0, Par::Seq);
    product
}

#[derive(Debug)]
pub(super) struct Piece {
    rows: Vec<u32>,
    symbolic: SymbolicCholesky<u32>,
    values: Vec<f64>,
    /// The factor's last block, on the separator's rows.
    pub(super) corner: Mat<f64>,
}

impl Piece {
    /// Factors `rows` in their order, of which the last `seam` are the separator. `None` means that
    /// a pivot was not positive.
    pub(super) fn new(
        matrix: &Matrix,
        rows: &[u32],
        seam: usize,
        shift: f64,
    ) -> Result<Option<Self>, SolveError> {
        let triangle = Triangle::new(matrix, rows, shift)?;
        // Only a supernodal factor can be applied one triangle at a time, as a separator needs.
        let threshold = if seam > 0 {
            SupernodalThreshold::FORCE_SUPERNODAL
        } else {
            SupernodalThreshold::AUTO
        };
        let parameters = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: threshold,
            ..Default::default()
        };
        let symbolic = factorize_symbolic_cholesky(
            triangle.pattern(),
            Side::Upper,
            SymmetricOrdering::Identity,
            parameters,
        )
        .map_err(SolveError::factorization)?;
        Vec::<f64>::new()
            .try_reserve_exact(symbolic.len_val())
            .map_err(SolveError::factorization)?;
        let mut values = vec![0.0; symbolic.len_val()];
        let mut memory =
            reserve(symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()))?;
        let outcome = symbolic.factorize_numeric_llt(
            &mut values,
            SparseColMatRef::new(triangle.pattern(), &triangle.values),
            Side::Upper,
            LltRegularization::default(),
            Par::Seq,
            MemStack::new(&mut memory),
            Default::default(),
        );
        if outcome.is_err() {
            return Ok(None);
        }
        let mut piece = Self {
            rows: rows.to_vec(),
            symbolic,
            values,
            corner: Mat::new(),
        };
        piece.corner = piece.last_block(seam);
        Ok(Some(piece))
    }

    fn supernodal(&self) -> Option<SupernodalLltRef<'_, u32, f64>> {
        match self.symbolic.raw() {
            SymbolicCholeskyRaw::Supernodal(symbolic) => {
                Some(SupernodalLltRef::new(symbolic, &self.values))
            }
            SymbolicCholeskyRaw::Simplicial(_) => None,
        }
    }

    fn last_block(&self, size: usize) -> Mat<f64> {
        let (first, mut block) = (self.rows.len() - size, Mat::zeros(size, size));
        let Some(factor) = self.supernodal() else {
            return block;
        };
        for supernode in (0..factor.symbolic().n_supernodes()).map(|index| factor.supernode(index))
        {
            let (start, values) = (supernode.start(), supernode.val());
            for column in first.saturating_sub(start)..values.ncols() {
                let rows = (start..start + values.ncols())
                    .chain(supernode.pattern().iter().map(|&row| row as usize));
                for (index, row) in rows.enumerate().skip(column) {
                    block[(row - first, start + column - first)] = values[(index, column)];
                }
            }
        }
        block
    }

    fn inner_rows(&self) -> usize {
        self.rows.len() - self.corner.nrows()
    }

    /// Applies the lower triangle's inverse to the piece's own rows of `panel`.
    pub(super) fn forward(&self, panel: &[f64], width: usize) -> Mat<f64> {
        let mut values = Mat::zeros(self.rows.len(), width);
        for (index, &row) in self.rows[..self.inner_rows()].iter().enumerate() {
            for (lane, &value) in panel[row as usize * width..][..width].iter().enumerate() {
                values[(index, lane)] = value;
            }
        }
        if let Some(factor) = self.supernodal() {
            factor.l_solve_with_conj(
                Conj::No,
                values.as_mut(),
                Par::Seq,
                MemStack::new(&mut self.scratch(width)),
            );
        }
        values
    }

    /// What eliminating the piece's own rows adds to the separator's right-hand side.
    pub(super) fn load_on_seam(&self, values: &Mat<f64>) -> Mat<f64> {
        product(
            self.corner.as_ref(),
            values.subrows(self.inner_rows(), self.corner.nrows()),
        )
    }

    /// Finishes the solve, given the solution on the separator.
    pub(super) fn backward(&self, values: &mut Mat<f64>, on_seam: &Mat<f64>) {
        let mut memory = self.scratch(values.ncols());
        let stack = MemStack::new(&mut memory);
        values
            .subrows_mut(self.inner_rows(), on_seam.nrows())
            .copy_from(product(self.corner.transpose(), on_seam.as_ref()));
        match self.supernodal() {
            Some(factor) => {
                factor.l_transpose_solve_with_conj(Conj::No, values.as_mut(), Par::Seq, stack)
            }
            None => LltRef::new(&self.symbolic, &self.values).solve_in_place_with_conj(
                Conj::No,
                values.as_mut(),
                Par::Seq,
                stack,
            ),
        }
    }

    pub(super) fn scatter(&self, values: &Mat<f64>, panel: &mut [f64]) {
        let width = values.ncols();
        for (index, &row) in self.rows.iter().enumerate() {
            for (lane, value) in panel[row as usize * width..][..width]
                .iter_mut()
                .enumerate()
            {
                *value = values[(index, lane)];
            }
        }
    }

    fn scratch(&self, width: usize) -> MemBuffer {
        MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(width, Par::Seq))
    }
}
