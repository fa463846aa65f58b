//! Updating every node from its neighbours, in parallel and reproducibly.
//!
//! An [`ActiveNodes`] set is cut into random batches for each sweep. The nodes of a batch decide
//! against one frozen state, and their decisions are applied in order before the next batch starts.
//! This serves methods that keep a [`Row`] for each node; the engine serves those with one label.

use rand::{RngExt, rngs::Xoshiro256PlusPlus};
use sodality_graph::{CommunityId, Graph, NodeId};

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
pub(crate) struct ActiveNodes {
    due: Vec<bool>,
    rng: Xoshiro256PlusPlus,
}

impl ActiveNodes {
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
    pub(crate) fn take_batches(&mut self) -> Vec<Vec<NodeId>> {
        // Few enough that threads have work, and enough that neighbours rarely move at once.
        const MIN_BATCHES: usize = 32;
        const MAX_BATCH_NODES: usize = 1 << 14;
        let count = MIN_BATCHES.max(self.due.len() / MAX_BATCH_NODES);
        let mut batches = vec![Vec::new(); count];
        for node in self.take() {
            batches[self.rng.random_range(0..count as u32) as usize].push(node);
        }
        batches.retain(|batch| !batch.is_empty());
        batches
    }
}
