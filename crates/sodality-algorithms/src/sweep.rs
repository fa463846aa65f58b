//! Updating every node from its neighbours, in parallel and reproducibly.
//!
//! A sweep deals the nodes into random batches. The nodes of a batch decide against one frozen
//! state, and their decisions are applied in order before the next batch starts.

use std::sync::{Mutex, PoisonError};

use rand::{RngExt, rngs::Xoshiro256PlusPlus};
use rayon::prelude::*;
use sodality_graph::{CommunityId, Graph, NodeId};

use crate::DetectError;
use crate::error::require;

pub(crate) fn require_stopping_rule(
    max_iterations: usize,
    tolerance: f64,
) -> Result<(), DetectError> {
    require(
        max_iterations > 0,
        "max_iterations",
        max_iterations,
        "at least 1",
    )?;
    require(
        tolerance > 0.0 && tolerance < 1.0,
        "tolerance",
        tolerance,
        "above 0 and below 1",
    )
}

/// A node's communities, ascending, each with how strongly the node belongs.
pub(crate) type Row = Vec<(CommunityId, f64)>;

/// Whether `new` has other communities than `old`, or a value further off than `slack` allows.
pub(crate) fn differs(old: &Row, new: &Row, slack: impl Fn(f64) -> f64) -> bool {
    old.len() != new.len()
        || (old.iter().zip(new))
            .any(|(old, new)| old.0 != new.0 || (old.1 - new.1).abs() > slack(old.1))
}

/// The nodes that are due for an update.
#[derive(Clone)]
pub(crate) struct Agenda {
    due: Vec<bool>,
    rng: Xoshiro256PlusPlus,
}

impl Agenda {
    /// With every node due.
    pub(crate) fn new(graph: &Graph, rng: Xoshiro256PlusPlus) -> Self {
        Self {
            due: vec![true; graph.node_count()],
            rng,
        }
    }

    pub(crate) fn wake_all(&mut self) {
        self.due.fill(true);
    }

    /// Makes `node` and its neighbours due.
    pub(crate) fn wake_around(&mut self, graph: &Graph, node: NodeId) {
        self.due[node as usize] = true;
        for &neighbor in graph.neighbors(node) {
            self.due[neighbor as usize] = true;
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.due.contains(&true)
    }

    /// Takes the nodes that are due, ascending.
    pub(crate) fn take(&mut self) -> Vec<NodeId> {
        let flags = (0..).zip(&mut self.due);
        flags
            .filter_map(|(node, due)| std::mem::take(due).then_some(node))
            .collect()
    }

    /// Takes the nodes that are due, as the batches of one sweep.
    pub(crate) fn deal(&mut self) -> Vec<Vec<NodeId>> {
        // Few enough that threads have work, and enough that neighbours rarely move at once.
        const LEAST_BATCHES: usize = 32;
        const MOST_BATCH_NODES: usize = 1 << 14;
        let count = LEAST_BATCHES.max(self.due.len() / MOST_BATCH_NODES);
        let mut batches = vec![Vec::new(); count];
        for node in self.take() {
            batches[self.rng.random_range(0..count as u32) as usize].push(node);
        }
        batches.retain(|batch| !batch.is_empty());
        batches
    }
}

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

/// A map from ids that is cleared in time proportional to its entries, and keeps them in order of
/// arrival. An entry's position in that order is its *slot*.
#[derive(Default)]
pub(crate) struct Slots<T> {
    /// One more than each id's slot; 0 for an id without one.
    positions: Vec<u32>,
    pub(crate) ids: Vec<u32>,
    pub(crate) values: Vec<T>,
}

impl<T: Default> Slots<T> {
    pub(crate) fn clear(&mut self) {
        for id in self.ids.drain(..) {
            self.positions[id as usize] = 0;
        }
        self.values.clear();
    }

    #[inline]
    pub(crate) fn find(&self, id: u32) -> Option<usize> {
        (*self.positions.get(id as usize)? as usize).checked_sub(1)
    }

    /// The slot of `id`, which is made if need be.
    #[inline]
    pub(crate) fn slot(&mut self, id: u32) -> usize {
        self.find(id).unwrap_or_else(|| {
            if self.positions.len() <= id as usize {
                self.positions.resize(id as usize + 1, 0);
            }
            self.ids.push(id);
            self.values.push(T::default());
            self.positions[id as usize] = self.ids.len() as u32;
            self.ids.len() - 1
        })
    }

    #[inline]
    pub(crate) fn entry(&mut self, id: u32) -> &mut T {
        let slot = self.slot(id);
        &mut self.values[slot]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, &T)> + Clone {
        self.ids.iter().copied().zip(&self.values)
    }
}
