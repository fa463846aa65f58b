use sodality_graph::NodeId;

const EMPTY: NodeId = NodeId::MAX;
const FIRST_CAPACITY: usize = 1 << 8;
/// A table beyond this is not kept for the next run, which it would spread over too much cache.
const KEPT_CAPACITY: usize = 1 << 15;

/// A value for each node that one run has met. Its size follows the run, never the graph.
///
/// Half the look-ups of a run meet a new node and no predictor can tell which, so unlike a general
/// hash map this one inserts without a branch.
pub(crate) struct NodeTable<T> {
    entries: Vec<(NodeId, T)>,
    /// The first `len` are the positions in use, oldest first.
    used: Vec<usize>,
    len: usize,
    shift: u32,
}

impl<T: Copy + Default> NodeTable<T> {
    pub(crate) fn new() -> Self {
        Self::with_capacity(FIRST_CAPACITY)
    }

    fn with_capacity(capacity: usize) -> Self {
        Self {
            entries: vec![(EMPTY, T::default()); capacity],
            used: vec![0; capacity / 2],
            len: 0,
            shift: u64::BITS - capacity.ilog2(),
        }
    }

    pub(crate) fn clear(&mut self) {
        if self.entries.len() > KEPT_CAPACITY {
            *self = Self::with_capacity(KEPT_CAPACITY / 8);
        }
        for &position in &self.used[..self.len] {
            self.entries[position] = (EMPTY, T::default());
        }
        self.len = 0;
    }

    /// The value of `node`; the default if it has not been met.
    #[inline]
    pub(crate) fn get(&self, node: NodeId) -> T {
        self.entries[position_in(&self.entries, self.shift, node)].1
    }

    /// Hands `update` the value of each of `nodes` in turn, with its index among them.
    #[inline]
    pub(crate) fn update(
        &mut self,
        nodes: &[NodeId],
        mut update: impl FnMut(usize, NodeId, &mut T),
    ) {
        if 3 * (self.len + nodes.len()) > self.entries.len() {
            self.grow(self.len + nodes.len());
        }
        let (entries, used, mut len) = (&mut self.entries[..], &mut self.used[..], self.len);
        for (index, &node) in nodes.iter().enumerate() {
            let position = position_in(entries, self.shift, node);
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
    pub(crate) fn nodes_where(&self, test: impl Fn(NodeId, T) -> bool) -> Vec<NodeId> {
        let passing = self.iter().filter(|&(node, value)| test(node, value));
        passing.map(|(node, _)| node).collect()
    }

    fn iter(&self) -> impl Iterator<Item = (NodeId, T)> + '_ {
        (self.used[..self.len].iter()).map(|&position| self.entries[position])
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        let mut larger = Self::with_capacity((3 * needed).next_power_of_two());
        for (index, (node, value)) in self.iter().enumerate() {
            let position = position_in(&larger.entries, larger.shift, node);
            larger.entries[position] = (node, value);
            larger.used[index] = position;
        }
        larger.len = self.len;
        *self = larger;
    }
}

/// Where `node` is, or would go.
#[inline]
fn position_in<T>(entries: &[(NodeId, T)], shift: u32, node: NodeId) -> usize {
    let mut position = (u64::from(node).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize;
    // One comparison tests for both `node` and an empty place.
    while (entries[position].0 ^ node).min(entries[position].0 ^ EMPTY) != 0 {
        position = (position + 1) & (entries.len() - 1);
    }
    position
}
