//! One application of the preconditioner: the K-cycle of Notay and Vassilevski (2008).
//!
//! To approximate z = A⁻¹ r: smooth with a damped Jacobi step, sum what is left of r over each
//! aggregate, solve for that on the next level, add the answer to the aggregate's rows, and smooth
//! again. "Solve" means a step or two of conjugate gradients, preconditioned by the cycle below.
//! Those steps also find the right size for the correction, which plain aggregation underestimates.
//! They make the cycle vary with r, so the caller must use the flexible turn.
//!
//! The paper smooths with Gauss–Seidel. Jacobi's rows are independent, so threads change no bit.

use super::hierarchy::{Hierarchy, Level};
use crate::panel::{
    Buffer, Iteration, Operator, Passes, Precondition, Real, keep_rows_apart, lanes, nothing,
};

/// Below 1, so that smoothing also damps the errors that alternate along a bipartite graph.
const DAMPING: f64 = 0.8;

/// The panels of every level, kept from one cycle to the next.
#[derive(Debug, Default)]
pub(crate) struct CycleScratch<T>(Vec<LevelScratch<T>>);

#[derive(Debug, Default)]
struct LevelScratch<T> {
    above: [Buffer<T>; 2],
    coarse: [Buffer<T>; 4],
}

pub(crate) struct Cycle<'a, T> {
    operator: &'a Operator<T>,
    level: &'a Level<T>,
    below: &'a [Level<T>],
    scratch: &'a mut LevelScratch<T>,
    scratch_below: &'a mut [LevelScratch<T>],
    passes: Passes,
}

impl<'a, T: Real> Cycle<'a, T> {
    /// `None` for a matrix without edges, on which Jacobi's preconditioner is exact.
    pub(crate) fn new(
        operator: &'a Operator<T>,
        Hierarchy(levels): &'a Hierarchy<T>,
        CycleScratch(scratch): &'a mut CycleScratch<T>,
        passes: Passes,
    ) -> Option<Self> {
        scratch.resize_with(levels.len(), LevelScratch::default);
        Self::over(operator, levels, scratch, passes)
    }

    fn over(
        operator: &'a Operator<T>,
        levels: &'a [Level<T>],
        scratch: &'a mut [LevelScratch<T>],
        passes: Passes,
    ) -> Option<Self> {
        let (level, below) = levels.split_first()?;
        let (scratch, scratch_below) = scratch.split_first_mut()?;
        Some(Self {
            operator,
            level,
            below,
            scratch,
            scratch_below,
            passes,
        })
    }

    pub(crate) fn as_preconditioner<const W: usize>(&mut self) -> &mut dyn Precondition<T, W> {
        self
    }
}

impl<T: Real, const W: usize> Precondition<T, W> for Cycle<'_, T> {
    fn apply(&mut self, residual: &[[T; W]], image: &mut [[T; W]]) -> ([f64; W], Option<[f64; W]>) {
        let (operator, passes, level) = (self.operator, self.passes, self.level);
        let (transfer, coarse_size) = (&*level.transfer, level.operator.dimension());
        let LevelScratch { above, coarse } = &mut *self.scratch;
        let [guess, left] = above.each_mut().map(|all| all.rows::<W>(residual.len()));
        let [correction, coarse_residual, direction, coarse_image] =
            coarse.each_mut().map(|all| all.rows::<W>(coarse_size));

        passes.each(
            guess,
            nothing(),
            #[inline(always)]
            |first, guess, _| {
                let damping = T::of(DAMPING);
                let inputs = (residual[first..].iter()).zip(&operator.inverse_diagonal[first..]);
                for (guess, (residual, &inverse)) in guess.iter_mut().zip(inputs) {
                    *guess = lanes(|lane| residual[lane] * (damping * inverse));
                    keep_rows_apart::<W>();
                }
            },
        );
        passes.each(
            left,
            nothing(),
            #[inline(always)]
            |first, left, _| {
                operator.rows().multiply(first, guess, left);
                let wanted = residual[first..].as_flattened();
                (left.as_flattened_mut().iter_mut().zip(wanted))
                    .for_each(|(left, &wanted)| *left = wanted - *left);
            },
        );
        passes.each(
            coarse_residual,
            correction,
            #[inline(always)]
            |first, sums, correction| {
                correction.as_flattened_mut().fill(T::default());
                for (aggregate, total) in (first..).zip(sums) {
                    let mut sum = [T::default(); W];
                    for &row in transfer.members(aggregate) {
                        let left = &left[row as usize];
                        sum = lanes(|lane| sum[lane] + left[lane]);
                    }
                    *total = sum;
                }
            },
        );

        let coarse_passes = passes.resized(level.operator.size());
        let mut below = Cycle::over(
            &level.operator,
            self.below,
            self.scratch_below,
            coarse_passes,
        );
        let steps = if below.is_some() { level.steps } else { 1 };
        let iteration = Iteration {
            operator: &level.operator,
            product: None,
            constant_gain: 0.0,
            passes: coarse_passes,
            solution: correction,
            residual: coarse_residual,
            direction,
            image: coarse_image,
        };
        let below = below.as_mut().map(Cycle::as_preconditioner);
        iteration.run(below, &[[1.0; W]; 2], 0.0, &mut |taken, _, _| taken < steps);

        passes.each(
            guess,
            nothing(),
            #[inline(always)]
            |first, guess, _| {
                for (guess, &aggregate) in guess.iter_mut().zip(&transfer.aggregate_of[first..]) {
                    let (old, correction) = (*guess, correction[aggregate as usize]);
                    *guess = lanes(|lane| old[lane] + correction[lane]);
                }
            },
        );
        let [energy, overlap] = passes.sum(
            image,
            left,
            #[inline(always)]
            |first, image, products| {
                operator.rows().multiply(first, guess, products);
                let (damping, [mut energy, mut overlap]) = (T::of(DAMPING), [[T::default(); W]; 2]);
                let inputs = (residual[first..].iter()).zip(&operator.inverse_diagonal[first..]);
                let rows = image.iter_mut().zip(products.iter().zip(&guess[first..]));
                for ((image, (&product, &here)), (&residual, &inverse)) in rows.zip(inputs) {
                    let old = *image;
                    let new: [T; W] = lanes(|lane| {
                        here[lane] + (residual[lane] - product[lane]) * (damping * inverse)
                    });
                    *image = new;
                    energy = lanes(|lane| energy[lane] + new[lane] * residual[lane]);
                    overlap = lanes(|lane| overlap[lane] + new[lane] * old[lane]);
                }
                [energy, overlap]
            },
        );
        (energy, Some(overlap))
    }
}
