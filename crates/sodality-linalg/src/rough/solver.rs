//! Conjugate gradients in 32-bit floats, until the rows have settled.

use super::compact::Compact;
use super::watch::Watch;
use crate::multilevel::{Cycle, CycleScratch, Hierarchy};
use crate::panel::{Buffer, Iteration, NARROW, WIDEST, lanes, nothing};
use crate::{SolveError, SolveMethod, SolveReport};

/// Jacobi is not even tried in a deeper component, unless it has a leak for every so many rows.
/// The first depth is for a small one, where Jacobi's steps run in the cache and a trial costs little.
const MAX_JACOBI_DEPTHS: [usize; 2] = [20, 9];
const SMALL_ROWS: usize = 1 << 14;
const MAX_JACOBI_ROWS_PER_LEAK: usize = 20;
/// Rows that are all alike never look settled, so this residual ends the iteration too. It is tiny
/// because in a large graph the far rows differ by a tiny share of the sources.
const MIN_RESIDUAL: f64 = 1e-9;

/// Solves panel after panel of a [`Compact`] that has leaks. Where the leaks are near it starts
/// with Jacobi's preconditioner, and takes up the multilevel one for good if that proves slow.
#[derive(Debug)]
pub struct RoughSolver<'a> {
    system: &'a Compact,
    hierarchy: Option<Hierarchy<f32>>,
    scratch: CycleScratch<f32>,
    report: SolveReport,
}

impl<'a> RoughSolver<'a> {
    /// `None` if the weights or distances are beyond 32-bit floats.
    pub fn new(system: &'a Compact) -> Option<Self> {
        let rows = system.degrees().len();
        let is_far = system.depth > MAX_JACOBI_DEPTHS[usize::from(rows > SMALL_ROWS)]
            && rows > MAX_JACOBI_ROWS_PER_LEAK * system.leak_count;
        system.suits_single.then(|| Self {
            system,
            hierarchy: is_far.then(|| Hierarchy::new(&system.operator)),
            scratch: CycleScratch::default(),
            report: SolveReport::default(),
        })
    }

    /// How the solves so far have gone.
    pub fn report(&self) -> SolveReport {
        self.report
    }

    /// Solves a panel of `width` lanes, which is [`NARROW`] or [`WIDEST`], into the first buffer.
    /// `fill` gets the right-hand sides, all 0. Returns whether the rows settled.
    ///
    /// # Errors
    ///
    /// [`SolveError::Cancelled`].
    pub fn solve(
        &mut self,
        width: usize,
        buffers: &mut [Buffer<f32>; 4],
        fill: &dyn Fn(&mut [f32]),
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<bool, SolveError> {
        let settled = match width {
            NARROW => self.solve_at_width::<NARROW>(buffers, fill, is_cancelled),
            _ => self.solve_at_width::<WIDEST>(buffers, fill, is_cancelled),
        };
        match is_cancelled() {
            true => Err(SolveError::Cancelled),
            false => Ok(settled),
        }
    }

    fn solve_at_width<const W: usize>(
        &mut self,
        buffers: &mut [Buffer<f32>; 4],
        fill: &dyn Fn(&mut [f32]),
        is_cancelled: &dyn Fn() -> bool,
    ) -> bool {
        let (operator, passes) = (&self.system.operator, self.system.passes());
        let [solution, residual, direction, image] =
            (buffers.each_mut()).map(|buffer| buffer.rows::<W>(operator.dimension()));
        passes.clear(solution, residual);
        fill(residual.as_flattened_mut());
        let [squares] = passes.sum(residual, nothing(), |_, rows, _| {
            [(rows.iter()).fold([0.0; W], |sum, row| {
                lanes(|lane| sum[lane] + row[lane] * row[lane])
            })]
        });
        let mut iterations = 0;
        loop {
            let mut cycle = (self.hierarchy.as_ref())
                .and_then(|hierarchy| Cycle::new(operator, hierarchy, &mut self.scratch, passes));
            let (mut watch, multilevel) = (Watch::<W>::new(operator.dimension()), cycle.is_some());
            let iteration = Iteration {
                operator,
                product: None,
                constant_gain: if multilevel {
                    0.0
                } else {
                    self.system.total_leak.recip()
                },
                passes,
                solution,
                residual,
                direction,
                image,
            };
            let (steps, left) = iteration.run(
                cycle.as_mut().map(Cycle::as_preconditioner),
                &[squares; 2],
                MIN_RESIDUAL,
                &mut |steps, residual, solution| {
                    !is_cancelled()
                        && match multilevel {
                            true => watch.multilevel_goes_on(steps, solution),
                            false => watch.jacobi_goes_on(steps, residual, solution),
                        }
                },
            );
            iterations += steps;
            if !watch.gave_up || multilevel || is_cancelled() {
                self.report = SolveReport {
                    method: [SolveMethod::Cg, SolveMethod::Multilevel][usize::from(multilevel)],
                    iterations: self.report.iterations.max(iterations),
                    residual: self.report.residual.max(left),
                    factored: multilevel,
                };
                return !watch.gave_up && left.is_finite();
            }
            self.hierarchy = Some(Hierarchy::new(operator));
        }
    }
}
