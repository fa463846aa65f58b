//! One matrix in the precisions that it is solved in.

use crate::matrix::Matrix;
use crate::multilevel::Hierarchy;
use crate::panel::{Operator, Real};

/// Limits within which 32-bit floats gain several digits a round.
const MAX_SINGLE_DEPTH: usize = 24;
const MAX_SINGLE_WEIGHT_RANGE: f64 = 1e4;

#[derive(Debug)]
pub(super) struct Precisions {
    pub(super) double: Precision<f64>,
    /// Present when most of the work may be done in 32-bit floats.
    pub(super) single: Option<Precision<f32>>,
}

#[derive(Debug)]
pub(super) struct Precision<T> {
    pub(super) operator: Operator<T>,
    /// Present once [`Precisions::coarsen`] has run.
    pub(super) hierarchy: Option<Hierarchy<T>>,
}

impl Precisions {
    pub(super) fn new(matrix: &Matrix) -> Self {
        let in_range = |&weight: &f64| weight == 0.0 || weight * MAX_SINGLE_WEIGHT_RANGE >= 1.0;
        let mut weights = matrix.weights.iter().flatten().chain(&matrix.ground);
        let suits_single = matrix.depth <= MAX_SINGLE_DEPTH && weights.all(in_range);
        Self {
            double: Precision::new(matrix),
            single: suits_single.then(|| Precision::new(matrix)),
        }
    }

    pub(super) fn is_coarsened(&self) -> bool {
        self.double.hierarchy.is_some()
    }

    /// Builds the levels of the multilevel preconditioner.
    pub(super) fn coarsen(&mut self) {
        let hierarchy = Hierarchy::new(&self.double.operator);
        if let Some(single) = &mut self.single {
            single.hierarchy = Some(hierarchy.converted());
        }
        self.double.hierarchy = Some(hierarchy);
    }
}

impl<T: Real> Precision<T> {
    fn new(matrix: &Matrix) -> Self {
        Self {
            operator: Operator::of_matrix(matrix),
            hierarchy: None,
        }
    }
}
