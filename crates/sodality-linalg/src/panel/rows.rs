//! The product of a matrix with a panel, which is where the solvers spend their time.

use pulp::{Arch, Simd, WithSimd};

use super::prefetch::prefetch;
use super::real::{NARROW, Real};

/// A panel of more bytes than this is not all in a core's own cache.
const CACHED_BYTES: usize = 1 << 20;
/// How many entries ahead its rows are then asked for.
const LOOKAHEAD: usize = 48;

/// The arrays of a matrix as plain slices, which a loop can keep in registers.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a, T> {
    pub(super) offsets: &'a [usize],
    pub(super) targets: &'a [u32],
    pub(super) weights: Option<&'a [T]>,
    pub(super) own: &'a [T],
}

impl<'a, T: Real> Rows<'a, T> {
    /// The other rows that `row` is joined to.
    #[inline(always)]
    pub fn targets(self, row: usize) -> &'a [u32] {
        &self.targets[self.offsets[row]..self.offsets[row + 1]]
    }

    /// The weights of those edges; empty if all weights are 1.
    #[inline(always)]
    pub(crate) fn weights(self, row: usize) -> &'a [T] {
        (self.weights).map_or(&[], |all| &all[self.offsets[row]..self.offsets[row + 1]])
    }

    /// Those rows, with the weights.
    #[inline(always)]
    pub fn entries(self, row: usize) -> impl Iterator<Item = (u32, T)> + Clone {
        let weights = self.weights(row);
        let weight = move |place: usize| weights.get(place).copied().unwrap_or(T::of(1.0));
        (self.targets(row).iter().enumerate()).map(move |(place, &other)| (other, weight(place)))
    }

    /// The item and the weight of each neighbour of `row`, for a pass that takes the rows in order.
    #[inline(always)]
    pub fn neighbors<I>(self, row: usize, items: &'a [I]) -> impl Iterator<Item = (&'a I, T)> {
        let ahead = self.offsets[row] + LOOKAHEAD;
        (ahead..)
            .zip(self.entries(row))
            .map(move |(ahead, (other, weight))| {
                prefetch(
                    items,
                    self.targets.get(ahead).map_or(0, |&row| row as usize),
                );
                (&items[other as usize], weight)
            })
    }

    /// Sets `sums` to the weighted sums of `panel` over the neighbours of the rows from `first` on.
    #[inline(never)]
    pub fn neighbor_sums<const W: usize>(
        self,
        first: usize,
        panel: &[[T; W]],
        sums: &mut [[T; W]],
    ) {
        Arch::new().dispatch(Gather::<T, W, false>(self, first, panel, sums));
    }

    /// Sets `products` to the rows, from `first` on, of the matrix times `panel`.
    #[inline(never)]
    pub(crate) fn multiply<const W: usize>(
        self,
        first: usize,
        panel: &[[T; W]],
        products: &mut [[T; W]],
    ) {
        Arch::new().dispatch(Gather::<T, W, true>(self, first, panel, products));
    }
}

/// The rows, the first one to take, the panel, and where the results go.
struct Gather<'a, T, const W: usize, const LAPLACIAN: bool>(
    Rows<'a, T>,
    usize,
    &'a [[T; W]],
    &'a mut [[T; W]],
);

impl<T: Real, const W: usize, const LAPLACIAN: bool> WithSimd for Gather<'_, T, W, LAPLACIAN> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        // Each case gets a loop of its own, with no test in it.
        match (
            self.0.weights.is_some(),
            W > 1 && size_of_val(self.2) > CACHED_BYTES,
        ) {
            (false, false) => self.run::<S, false, false>(simd),
            (false, true) => self.run::<S, false, true>(simd),
            (true, false) => self.run::<S, true, false>(simd),
            (true, true) => self.run::<S, true, true>(simd),
        }
    }
}

impl<T: Real, const W: usize, const LAPLACIAN: bool> Gather<'_, T, W, LAPLACIAN> {
    #[inline(always)]
    fn run<S: Simd, const WEIGHTED: bool, const PREFETCH: bool>(self, simd: S) {
        let Self(rows, first, panel, out) = self;
        let targets = rows.targets;
        let weights = rows.weights.map_or(&[][..], |all| &all[..targets.len()]);
        let own = panel[first..].iter().zip(&rows.own[first..]);
        let mut at = rows.offsets[first];
        for ((out, &end), (&here, &own)) in out.iter_mut().zip(&rows.offsets[first + 1..]).zip(own)
        {
            let (end, mut sum) = (end.min(targets.len()), [T::default(); W]);
            // Adding two terms first halves the chain of additions that wait for each other.
            while W > NARROW && at + 1 < end {
                let one =
                    Self::term::<S, WEIGHTED, PREFETCH>(simd, (targets, weights, at), panel, here);
                let other = Self::term::<S, WEIGHTED, PREFETCH>(
                    simd,
                    (targets, weights, at + 1),
                    panel,
                    here,
                );
                (sum, at) = (
                    T::add_rows(simd, sum, T::add_rows(simd, one, other)),
                    at + 2,
                );
            }
            while at < end {
                let one =
                    Self::term::<S, WEIGHTED, PREFETCH>(simd, (targets, weights, at), panel, here);
                (sum, at) = (T::add_rows(simd, sum, one), at + 1);
            }
            *out = match LAPLACIAN {
                true => T::sub_rows(simd, T::mul_rows(simd, [own; W], here), sum),
                false => sum,
            };
        }
    }

    #[inline(always)]
    fn term<S: Simd, const WEIGHTED: bool, const PREFETCH: bool>(
        simd: S,
        (targets, weights, at): (&[u32], &[T], usize),
        panel: &[[T; W]],
        here: [T; W],
    ) -> [T; W] {
        if PREFETCH {
            prefetch(
                panel,
                targets[(at + LOOKAHEAD).min(targets.len() - 1)] as usize,
            );
        }
        let there = panel[targets[at] as usize];
        match (WEIGHTED, LAPLACIAN) {
            // Summing flows keeps a light edge's share from being rounded away beside a heavy one's.
            (true, true) => T::mul_rows(simd, [weights[at]; W], T::sub_rows(simd, there, here)),
            (true, false) => T::mul_rows(simd, [weights[at]; W], there),
            (false, _) => there,
        }
    }
}
