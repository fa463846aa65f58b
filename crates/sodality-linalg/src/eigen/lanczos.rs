//! The Lanczos method for the least eigenvalue.
//!
//! The vectors are not reorthogonalised: they lose orthogonality only as an eigenvalue converges
//! (Paige 1980), and that is when the search ends.

use super::EigenError;
use super::operator::Operator;
use super::solver::{Eigenpair, Run};
use super::tridiagonal::Tridiagonal;
use super::vector::{add_scaled, dot, scale, sum_over_chunks};

/// An eigenvector that lives on a few nodes needs some steps to show in a random start.
const LEAST_STEPS: usize = 12;

/// The three-term recurrence, held in two vectors.
struct Recurrence<'a> {
    operator: &'a dyn Operator,
    current: Vec<f64>,
    previous: Vec<f64>,
    coupling: f64,
}

impl<'a> Recurrence<'a> {
    fn new(operator: &'a dyn Operator, start: Vec<f64>) -> Self {
        Self {
            operator,
            previous: vec![0.0; start.len()],
            current: start,
            coupling: 0.0,
        }
    }

    /// Moves to the next basis vector, and returns the diagonal entry of the one it leaves.
    fn advance(&mut self) -> f64 {
        let (current, next) = (&self.current, &mut self.previous);
        let diagonal = self.operator.multiply(current, -self.coupling, next);
        let square = sum_over_chunks(next, &|first, chunk| {
            add_scaled(chunk, -diagonal, &current[first..]);
            dot(chunk, chunk)
        });
        self.coupling = square.sqrt();
        if square > 0.0 {
            let factor = self.coupling.recip();
            sum_over_chunks(next, &|_, chunk| {
                scale(chunk, factor);
                0.0
            });
        }
        std::mem::swap(&mut self.current, &mut self.previous);
        diagonal
    }
}

/// The least eigenvalue without its vector, from the unit vector `start`.
pub(super) fn least_eigenvalue(
    operator: &dyn Operator,
    start: Vec<f64>,
    run: &mut Run<'_>,
) -> Result<Eigenpair, EigenError> {
    let mut recurrence = Recurrence::new(operator, start);
    let mut matrix = Tridiagonal::default();
    let (mut steps, mut next_check) = (0, LEAST_STEPS);
    loop {
        run.step()?;
        steps += 1;
        matrix.push(recurrence.advance(), recurrence.coupling);
        let exhausted = recurrence.coupling <= 64.0 * f64::EPSILON * matrix.norm();
        let last = exhausted || run.is_spent();
        if last || steps == next_check {
            let (value, weights) = matrix.least_eigenpair();
            let error = recurrence.coupling * weights[steps - 1].abs();
            let estimate = run.estimate(value, error, matrix.norm());
            if last || run.accepts(&estimate) {
                return Ok(estimate);
            }
            // A check costs O(steps), so they thin out.
            next_check += 1 + steps / 16;
        }
    }
}
