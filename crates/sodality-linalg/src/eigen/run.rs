//! One search's count of iterations, its test of convergence, and its result.

use super::EigenError;
use super::error::require;
use super::vector::scale;

/// An eigenvalue with its eigenvector.
#[derive(Clone, Debug, PartialEq)]
pub struct Eigenpair {
    pub(super) value: f64,
    pub(super) vector: Vec<f64>,
    pub(super) residual: f64,
    pub(super) iterations: usize,
}

impl Eigenpair {
    /// The eigenvalue.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The eigenvector, of length 1; empty if only the value was asked for.
    pub fn vector(&self) -> &[f64] {
        &self.vector
    }

    /// ‖Mx − λx‖ as a share of |λ|. For an eigenvalue so near 0 that rounding would swamp that, it
    /// is a share of 10⁻⁵ times the size of the matrix.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The iterations that ran.
    pub fn iterations(&self) -> usize {
        self.iterations
    }
}

/// The budget and the stopping rule of one search.
pub(super) struct Run<'a> {
    tolerance: f64,
    max_iterations: usize,
    iterations: usize,
    stop: &'a mut dyn FnMut(usize) -> bool,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        tolerance: f64,
        max_iterations: usize,
        stop: &'a mut dyn FnMut(usize) -> bool,
    ) -> Result<Self, EigenError> {
        require(
            tolerance > 0.0 && tolerance < 1.0,
            "tolerance",
            tolerance,
            "between 0 and 1",
        )?;
        require(
            max_iterations > 0,
            "max_iterations",
            max_iterations,
            "at least 1",
        )?;
        Ok(Self {
            tolerance,
            max_iterations,
            iterations: 0,
            stop,
        })
    }

    pub(super) fn poll(&mut self) -> Result<(), EigenError> {
        if (self.stop)(self.iterations) {
            Err(EigenError::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Counts an iteration that is about to run.
    pub(super) fn step(&mut self) -> Result<(), EigenError> {
        self.poll()?;
        self.iterations += 1;
        Ok(())
    }

    pub(super) fn iterations(&self) -> usize {
        self.iterations
    }

    pub(super) fn is_spent(&self) -> bool {
        self.iterations >= self.max_iterations
    }

    /// An estimate without its vector, whose residual has the length `error`.
    pub(super) fn estimate(&self, value: f64, error: f64, matrix_size: f64) -> Eigenpair {
        let reference = value.abs().max(1e-5 * matrix_size).max(f64::MIN_POSITIVE);
        Eigenpair {
            value,
            vector: Vec::new(),
            residual: error / reference,
            iterations: self.iterations,
        }
    }

    pub(super) fn accepts(&self, estimate: &Eigenpair) -> bool {
        estimate.residual <= self.tolerance
    }

    /// The verdict on `estimate`, which is of the wanted matrix times `factor`.
    pub(super) fn finish(
        &self,
        mut estimate: Eigenpair,
        factor: f64,
    ) -> Result<Eigenpair, EigenError> {
        estimate.value /= factor;
        let clear = 1e-3 / (estimate.vector.len() as f64).sqrt();
        if let Some(&first) = estimate.vector.iter().find(|entry| entry.abs() > clear) {
            scale(&mut estimate.vector, first.signum());
        }
        if self.accepts(&estimate) {
            Ok(estimate)
        } else {
            Err(EigenError::NotConverged(Box::new(estimate)))
        }
    }
}
