//! The separator between two pieces: finding it, and the dense system that is left on it.

use std::ops::RangeInclusive;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{
    LltRegularization, cholesky_in_place, cholesky_in_place_scratch,
};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{Mat, Par};
use rayon::prelude::*;

use super::piece::{Piece, Triangle, product};
use crate::matrix::{Levels, Matrix};

/// A smaller matrix is factored in about the time that looking for a separator takes.
const LEAST_ROWS: usize = 10_000;
/// A narrower separator means a nearly linear factor, which is best left whole.
const LEAST_SEPARATOR: usize = 32;
/// The shares of the rows, in per cent, that may lie before the separator.
const BALANCE: RangeInclusive<usize> = 44..=55;

/// Two sets of rows with no entry between them, and the rows that separate them; or else all rows
/// as one set. The separator is a level of a breadth-first search from one end of the matrix.
pub(super) fn dissect(matrix: &Matrix) -> (Vec<Vec<u32>>, Vec<u32>) {
    let size = matrix.dimension();
    let whole = || (vec![(0..size as u32).collect()], Vec::new());
    if size < LEAST_ROWS {
        return whole();
    }
    let from = |row| matrix.levels_from(row, &mut vec![false; size]);
    let Levels { order, ends } = from(from(0).order.last().copied().unwrap_or(0));
    let balanced = ends
        .windows(2)
        .filter(|level| BALANCE.contains(&(level[0] * 100 / size)));
    // A separator much wider than a plane mesh's would cost more, as a dense block, than it saves.
    let suits =
        |level: &&[usize]| (LEAST_SEPARATOR..=2 * size.isqrt()).contains(&(level[1] - level[0]));
    let Some(&[start, end]) = balanced
        .min_by_key(|level| level[1] - level[0])
        .filter(suits)
    else {
        return whole();
    };
    let mut sides = vec![1; size];
    order[..end]
        .iter()
        .enumerate()
        .for_each(|(index, &row)| sides[row as usize] = if index < start { 0 } else { 2 });
    let rows_on = |side: u8| {
        (0..size as u32)
            .filter(|&row| sides[row as usize] == side)
            .collect()
    };
    (vec![rows_on(0), rows_on(1)], rows_on(2))
}

/// The dense factor of what remains on the separator once both pieces are eliminated.
#[derive(Debug)]
pub(super) struct Seam {
    rows: Vec<u32>,
    factor: Mat<f64>,
}

impl Seam {
    /// `None` means that a pivot was not positive.
    pub(super) fn new(matrix: &Matrix, rows: &[u32], pieces: &[Piece], shift: f64) -> Option<Self> {
        let remainders: Vec<_> = pieces
            .par_iter()
            .map(|piece| product(piece.corner.as_ref(), piece.corner.transpose()))
            .collect();
        let mut factor = sum(rows.len(), rows.len(), |_, _| 0.0, remainders);
        // Each piece's remainder has the separator's own entries in it, so one copy is too many.
        for (row, column, value) in Triangle::new(matrix, rows, shift).ok()?.entries() {
            factor[(column, row)] -= value;
        }
        let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(
            rows.len(),
            Par::Seq,
            Default::default(),
        ));
        cholesky_in_place(
            factor.as_mut(),
            LltRegularization::default(),
            Par::Seq,
            MemStack::new(&mut memory),
            Default::default(),
        )
        .ok()?;
        Some(Self {
            rows: rows.to_vec(),
            factor,
        })
    }

    /// The solution on the separator, for its rows of `panel` plus the pieces' `loads`.
    pub(super) fn solve(
        &self,
        panel: &[f64],
        width: usize,
        loads: impl IntoIterator<Item = Mat<f64>>,
    ) -> Mat<f64> {
        let mut values = sum(
            self.rows.len(),
            width,
            |index, lane| panel[self.rows[index] as usize * width + lane],
            loads,
        );
        solve_lower_triangular_in_place(self.factor.as_ref(), values.as_mut(), Par::Seq);
        solve_upper_triangular_in_place(self.factor.transpose(), values.as_mut(), Par::Seq);
        values
    }
}

fn sum(
    rows: usize,
    columns: usize,
    start: impl Fn(usize, usize) -> f64,
    terms: impl IntoIterator<Item = Mat<f64>>,
) -> Mat<f64> {
    let terms: Vec<_> = terms.into_iter().collect();
    Mat::from_fn(rows, columns, |row, column| {
        terms
            .iter()
            .fold(start(row, column), |sum, term| sum + term[(row, column)])
    })
}
