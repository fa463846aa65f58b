//! Storage for panels, and passes over their rows.

use pulp::{Arch, Simd, WithSimd};

use super::real::{NARROW, Real, lanes};

/// The rows that one task takes, and over which one partial sum runs.
pub(crate) const BLOCK: usize = 1024;
/// With fewer rows and entries than this, in a narrow panel and in a wide one, handing the rows from
/// one core's cache to another's costs more than a second thread gains.
const MIN_SHARED_SIZES: [usize; 2] = [170_000, 65_000];
const CACHE_LINE: usize = 64;

/// Storage whose rows start on cache lines.
#[derive(Debug, Default)]
pub struct Buffer<T>(Vec<T>);

impl<T: Real> Buffer<T> {
    /// Room for `rows` rows, holding whatever was there before.
    #[inline(never)]
    pub fn rows<const W: usize>(&mut self, rows: usize) -> &mut [[T; W]] {
        let needed = rows * W + CACHE_LINE / size_of::<T>();
        if self.0.len() < needed {
            self.0 = vec![T::default(); needed];
        }
        let start = self.start();
        self.0[start..start + rows * W].as_chunks_mut().0
    }

    pub(crate) fn values(&self, count: usize) -> &[T] {
        &self.0[self.start()..][..count]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<T>()
    }

    fn start(&self) -> usize {
        self.0.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>()
    }
}

/// How passes over the rows are run: in which instruction set, and whether threads share them.
#[derive(Clone, Copy, Debug)]
pub struct Passes {
    arch: Arch,
    shared: bool,
    min_shared_size: usize,
}

impl Passes {
    /// For a matrix of this many rows and entries, and panels of this width.
    pub(crate) fn new(size: usize, width: usize) -> Self {
        let min_shared_size = MIN_SHARED_SIZES[usize::from(width > NARROW)];
        Self {
            arch: Arch::new(),
            shared: size >= min_shared_size && rayon::current_num_threads() > 1,
            min_shared_size,
        }
    }

    /// The same, but shared only if `condition` holds too.
    pub(crate) fn shared_if(mut self, condition: bool) -> Self {
        self.shared &= condition;
        self
    }

    /// The same for a smaller matrix.
    pub(crate) fn resized(self, size: usize) -> Self {
        self.shared_if(size >= self.min_shared_size)
    }

    /// Calls `block(first row, rows of a, rows of b)` on every block, compiled for the best
    /// instruction set, and returns the results in order. `b` may be empty.
    pub fn map<A: Send, B: Send, R: Send>(
        self,
        a: &mut [A],
        b: &mut [B],
        block: impl Fn(usize, &mut [A], &mut [B]) -> R + Sync,
    ) -> Vec<R> {
        self.blocks(a, b, &|first, a, b| {
            let block = &block;
            self.arch.dispatch(Call { block, first, a, b })
        })
    }

    /// Compiled once for each type of row, and not again for every pass.
    #[inline(never)]
    fn blocks<A: Send, B: Send, R: Send>(
        self,
        a: &mut [A],
        b: &mut [B],
        block: Block<'_, A, B, R>,
    ) -> Vec<R> {
        let mut others = b.chunks_mut(BLOCK);
        let blocks = (a.chunks_mut(BLOCK)).map(|a| (a, others.next().unwrap_or_default()));
        self.tasks(blocks, |index, (a, b)| block(index * BLOCK, a, b))
    }

    /// As [`Passes::map`], for blocks that return nothing.
    pub fn each<A: Send, B: Send>(
        self,
        a: &mut [A],
        b: &mut [B],
        block: impl Fn(usize, &mut [A], &mut [B]) + Sync,
    ) {
        self.map(a, b, block);
    }

    /// As [`Passes::map`], and adds up the `K` sums that each block returns.
    pub fn sum<A: Send, B: Send, T: Real, const W: usize, const K: usize>(
        self,
        a: &mut [A],
        b: &mut [B],
        block: impl Fn(usize, &mut [A], &mut [B]) -> [[T; W]; K] + Sync,
    ) -> [[f64; W]; K] {
        let mut totals = [[0.0; W]; K];
        for sums in self.map(a, b, block) {
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total = lanes(|lane| total[lane] + sum[lane].into());
            }
        }
        totals
    }

    /// Sets two panels to 0, each block on the thread that is likely to use it.
    #[inline(never)]
    pub(crate) fn clear<T: Real, const W: usize>(self, a: &mut [[T; W]], b: &mut [[T; W]]) {
        self.each(a, b, |_, a, b| {
            a.as_flattened_mut().fill(T::default());
            b.as_flattened_mut().fill(T::default());
        });
    }

    /// The result of `work(index, task)` for each task, in order.
    pub(crate) fn tasks<I: Send, R: Send>(
        self,
        tasks: impl Iterator<Item = I>,
        work: impl Fn(usize, I) -> R + Sync,
    ) -> Vec<R> {
        let mut slots: Vec<_> = tasks.map(|task| (Some(task), None)).collect();
        let work = |index: usize, (task, result): &mut (Option<I>, Option<R>)| {
            *result = task.take().map(|task| work(index, task));
        };
        in_halves(&mut slots, 0, self.shared, &work);
        slots.into_iter().filter_map(|slot| slot.1).collect()
    }
}

type Block<'a, A, B, R> = &'a (dyn Fn(usize, &mut [A], &mut [B]) -> R + Sync);

/// Halving gives each thread much the same rows in every pass, so they stay in its cache.
fn in_halves<S: Send>(
    slots: &mut [S],
    first: usize,
    shared: bool,
    work: &(dyn Fn(usize, &mut S) + Sync),
) {
    if !shared || slots.len() < 2 {
        return (first..)
            .zip(slots)
            .for_each(|(index, slot)| work(index, slot));
    }
    let (low, high) = slots.split_at_mut(slots.len() / 2);
    let middle = first + low.len();
    join(&mut || in_halves(low, first, true, work), &mut || {
        in_halves(high, middle, true, work)
    });
}

/// Not generic, so that rayon is compiled once and not for every pass.
fn join(one: &mut (dyn FnMut() + Send), other: &mut (dyn FnMut() + Send)) {
    rayon::join(one, other);
}

/// The `b` of a pass that writes one array.
pub fn nothing() -> &'static mut [()] {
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
pub fn keep_rows_apart<const W: usize>() {
    if W > 1 {
        std::hint::black_box(());
    }
}
