//! The distributions that fit in a budget. One that is dropped can be walked again.

use std::collections::BTreeMap;

use sodality_graph::NodeId;

use super::distribution::Distribution;

pub(super) struct Cache {
    /// By community, with the time of last use.
    entries: Vec<Option<(Distribution, u64)>>,
    by_last_use: BTreeMap<u64, NodeId>,
    clock: u64,
    bytes: usize,
    max_bytes: usize,
}

impl Cache {
    pub(super) fn new(node_count: usize, max_bytes: usize) -> Self {
        Self {
            entries: (0..node_count).map(|_| None).collect(),
            by_last_use: BTreeMap::new(),
            clock: 0,
            bytes: 0,
            max_bytes,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.bytes >= self.max_bytes
    }

    pub(super) fn contains(&self, community: NodeId) -> bool {
        self.entries[community as usize].is_some()
    }

    pub(super) fn take(&mut self, community: NodeId) -> Option<Distribution> {
        let (distribution, last_use) = self.entries[community as usize].take()?;
        self.by_last_use.remove(&last_use);
        self.bytes -= distribution.bytes();
        Some(distribution)
    }

    /// Stores the distribution of a community that has none, as the last one used.
    pub(super) fn put(&mut self, community: NodeId, distribution: Distribution) {
        self.clock += 1;
        self.bytes += distribution.bytes();
        self.by_last_use.insert(self.clock, community);
        self.entries[community as usize] = Some((distribution, self.clock));
    }

    /// Drops the distributions that have gone longest without use, until the rest fit.
    pub(super) fn trim(&mut self) {
        while self.bytes > self.max_bytes
            && let Some((_, &community)) = self.by_last_use.first_key_value()
        {
            self.take(community);
        }
    }
}
