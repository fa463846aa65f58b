use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Scratch space for each thread, kept from batch to batch.
pub(crate) struct Workers<S>(Vec<Mutex<S>>);

impl<S: Default + Send> Workers<S> {
    pub(crate) fn new() -> Self {
        Self(
            (0..rayon::current_num_threads())
                .map(|_| Mutex::default())
                .collect(),
        )
    }

    /// The result of `work` on each item, in order. A thread takes at least `grain` items at once.
    /// `work` must not itself use rayon, or its thread could ask for the same scratch twice.
    pub(crate) fn map<I: Sync, T: Send>(
        &self,
        items: &[I],
        grain: usize,
        work: impl Fn(&mut S, &I) -> T + Sync,
    ) -> Vec<T> {
        let own = || {
            let thread = rayon::current_thread_index().unwrap_or(0) % self.0.len();
            self.0[thread]
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        (items.par_iter().with_min_len(grain))
            .map_init(own, |scratch, item| work(scratch, item))
            .collect()
    }
}
