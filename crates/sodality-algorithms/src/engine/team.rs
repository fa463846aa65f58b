use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use sodality_graph::Graph;

use super::schedule::NodeSet;
use super::{Tally, Weight};
use crate::{DetectError, Monitor};

/// Less work than this, in row entries, is done sooner than another thread can be brought in.
const LEAST_SHARED_WORK: usize = 4096;

/// One thread's buffers, on cache lines of their own.
#[derive(Default)]
#[repr(align(128))]
pub(crate) struct Worker<W: Weight> {
    pub(super) tally: Tally<W>,
    /// The block of an aggregate that is being written.
    pub(super) packed: Vec<W::Packed>,
    /// The nodes near which this worker has proposed a move since their last visit.
    pub(super) disturbed: NodeSet,
}

/// The workers of one detection, and the monitor that they answer to.
pub(crate) struct Team<'a, W: Weight> {
    pub(super) workers: Vec<Worker<W>>,
    pub(crate) monitor: &'a dyn Monitor,
}

impl<'a, W: Weight> Team<'a, W> {
    pub(crate) fn new(monitor: &'a dyn Monitor) -> Self {
        let workers = (0..rayon::current_num_threads()).map(|_| Worker::default());
        Self {
            workers: workers.collect(),
            monitor,
        }
    }

    /// Hands each task to whichever worker is free. `work` is the cost of all, in row entries.
    pub(super) fn share<T>(
        &mut self,
        work: usize,
        tasks: impl Iterator<Item = T> + Send,
        perform: impl Fn(&mut Worker<W>, T) -> Result<(), DetectError> + Sync,
    ) -> Result<(), DetectError> {
        self.share_after(|_| (), work, tasks, perform)
    }

    /// As [`Team::share`], but every worker, even one that gets no task, first runs `prepare`.
    pub(super) fn share_after<T>(
        &mut self,
        prepare: impl Fn(&mut Worker<W>) + Sync,
        work: usize,
        tasks: impl Iterator<Item = T> + Send,
        perform: impl Fn(&mut Worker<W>, T) -> Result<(), DetectError> + Sync,
    ) -> Result<(), DetectError> {
        let (monitor, tasks) = (self.monitor, Mutex::new(tasks.fuse()));
        let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
        let serve = |worker: &mut Worker<W>| {
            prepare(worker);
            while let Some(task) = next() {
                monitor.stop_if_cancelled()?;
                perform(worker, task)?;
            }
            Ok(())
        };
        if work < LEAST_SHARED_WORK {
            self.workers.iter_mut().try_for_each(serve)
        } else {
            // Waking more threads than the work can occupy would only delay it.
            let workers_per_thread = self.workers.len() * (LEAST_SHARED_WORK / 2) / work;
            (self
                .workers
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
    if graph.edge_count() + graph.node_count() < LEAST_SHARED_WORK / 8 {
        job()
    } else {
        rayon::scope(|_| job())
    }
}
