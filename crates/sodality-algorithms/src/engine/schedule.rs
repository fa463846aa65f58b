//! Which nodes a sweep visits, and in what order.

use sodality_graph::NodeId;

/// A bit for each node.
#[derive(Default)]
pub(super) struct NodeSet(Vec<u64>);

impl NodeSet {
    pub(super) fn reset(&mut self, node_count: usize) {
        self.0.clear();
        self.0.resize(node_count.div_ceil(64), 0);
    }

    pub(super) fn full(node_count: usize) -> Self {
        let mut words = vec![u64::MAX; node_count / 64];
        if !node_count.is_multiple_of(64) {
            words.push((1 << (node_count % 64)) - 1);
        }
        Self(words)
    }

    #[inline]
    pub(super) fn insert_if(&mut self, condition: bool, node: NodeId) {
        self.0[node as usize / 64] |= u64::from(condition) << (node % 64);
    }

    #[inline]
    pub(super) fn remove(&mut self, node: NodeId) {
        self.0[node as usize / 64] &= !(1 << (node % 64));
    }

    /// Moves every node of `other` into this set.
    pub(super) fn absorb(&mut self, other: &mut Self) {
        for (word, other) in self.0.iter_mut().zip(&mut other.0) {
            *word |= std::mem::take(other);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    fn for_each(&self, mut visit: impl FnMut(NodeId)) {
        for (index, &(mut word)) in self.0.iter().enumerate() {
            while word != 0 {
                visit(64 * index as NodeId + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }
}

/// Deals nodes into batches by a salted hash, so that finding a neighbour's batch reads no memory.
#[derive(Clone, Copy)]
pub(super) struct Dealer {
    salt: u32,
    shift: u32,
    /// Clears the bits in which the nodes of one run differ.
    run_mask: u32,
}

impl Dealer {
    /// Makes batches large enough to share among threads, and yet so many that few neighbours meet
    /// in one. `work` is the cost of the sweep, in row entries.
    pub(super) fn new(node_count: usize, work: usize, salt: u64) -> Self {
        const BATCH_WORK: usize = 1 << 15;
        const UNSHARED_BATCHES: usize = 32;
        let batch_count = match work / BATCH_WORK {
            0 => UNSHARED_BATCHES,
            count => count.clamp(4, 64),
        };
        // In a large network, short runs of nodes stay together, as they do in cache lines.
        let run_len = (node_count >> 13).clamp(1, 8);
        Self {
            salt: salt as u32,
            shift: 32 - batch_count.ilog2(),
            run_mask: u32::MAX << run_len.ilog2(),
        }
    }

    #[inline]
    pub(super) fn batch_of(self, node: NodeId) -> usize {
        (((node & self.run_mask) ^ self.salt).wrapping_mul(0x9e37_79b1) >> self.shift) as usize
    }

    /// Fills `batches` with the nodes of each batch, ascending.
    pub(super) fn deal(self, nodes: &NodeSet, batches: &mut Vec<Vec<NodeId>>) {
        batches.resize_with(1 << (32 - self.shift), Vec::new);
        let expected = nodes.len() / batches.len();
        for batch in batches.iter_mut() {
            batch.clear();
            batch.reserve(expected + expected / 8);
        }
        nodes.for_each(|node| batches[self.batch_of(node)].push(node));
    }
}
