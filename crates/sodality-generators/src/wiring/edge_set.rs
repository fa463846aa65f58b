use std::collections::HashSet;

use foldhash::fast::FixedState;
use sodality_graph::NodeId;

/// The two ends, in either order. An array, so that a list of edges is also a list of stubs.
pub(crate) type Edge = [NodeId; 2];

/// The edges that exist so far.
pub(crate) trait EdgeSet {
    fn contains(&self, edge: Edge) -> bool;

    /// If `apply`, adds the edge when it is absent and removes it when it is present.
    fn toggle(&mut self, edge: Edge, apply: bool);
}

/// One bit a pair: for a community, it stays in the cache and is updated without branching.
pub(super) struct BitMatrix {
    width: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub(super) fn new(node_count: usize) -> Self {
        Self {
            width: node_count,
            words: vec![0; (node_count * node_count).div_ceil(64)],
        }
    }

    #[inline]
    fn position(&self, [from, to]: Edge) -> usize {
        from.min(to) as usize * self.width + from.max(to) as usize
    }
}

impl EdgeSet for BitMatrix {
    #[inline]
    fn contains(&self, edge: Edge) -> bool {
        let position = self.position(edge);
        self.words[position / 64] >> (position % 64) & 1 == 1
    }

    #[inline]
    fn toggle(&mut self, edge: Edge, apply: bool) {
        let position = self.position(edge);
        self.words[position / 64] ^= u64::from(apply) << (position % 64);
    }
}

/// Memory in proportion to the edges, for any number of nodes.
#[derive(Default)]
pub(crate) struct HashedEdges(HashSet<u64, FixedState>);

impl HashedEdges {
    pub(crate) fn with_capacity(edge_count: usize) -> Self {
        Self(HashSet::with_capacity_and_hasher(
            edge_count,
            Default::default(),
        ))
    }

    /// Returns whether the edge is new.
    #[inline]
    pub(crate) fn insert(&mut self, edge: Edge) -> bool {
        self.0.insert(key(edge))
    }
}

impl FromIterator<Edge> for HashedEdges {
    fn from_iter<I: IntoIterator<Item = Edge>>(edges: I) -> Self {
        Self(edges.into_iter().map(key).collect())
    }
}

impl EdgeSet for HashedEdges {
    #[inline]
    fn contains(&self, edge: Edge) -> bool {
        self.0.contains(&key(edge))
    }

    #[inline]
    fn toggle(&mut self, edge: Edge, apply: bool) {
        if apply && !self.0.remove(&key(edge)) {
            self.insert(edge);
        }
    }
}

#[inline]
fn key([from, to]: Edge) -> u64 {
    u64::from(from.min(to)) << 32 | u64::from(from.max(to))
}
