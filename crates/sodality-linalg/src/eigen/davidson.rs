//! Davidson's method for the least eigenpair that is orthogonal to the constant vector.
//!
//! A restart keeps the best few estimates and the one before, which preserves most of the speed of
//! an unbounded basis (Stathopoulos and Saad 1998).

use std::{mem, slice};

use sodality_graph::Graph;

use super::laplacian::Laplacian;
use super::operator::Operator;
use super::run::{Eigenpair, Run};
use super::vector::{add_combination, centre, dots, normalise, scale};
use super::{EigenError, dense};
use crate::approximate::ApproxFactor;

const MAX_VECTORS: usize = 10;
const KEPT_ESTIMATES: usize = 3;

/// The factor is worth its cost once the eigenvalue is below this share of the diagonal…
const SMALL_EIGENVALUE: f64 = 0.03;
/// …or the diagonal alone has had this many tries.
const MAX_DIAGONAL_STEPS: usize = 200;

/// Beside a degree of 1, a lighter edge is lost to rounding.
const MIN_WEIGHT: f64 = f64::EPSILON;

/// `start` has length 1 and mean 0.
pub(super) fn least_eigenpair(
    operator: &Laplacian<'_>,
    start: Vec<f64>,
    run: &mut Run<'_>,
) -> Result<Eigenpair, EigenError> {
    let mut basis = Basis {
        operator,
        vectors: Vec::new(),
        projected: Vec::new(),
        product: vec![0.0; start.len()],
    };
    let mut preconditioner = None;
    let mut residual = vec![0.0; start.len()];
    let (mut vector, mut previous, mut rotation) = (start, Vec::new(), Vec::new());
    loop {
        let value = operator.multiply(&vector, 0.0, &mut residual);
        let error = add_combination(&mut residual, &[-value], slice::from_ref(&vector)).sqrt();
        let estimate = run.estimate(value, error, operator.size_at(&vector));
        if run.accepts(&estimate) || run.is_spent() {
            return Ok(Eigenpair { vector, ..estimate });
        }
        run.step()?;
        match basis.vectors.len() {
            0 => drop(basis.extend(vector.clone())),
            MAX_VECTORS => basis.restart(&rotation, previous),
            _ => {}
        }
        let direction = preconditioner
            .get_or_insert_with(|| Preconditioner::new(operator))
            .direction(&residual, value, &vector);
        if !basis.extend(direction) && !basis.extend(residual.clone()) {
            // Only rounding error is left to search in.
            return Ok(Eigenpair { vector, ..estimate });
        }
        rotation = dense::eigenvectors(&basis.projected);
        previous = mem::replace(&mut vector, basis.combination(&rotation[0]));
    }
}

/// Orthonormal vectors of mean 0, and the matrix as they see it.
struct Basis<'a> {
    operator: &'a Laplacian<'a>,
    vectors: Vec<Vec<f64>>,
    /// The lower triangle.
    projected: Vec<Vec<f64>>,
    product: Vec<f64>,
}

impl Basis<'_> {
    /// Adds what is new in `vector`, and says whether anything was.
    fn extend(&mut self, mut vector: Vec<f64>) -> bool {
        // A pass that cancels most of the vector leaves its rounding error magnified: repeat it.
        for _ in 0..3 {
            let length = normalise(&mut vector);
            if !length.is_normal() {
                return false;
            }
            centre(&mut vector);
            let mut overlaps = dots(&self.vectors, &vector);
            scale(&mut overlaps, -1.0);
            let left = add_combination(&mut vector, &overlaps, &self.vectors).sqrt();
            if left < 1e-14 {
                return false;
            } else if left > 0.3 {
                scale(&mut vector, left.recip());
                self.operator.multiply(&vector, 0.0, &mut self.product);
                self.vectors.push(vector);
                self.projected.push(dots(&self.vectors, &self.product));
                return true;
            }
        }
        false
    }

    fn combination(&self, weights: &[f64]) -> Vec<f64> {
        let mut vector = vec![0.0; self.product.len()];
        add_combination(&mut vector, weights, &self.vectors);
        vector
    }

    /// Projects afresh, so that no rounding error outlives a restart.
    fn restart(&mut self, rotation: &[Vec<f64>], previous: Vec<f64>) {
        let best = rotation[..KEPT_ESTIMATES]
            .iter()
            .map(|weights| self.combination(weights));
        let kept: Vec<_> = best.chain([previous]).collect();
        self.vectors.clear();
        self.projected.clear();
        for vector in kept {
            self.extend(vector);
        }
    }
}

/// Divides by the diagonal at first, and solves with an approximate Cholesky factor when it pays.
struct Preconditioner<'a> {
    operator: &'a Laplacian<'a>,
    diagonal: Vec<f64>,
    /// Taken by the one attempt at a factor. Should that fail, the diagonal still converges.
    ground: Option<Vec<f64>>,
    factor: Option<(ApproxFactor, Vec<f64>)>,
    steps: usize,
}

impl<'a> Preconditioner<'a> {
    fn new(operator: &'a Laplacian<'a>) -> Self {
        let ground = operator.ground();
        let diagonal = (operator.degrees.iter().zip(&ground))
            .map(|(degree, ground)| (degree + ground).max(f64::EPSILON))
            .collect();
        Self {
            operator,
            diagonal,
            ground: Some(ground),
            factor: None,
            steps: 0,
        }
    }

    /// Where to look next, given the residual of the estimate (`value`, `vector`).
    fn direction(&mut self, residual: &[f64], value: f64, vector: &[f64]) -> Vec<f64> {
        self.steps += 1;
        if self.ground.is_some() && self.needs_factor(value, vector) {
            self.factor = self.factorise();
        }
        let Some((factor, scratch)) = &mut self.factor else {
            return residual
                .iter()
                .zip(&self.diagonal)
                .map(|(entry, diagonal)| entry / diagonal)
                .collect();
        };
        let mut direction = residual.to_vec();
        factor.apply(&mut direction, scratch);
        direction
    }

    fn needs_factor(&self, value: f64, vector: &[f64]) -> bool {
        let terms = self
            .diagonal
            .iter()
            .zip(vector)
            .map(|(diagonal, entry)| diagonal * entry * entry);
        self.steps > MAX_DIAGONAL_STEPS
            || value + self.operator.shift < SMALL_EIGENVALUE * terms.sum::<f64>()
    }

    fn factorise(&mut self) -> Option<(ApproxFactor, Vec<f64>)> {
        let mut ground = self.ground.take()?;
        let (graph, weight_scale) = (self.operator.graph, self.operator.scale);
        let factor = if let (offsets, targets, Some(weights)) = graph.as_csr() {
            // Elimination multiplies weights, so they must be near 1. Loops play no part.
            let scaled = weights
                .iter()
                .map(|weight| (weight * weight_scale).clamp(MIN_WEIGHT, 1.0));
            let graph = Graph::from_csr(offsets.to_vec(), targets.to_vec(), Some(scaled.collect()));
            ApproxFactor::new(&graph.ok()?, &ground).ok()?
        } else {
            scale(&mut ground, weight_scale.recip());
            ApproxFactor::new(graph, &ground).ok()?
        };
        let scratch = vec![0.0; factor.scratch_len()];
        Some((factor, scratch))
    }
}
