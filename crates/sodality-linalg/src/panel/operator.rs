//! A grounded Laplacian in one precision.

use std::sync::Arc;

use super::prefetch::prefetch;
use super::real::{Real, lanes};
use super::rows::Rows;
use crate::matrix::Matrix;

/// The matrix as the iteration reads it. Copies in two precisions share their pattern.
#[derive(Debug)]
pub(crate) struct Operator<T> {
    pub(crate) offsets: Arc<Vec<usize>>,
    pub(crate) targets: Arc<Vec<u32>>,
    pub(crate) weights: Option<Vec<T>>,
    /// The weight to the ground if there are weights, and otherwise the diagonal.
    pub(crate) own: Vec<T>,
    pub(crate) inverse_diagonal: Vec<T>,
    /// As [`Matrix::resistances`], where the stopping rule uses them; otherwise empty.
    pub(crate) resistances: Vec<T>,
}

impl<T: Real> Operator<T> {
    pub(crate) fn of_matrix(matrix: &Matrix) -> Self {
        let own = match matrix.weights {
            Some(_) => &matrix.ground,
            None => &matrix.diagonal,
        };
        let inverse = |&value: &f64| T::of(value.recip());
        Self {
            offsets: Arc::clone(&matrix.offsets),
            targets: Arc::clone(&matrix.targets),
            weights: matrix.weights.as_deref().map(convert),
            own: convert(own),
            inverse_diagonal: matrix.diagonal.iter().map(inverse).collect(),
            resistances: convert(matrix.resistances.as_deref().unwrap_or_default()),
        }
    }

    /// The same matrix in another precision.
    pub(crate) fn converted<U: Real>(&self) -> Operator<U> {
        Operator {
            offsets: Arc::clone(&self.offsets),
            targets: Arc::clone(&self.targets),
            weights: self.weights.as_deref().map(convert),
            own: convert(&self.own),
            inverse_diagonal: convert(&self.inverse_diagonal),
            resistances: convert(&self.resistances),
        }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.own.len()
    }

    /// Rows and entries together: what a product costs.
    pub(crate) fn size(&self) -> usize {
        self.dimension() + self.targets.len()
    }

    /// The weight from `row` to the ground.
    pub(crate) fn ground(&self, row: usize) -> f64 {
        match self.weights {
            Some(_) => self.own[row].into(),
            None => self.own[row].into() - self.rows().targets(row).len() as f64,
        }
    }

    /// Starts loading the first entries of `row`.
    #[inline(always)]
    pub(crate) fn prefetch_row(&self, row: usize) {
        for at in [self.offsets[row], self.offsets[row] + 15] {
            prefetch(&self.targets, at);
            self.weights
                .iter()
                .for_each(|weights| prefetch(weights, at));
        }
    }

    #[inline(always)]
    pub(crate) fn rows(&self) -> Rows<'_, T> {
        Rows {
            offsets: &self.offsets,
            targets: &self.targets,
            weights: self.weights.as_deref(),
            own: &self.own,
        }
    }
}

fn convert<T: Real, U: Real>(values: &[T]) -> Vec<U> {
    values.iter().map(|&value| U::of(value.into())).collect()
}

/// Adds a row of the residual to the squares of its two norms: the plain one, and the one that
/// weighs each row by how far a residual there moves the solution.
#[inline(always)]
pub(crate) fn add_to_norms<T: Real, const W: usize>(
    residual: [T; W],
    resistance: Option<&T>,
    [plain, weighted]: &mut [[T; W]; 2],
) {
    *plain = lanes(|lane| plain[lane] + residual[lane] * residual[lane]);
    if let Some(&resistance) = resistance {
        let moved: [T; W] = lanes(|lane| residual[lane] * resistance);
        *weighted = lanes(|lane| weighted[lane] + moved[lane] * moved[lane]);
    }
}
