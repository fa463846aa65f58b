use rand::{RngExt, rngs::Xoshiro256PlusPlus};
use sodality_graph::{Graph, NodeId};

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
