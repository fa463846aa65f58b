//! Sharing out the tasks of one step among the threads.
//!
//! There are as many workers as threads, and each takes tasks from one queue until it is empty. A
//! worker is not tied to a thread, unlike [`PerThread`](crate::support::scratch::PerThread)
//! scratch: every worker must run before each batch, whether or not a task falls to it.

use std::sync::{Mutex, PoisonError};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use sodality_graph::Graph;

use super::network::Weight;
use super::tally::Tally;
use crate::{DetectError, Monitor};

/// Less work than this, in row entries, is done sooner than another thread can be brought in.
const MIN_SHARED_WORK: usize = 4096;

/// One thread's buffers, on cache lines of their own.
#[derive(Default)]
#[repr(align(128))]
pub(crate) struct Scratch<W: Weight> {
    pub(super) tally: Tally<W>,
    /// The block of an aggregate that is being written.
    pub(super) packed: Vec<W::Packed>,
    /// The nodes beside which this worker has proposed a move, since they were last visited.
    pub(super) activated: FixedBitSet,
}

/// The workers of one detection, and the monitor that they answer to.
pub(crate) struct Workers<'a, W: Weight> {
    pub(super) scratch: Vec<Scratch<W>>,
    pub(crate) monitor: &'a dyn Monitor,
}

impl<'a, W: Weight> Workers<'a, W> {
    pub(crate) fn new(monitor: &'a dyn Monitor) -> Self {
        let scratch = (0..rayon::current_num_threads()).map(|_| Scratch::default());
        Self {
            scratch: scratch.collect(),
            monitor,
        }
    }

    /// Hands each task to whichever worker is free. `work` is the cost of all, in row entries.
    pub(super) fn share<T>(
        &mut self,
        work: usize,
        tasks: impl Iterator<Item = T> + Send,
        perform: impl Fn(&mut Scratch<W>, T) -> Result<(), DetectError> + Sync,
    ) -> Result<(), DetectError> {
        self.share_after(|_| (), work, tasks, perform)
    }

    /// As [`Workers::share`], but every worker, even one that gets no task, first runs `prepare`.
    pub(super) fn share_after<T>(
        &mut self,
        prepare: impl Fn(&mut Scratch<W>) + Sync,
        work: usize,
        tasks: impl Iterator<Item = T> + Send,
        perform: impl Fn(&mut Scratch<W>, T) -> Result<(), DetectError> + Sync,
    ) -> Result<(), DetectError> {
        let (monitor, tasks) = (self.monitor, Mutex::new(tasks.fuse()));
        let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
        let serve = |scratch: &mut Scratch<W>| {
            prepare(scratch);
            while let Some(task) = next() {
                monitor.stop_if_cancelled()?;
                perform(scratch, task)?;
            }
            Ok(())
        };
        if work < MIN_SHARED_WORK {
            self.scratch.iter_mut().try_for_each(serve)
        } else {
            // Waking more threads than the work can occupy would only delay it.
            let workers_per_thread = self.scratch.len() * (MIN_SHARED_WORK / 2) / work;
            (self
                .scratch
                .par_iter_mut()
                .with_min_len(workers_per_thread.max(1)))
            .try_for_each(serve)
        }
    }
}

/// Lets a task that has a giant community to itself be cancelled every so many nodes.
#[inline]
pub(crate) fn poll(monitor: &dyn Monitor, nodes_done: usize) -> Result<(), DetectError> {
    if (nodes_done + 1).is_multiple_of(1 << 12) {
        monitor.stop_if_cancelled()
    } else {
        Ok(())
    }
}

/// Runs `job` on a thread of the pool, from where sharing work costs far less than from outside.
pub(crate) fn in_pool<T: Send>(graph: &Graph, job: impl FnOnce() -> T + Send) -> T {
    if graph.edge_count() + graph.node_count() < MIN_SHARED_WORK / 8 {
        job()
    } else {
        rayon::scope(|_| job())
    }
}
