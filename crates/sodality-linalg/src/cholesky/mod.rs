//! The exact sparse Cholesky factor, in an approximate minimum degree order.
//!
//! A large mesh is first cut in two along a separator, so that two threads can order and factor a
//! half each. The cut depends on the matrix alone, so threads change no bit.

mod piece;
mod seam;

use rayon::prelude::*;

use self::piece::{Piece, minimum_degree};
use self::seam::{Seam, dissect};
use crate::SolveError;
use crate::matrix::Matrix;

/// Relative additions to the diagonal, tried in turn. Weights far enough apart round a pivot to
/// zero; the factor of a nearby matrix still preconditions the true one well.
const DIAGONAL_SHIFTS: [f64; 4] = [0.0, 1e-15, 1e-13, 1e-10];

/// A fill-reducing order, which tells what the factor will cost before it is made.
pub(crate) struct Ordering {
    /// The rows of each piece in order of elimination, the separator's last.
    pieces: Vec<Vec<u32>>,
    separator: Vec<u32>,
    pub(crate) factor_entries: f64,
    pub(crate) multiplications: f64,
}

impl Ordering {
    pub(crate) fn new(matrix: &Matrix) -> Result<Self, SolveError> {
        let (parts, separator) = dissect(matrix);
        let ordered: Vec<_> = parts
            .par_iter()
            .map(|rows| minimum_degree(matrix, rows))
            .collect::<Result<_, _>>()?;
        let seam = separator.len() as f64;
        let mut ordering = Self {
            pieces: Vec::new(),
            separator,
            factor_entries: 3.0 * seam * seam,
            multiplications: 3.0 * seam.powi(3),
        };
        for (mut rows, count) in ordered {
            ordering.factor_entries += count.n_div + rows.len() as f64;
            ordering.multiplications += count.n_mult_subs_ldl;
            rows.extend(&ordering.separator);
            ordering.pieces.push(rows);
        }
        Ok(ordering)
    }

    pub(crate) fn factor(
        self,
        matrix: &Matrix,
        max_entries: usize,
    ) -> Result<ExactFactor, SolveError> {
        if self.factor_entries > max_entries as f64 {
            return Err(SolveError::FactorTooLarge {
                entries: self.factor_entries as usize,
                limit: max_entries,
            });
        }
        for shift in DIAGONAL_SHIFTS {
            let factor = |rows: &Vec<u32>| Piece::new(matrix, rows, self.separator.len(), shift);
            let pieces: Option<Vec<Piece>> = self
                .pieces
                .par_iter()
                .map(factor)
                .collect::<Result<_, _>>()?;
            if let Some(pieces) = pieces
                && let Some(seam) = Seam::new(matrix, &self.separator, &pieces, shift)
            {
                return Ok(ExactFactor { pieces, seam });
            }
        }
        Err(SolveError::factorization(
            "the weights are too far apart for 64-bit floats",
        ))
    }
}

#[derive(Debug)]
pub(crate) struct ExactFactor {
    pieces: Vec<Piece>,
    seam: Seam,
}

impl ExactFactor {
    /// Multiplies `width` columns, stored row after row, by the inverse.
    pub(crate) fn apply(&self, panel: &mut [f64], width: usize) {
        let mut halfway: Vec<_> = self
            .pieces
            .par_iter()
            .map(|piece| piece.forward(panel, width))
            .collect();
        let on_seam = self.seam.solve(
            panel,
            width,
            self.pieces
                .iter()
                .zip(&halfway)
                .map(|(piece, values)| piece.load_on_seam(values)),
        );
        self.pieces
            .par_iter()
            .zip(&mut halfway)
            .for_each(|(piece, values)| piece.backward(values, &on_seam));
        for (piece, values) in self.pieces.iter().zip(&halfway) {
            piece.scatter(values, panel);
        }
    }
}
