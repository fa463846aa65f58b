//! The unmoved nodes of one side, by gain.
//!
//! Gains are real numbers, so they need a heap and not buckets. The search for a pair reads past
//! the best node without removing it.

use sodality_graph::NodeId;

use crate::support::heap::{Heap, HeapEntry};

/// The most entries that [`GainQueue::leaders`] yields.
const MAX_LEADERS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) gain: f64,
    /// Decides between equal gains.
    pub(super) rank: u32,
    pub(super) node: NodeId,
}

impl HeapEntry for Entry {
    /// [`GainQueue::leaders`] walks a binary tree.
    const ARITY: usize = 2;

    /// The higher gain comes first, and then the lower rank.
    #[inline]
    fn precedes(self, other: Self) -> bool {
        (self.gain > other.gain) | ((self.gain == other.gain) & (self.rank < other.rank))
    }

    #[inline]
    fn id(self) -> Option<usize> {
        Some(self.node as usize)
    }
}

pub(super) struct GainQueue(Heap<Entry>);

impl GainQueue {
    pub(super) fn new(node_count: usize, entries: Vec<Entry>) -> Self {
        Self(Heap::new(node_count, entries))
    }

    /// Adds `change` to the gain of `node`, and gives it any new `rank`, if it is still queued.
    #[inline]
    pub(super) fn adjust(&mut self, node: NodeId, change: f64, rank: Option<u32>) {
        if let Some((position, mut entry)) = self.0.find(node as usize) {
            entry.gain += change;
            entry.rank = rank.unwrap_or(entry.rank);
            self.0.replace(position, entry);
        }
    }

    pub(super) fn remove(&mut self, node: NodeId) {
        if let Some((position, _)) = self.0.find(node as usize) {
            self.0.remove(position);
        }
    }

    pub(super) fn first(&self) -> Option<Entry> {
        self.0.get(0)
    }

    /// The first entries, in order.
    pub(super) fn leaders(&self) -> impl Iterator<Item = Entry> {
        // The next entry is the root, or a child of one that has been yielded.
        let (mut open, mut open_count) = ([0u32; MAX_LEADERS + 1], 1);
        let next = move || {
            let (slot, entry) = (0..open_count)
                .filter_map(|slot| Some((slot, self.0.get(open[slot] as usize)?)))
                .reduce(|a, b| if b.1.precedes(a.1) { b } else { a })?;
            let left = open[slot].saturating_mul(2).saturating_add(1);
            (open[slot], open[open_count]) = (left, left.saturating_add(1));
            open_count += 1;
            Some(entry)
        };
        std::iter::from_fn(next).take(MAX_LEADERS)
    }
}
