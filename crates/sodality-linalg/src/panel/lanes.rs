//! Rows of `W` floats, their storage, and passes over them.

use std::ops::{Add, Mul, Sub};

use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;

/// The rows that one task takes, and over which one partial sum runs.
const BLOCK: usize = 1024;
const CACHE_LINE: usize = 64;

pub(crate) trait Real:
    Copy
    + Default
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Into<f64>
{
    fn of(value: f64) -> Self;
}

impl Real for f32 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

/// `array::from_fn`, but always inlined, so that it compiles for the caller's instruction set.
#[inline(always)]
pub(super) fn lanes<T: Real, const W: usize>(value: impl Fn(usize) -> T) -> [T; W] {
    let mut row = [T::default(); W];
    for (lane, slot) in row.iter_mut().enumerate() {
        *slot = value(lane);
    }
    row
}

/// Storage whose rows start on cache lines.
#[derive(Default)]
pub(super) struct Buffer<T>(Vec<T>);

impl<T: Real> Buffer<T> {
    /// Room for `rows` rows, holding whatever was there before.
    pub(super) fn rows<const W: usize>(&mut self, rows: usize) -> &mut [[T; W]] {
        let needed = rows * W + CACHE_LINE / size_of::<T>();
        if self.0.len() < needed {
            self.0 = vec![T::default(); needed];
        }
        let start = self.start();
        self.0[start..start + rows * W].as_chunks_mut().0
    }

    pub(super) fn values(&self, count: usize) -> &[T] {
        &self.0[self.start()..][..count]
    }

    #[cfg(test)]
    pub(super) fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<T>()
    }

    fn start(&self) -> usize {
        self.0.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>()
    }
}

/// How passes over the rows are run.
#[derive(Clone, Copy)]
pub(super) struct Passes {
    arch: Arch,
    blocks_per_task: usize,
}

impl Passes {
    pub(super) fn new(parallel: bool) -> Self {
        Self {
            arch: Arch::new(),
            blocks_per_task: if parallel { 2 } else { usize::MAX },
        }
    }

    /// Calls `block(first row, rows of a, rows of b)` on every block, compiled for the best
    /// instruction set, and adds up the `K` sums that each returns. `b` may be empty.
    pub(super) fn sum<A: Send, B: Send, T: Real, const W: usize, const K: usize>(
        self,
        a: &mut [A],
        b: &mut [B],
        block: impl Fn(usize, &mut [A], &mut [B]) -> [[T; W]; K] + Sync,
    ) -> [[f64; W]; K] {
        let mut others = b.chunks_mut(BLOCK);
        let mut blocks: Vec<_> = a
            .chunks_mut(BLOCK)
            .map(|a| (a, others.next().unwrap_or_default(), [[T::default(); W]; K]))
            .collect();
        let run = |(index, (a, b, sums)): (usize, &mut (&mut [A], &mut [B], _))| {
            *sums = self.arch.dispatch(Call {
                block: &block,
                first: index * BLOCK,
                a,
                b,
            });
        };
        if blocks.len() / 2 < self.blocks_per_task {
            blocks.iter_mut().enumerate().for_each(run);
        } else {
            blocks
                .par_iter_mut()
                .enumerate()
                .with_min_len(self.blocks_per_task)
                .for_each(run);
        }
        let mut totals = [[0.0; W]; K];
        for (_, _, sums) in &blocks {
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total = lanes(|lane| total[lane] + sum[lane].into());
            }
        }
        totals
    }
}

/// The `b` of a pass that writes one array.
pub(super) fn nothing() -> &'static mut [()] {
    &mut []
}

/// One block's call. A closure in its place would go through a shim that is not inlined, and so
/// would be compiled for the baseline instruction set.
struct Call<'a, F, A, B> {
    block: &'a F,
    first: usize,
    a: &'a mut [A],
    b: &'a mut [B],
}

impl<F: Fn(usize, &mut [A], &mut [B]) -> R, A, B, R> WithSimd for Call<'_, F, A, B> {
    type Output = R;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> R {
        (*self.block)(self.first, self.a, self.b)
    }
}

/// Stops the compiler from vectorising a loop across rows, which takes shuffles and is five times
/// slower than vectorising along each row.
#[inline(always)]
pub(crate) fn keep_rows_apart<const W: usize>() {
    if W > 1 {
        std::hint::black_box(());
    }
}
