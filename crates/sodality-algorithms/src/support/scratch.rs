//! Scratch space for each thread, kept from one parallel step to the next.
//!
//! rayon's `map_init` makes its state anew for every job, which is too often for buffers that are
//! as large as the graph. Which thread gets which item is arbitrary, so no result may depend on
//! what an earlier item left in the scratch.

use std::cell::Cell;

use rayon::prelude::*;
use thread_local::ThreadLocal;

/// A value for each thread that asks for one, which `make` makes on first use.
pub(crate) struct PerThread<S: Send, F = fn() -> S> {
    slots: ThreadLocal<Slot<S>>,
    make: F,
}

/// Aligned so that no two threads write to one cache line.
#[repr(align(128))]
struct Slot<S>(Cell<Option<Box<S>>>);

impl<S: Default + Send> Default for PerThread<S> {
    fn default() -> Self {
        Self::new(S::default)
    }
}

impl<S: Send, F: Fn() -> S + Sync> PerThread<S, F> {
    pub(crate) fn new(make: F) -> Self {
        let slots = ThreadLocal::new();
        Self { slots, make }
    }

    /// Lends this thread's value to `work`. If `work` waits on rayon and the thread asks again
    /// meanwhile, it gets a new value.
    #[inline]
    pub(crate) fn with<T>(&self, work: impl FnOnce(&mut S) -> T) -> T {
        let Slot(slot) = self.slots.get_or(|| Slot(Cell::new(None)));
        let mut scratch = slot.take().unwrap_or_else(|| Box::new((self.make)()));
        let result = work(&mut scratch);
        slot.set(Some(scratch));
        result
    }

    /// The result of `work` on each item, in order. A thread takes at least `grain` items at once.
    pub(crate) fn map<I: Sync, T: Send>(
        &self,
        items: &[I],
        grain: usize,
        work: impl Fn(&mut S, &I) -> T + Sync,
    ) -> Vec<T> {
        (items.par_iter().with_min_len(grain))
            .map(|item| self.with(|scratch| work(scratch, item)))
            .collect()
    }
}
