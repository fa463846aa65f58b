//! The Lanczos method for the least eigenvalue.
//!
//! The vectors are not reorthogonalised: they lose orthogonality only as an eigenvalue converges
//! (Paige 1980), and that is when the search ends.

use std::slice;

use super::EigenError;
use super::operator::Operator;
use super::run::{Eigenpair, Run};
use super::tridiagonal::Tridiagonal;
use super::vector::{add_combination, scale, sum_over_chunks};

/// An eigenvector that lives on a few nodes needs some steps to show in a random start.
const MIN_STEPS: usize = 12;

/// Hears the estimate and the size of the matrix, and says whether to leave the rest to another method.
type IsSlow<'a> = &'a dyn Fn(f64, f64) -> bool;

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
        let square = add_combination(next, &[-diagonal], slice::from_ref(current));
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
    Ok(search(operator, start, &|_, _| false, run)?.0)
}

/// Its eigenvector, not normalised. A second pass makes the basis again, so that none is stored.
pub(super) fn least_eigenvector(
    operator: &dyn Operator,
    start: Vec<f64>,
    is_slow: IsSlow<'_>,
    run: &mut Run<'_>,
) -> Result<Vec<f64>, EigenError> {
    let (_, weights) = search(operator, start.clone(), is_slow, run)?;
    let mut vector = vec![0.0; start.len()];
    let mut recurrence = Recurrence::new(operator, start);
    for (step, weight) in weights.into_iter().enumerate() {
        if step > 0 {
            run.poll()?;
            recurrence.advance();
        }
        add_combination(&mut vector, &[weight], slice::from_ref(&recurrence.current));
    }
    Ok(vector)
}

/// The estimate, and the weight of each basis vector in its eigenvector.
fn search(
    operator: &dyn Operator,
    start: Vec<f64>,
    is_slow: IsSlow<'_>,
    run: &mut Run<'_>,
) -> Result<(Eigenpair, Vec<f64>), EigenError> {
    let mut recurrence = Recurrence::new(operator, start);
    let mut matrix = Tridiagonal::default();
    let (mut steps, mut next_check) = (0, MIN_STEPS);
    loop {
        run.step()?;
        steps += 1;
        matrix.push(recurrence.advance(), recurrence.coupling);
        let leak = recurrence.coupling / matrix.norm().max(f64::MIN_POSITIVE);
        let last = leak <= 64.0 * f64::EPSILON || run.is_spent();
        if last || leak < 1e-9 || steps >= next_check {
            let (value, weights) = matrix.least_eigenpair();
            let error = recurrence.coupling * weights[steps - 1].abs();
            let estimate = run.estimate(value, error, matrix.norm());
            if last || run.accepts(&estimate) || is_slow(value, matrix.norm()) {
                return Ok((estimate, weights));
            }
            // A check costs O(steps), so they thin out.
            next_check = steps + 2 + steps / 16;
        }
    }
}
