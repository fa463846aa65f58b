//! A hash table by node for searches that see a small part of a large graph.
//!
//! With hashbrown's table and foldhash in its place, OCA took 38% longer and LFK 14% longer on an
//! LFR graph of 10⁵ nodes.

use sodality_graph::NodeId;

const EMPTY: NodeId = NodeId::MAX;
const FIRST_CAPACITY: usize = 1 << 12;

/// A value for each node that one run has met. Its size follows the run, never the graph.
///
/// Half the look-ups of a run meet a new node and no predictor can tell which, so unlike a general
/// hash map this one inserts without a branch.
pub(super) struct NodeTable<T> {
    /// Only a prefix is in use, which each run starts small so that it stays in cache.
    entries: Vec<(NodeId, T)>,
    /// The first `len` are the positions in use, oldest first.
    used: Vec<usize>,
    len: usize,
    /// The length of that prefix, a power of two.
    capacity: usize,
}

impl<T: Copy + Default> NodeTable<T> {
    pub(super) fn new() -> Self {
        Self {
            entries: vec![(EMPTY, T::default()); FIRST_CAPACITY],
            used: vec![0; FIRST_CAPACITY / 2],
            len: 0,
            capacity: FIRST_CAPACITY,
        }
    }

    pub(super) fn clear(&mut self) {
        for &position in &self.used[..self.len] {
            self.entries[position] = (EMPTY, T::default());
        }
        (self.len, self.capacity) = (0, FIRST_CAPACITY);
    }

    /// The value of `node`; the default if it has not been met.
    #[inline]
    pub(super) fn get(&self, node: NodeId) -> T {
        self.entries[position_in(&self.entries[..self.capacity], node)].1
    }

    /// Hands `update` the value of each of `nodes` in turn, with its index among them.
    #[inline]
    pub(super) fn update(
        &mut self,
        nodes: &[NodeId],
        mut update: impl FnMut(usize, NodeId, &mut T),
    ) {
        if 3 * (self.len + nodes.len()) > self.capacity {
            self.grow(self.len + nodes.len());
        }
        let entries = &mut self.entries[..self.capacity];
        let (used, mut len) = (&mut self.used[..], self.len);
        for (index, &node) in nodes.iter().enumerate() {
            let position = position_in(entries, node);
            let (key, value) = &mut entries[position];
            used[len] = position;
            len += usize::from(*key == EMPTY);
            *key = node;
            update(index, node, value);
        }
        self.len = len;
    }

    /// The nodes met that pass `test`, oldest first.
    #[inline]
    pub(super) fn nodes_where(&self, test: impl Fn(NodeId, T) -> bool) -> Vec<NodeId> {
        let passing = self.iter().filter(|&(node, value)| test(node, value));
        passing.map(|(node, _)| node).collect()
    }

    fn iter(&self) -> impl Iterator<Item = (NodeId, T)> + '_ {
        (self.used[..self.len].iter()).map(|&position| self.entries[position])
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        let old: Vec<(NodeId, T)> = self.iter().collect();
        self.clear();
        self.capacity = (3 * needed).next_power_of_two();
        if self.entries.len() < self.capacity {
            self.entries.resize(self.capacity, (EMPTY, T::default()));
            self.used.resize(self.capacity / 2, 0);
        }
        for (index, &(node, value)) in old.iter().enumerate() {
            let position = position_in(&self.entries[..self.capacity], node);
            self.entries[position] = (node, value);
            self.used[index] = position;
        }
        self.len = old.len();
    }
}

/// Where `node` is, or would go.
#[inline]
fn position_in<T>(entries: &[(NodeId, T)], node: NodeId) -> usize {
    let shift = entries.len().leading_zeros() + 1 + (u64::BITS - usize::BITS);
    let mut position = (u64::from(node).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize;
    // One comparison tests for both `node` and an empty place.
    while (entries[position].0 ^ node).min(entries[position].0 ^ EMPTY) != 0 {
        position = (position + 1) & (entries.len() - 1);
    }
    position
}
