//! The exact sparse Cholesky factor, `A = L Lᵀ`.
//!
//! | Step | Files |
//! | --- | --- |
//! | order the rows so that `L` stays sparse | `dissection`, `minimum_degree`, on a `subgraph` |
//! | count the entries of `L`, and so its cost | `tree` |
//! | group its columns into dense blocks, and those into parts for threads | `supernodes` |
//! | compute the blocks | `numeric`, with the kernels of `dense` |
//! | solve with them | `substitution`, by a `sweep` over each part |
//!
//! The order and the parts depend on the matrix alone, every sum runs in a fixed order, and no
//! multiplication is fused with an addition. So neither threads nor the SIMD width change a bit.

mod dense;
mod dissection;
mod minimum_degree;
mod numeric;
mod subgraph;
mod substitution;
mod supernodes;
mod sweep;
mod tree;

pub(crate) use self::substitution::ExactFactor;
use self::supernodes::Supernodes;
use self::tree::EliminationTree;
use crate::SolveError;
use crate::matrix::Matrix;

/// Relative additions to the diagonal, tried in turn. Weights far enough apart round a pivot to
/// zero; the factor of a nearby matrix still preconditions the true one well.
const DIAGONAL_SHIFTS: [f64; 4] = [0.0, 1e-15, 1e-13, 1e-10];

/// A fill-reducing order, which tells what the factor will cost before it is made.
pub(crate) struct Ordering {
    tree: EliminationTree,
    pub(crate) factor_entries: f64,
    pub(crate) multiplications: f64,
}

impl Ordering {
    pub(crate) fn new(matrix: &Matrix) -> Result<Self, SolveError> {
        let tree = EliminationTree::new(matrix, &dissection::order(matrix));
        let counts = || tree.counts.iter().map(|&count| f64::from(count));
        Ok(Self {
            factor_entries: counts().sum(),
            multiplications: counts().map(|count| count * (count - 1.0) / 2.0).sum(),
            tree,
        })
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
        let supernodes = Supernodes::new(matrix, &self.tree)?;
        for shift in DIAGONAL_SHIFTS {
            if let Some(values) = numeric::factor(matrix, &self.tree, &supernodes, shift)? {
                return Ok(ExactFactor::new(&self.tree, &supernodes, values));
            }
        }
        Err(SolveError::factorization(
            "the weights are too far apart for 64-bit floats",
        ))
    }
}
