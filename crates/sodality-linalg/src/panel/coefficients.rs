//! The product of the matrix with a panel.

use super::lanes::{Real, lanes};
use crate::matrix::Matrix;

/// Limits within which 32-bit floats gain several digits a round.
const SINGLE_DEPTH: usize = 24;
const SINGLE_WEIGHT_RANGE: f64 = 1e4;

#[derive(Debug)]
pub(crate) struct Precisions {
    pub(super) double: Coefficients<f64>,
    /// Present when most of the work may be done in 32-bit floats.
    pub(super) single: Option<Coefficients<f32>>,
}

impl Precisions {
    pub(crate) fn new(matrix: &Matrix) -> Self {
        let in_range = |&weight: &f64| weight == 0.0 || weight * SINGLE_WEIGHT_RANGE >= 1.0;
        let suits_single = matrix.depth <= SINGLE_DEPTH
            && matrix
                .weights
                .iter()
                .flatten()
                .chain(&matrix.ground)
                .all(in_range);
        Self {
            double: Coefficients::new(matrix),
            single: suits_single.then(|| Coefficients::new(matrix)),
        }
    }
}

/// The numbers of a system in one precision.
#[derive(Debug)]
pub(super) struct Coefficients<T> {
    weights: Option<Vec<T>>,
    /// The weight to the ground if there are weights, and otherwise the diagonal.
    own: Vec<T>,
    pub(super) inverse_diagonal: Vec<T>,
    pub(super) resistances: Option<Vec<T>>,
}

impl<T: Real> Coefficients<T> {
    fn new(matrix: &Matrix) -> Self {
        let convert = |values: &Vec<f64>| values.iter().map(|&value| T::of(value)).collect();
        Self {
            weights: matrix.weights.as_ref().map(convert),
            own: convert(if matrix.weights.is_some() {
                &matrix.ground
            } else {
                &matrix.diagonal
            }),
            inverse_diagonal: matrix
                .diagonal
                .iter()
                .map(|&value| T::of(value.recip()))
                .collect(),
            resistances: matrix.resistances.as_ref().map(convert),
        }
    }

    /// One row of the product with `panel`.
    #[inline(always)]
    pub(super) fn product<const W: usize>(
        &self,
        matrix: &Matrix,
        row: usize,
        panel: &[[T; W]],
    ) -> [T; W] {
        let span = matrix.span(row);
        let (targets, here, own) = (&matrix.targets[span.clone()], panel[row], self.own[row]);
        // Two sums, so that one addition need not wait for the last.
        let (mut even, mut odd) = ([T::default(); W], [T::default(); W]);
        let (pairs, last) = targets.as_chunks::<2>();
        if let Some(weights) = &self.weights {
            // Summing flows keeps a light edge's share from being rounded away beside a heavy one's.
            let (weight_pairs, last_weight) = weights[span].as_chunks::<2>();
            for (pair, weights) in pairs.iter().zip(weight_pairs) {
                let (first, second) = (&panel[pair[0] as usize], &panel[pair[1] as usize]);
                even = lanes(|lane| even[lane] + weights[0] * (first[lane] - here[lane]));
                odd = lanes(|lane| odd[lane] + weights[1] * (second[lane] - here[lane]));
            }
            if let (&[target], &[weight]) = (last, last_weight) {
                let there = &panel[target as usize];
                even = lanes(|lane| even[lane] + weight * (there[lane] - here[lane]));
            }
        } else {
            for pair in pairs {
                let (first, second) = (&panel[pair[0] as usize], &panel[pair[1] as usize]);
                even = lanes(|lane| even[lane] + first[lane]);
                odd = lanes(|lane| odd[lane] + second[lane]);
            }
            if let &[target] = last {
                let there = &panel[target as usize];
                even = lanes(|lane| even[lane] + there[lane]);
            }
        }
        lanes(|lane| own * here[lane] - (even[lane] + odd[lane]))
    }

    /// Adds a row of the residual to the squares of its two norms: the plain one, and the one that
    /// weighs each row by how far a residual there moves the solution.
    #[inline(always)]
    pub(super) fn add_to_norms<const W: usize>(
        &self,
        row: usize,
        residual: &[T; W],
        plain: &mut [T; W],
        weighted: &mut [T; W],
    ) {
        *plain = lanes(|lane| plain[lane] + residual[lane] * residual[lane]);
        if let Some(resistances) = &self.resistances {
            let resistance = resistances[row];
            let moved: [T; W] = lanes(|lane| residual[lane] * resistance);
            *weighted = lanes(|lane| weighted[lane] + moved[lane] * moved[lane]);
        }
    }
}
