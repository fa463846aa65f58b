use sodality_graph::NodeId;

/// A node as it was at one `version`, ordered by a positive key and then by id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry(u128);

impl Entry {
    #[inline]
    pub(super) fn new(key: f64, node: NodeId, version: u16) -> Self {
        Self(u128::from(key.to_bits()) << 64 | u128::from(node) << 32 | u128::from(version))
    }

    #[inline]
    pub(super) fn key(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }

    #[inline]
    pub(super) fn node(self) -> NodeId {
        (self.0 >> 32) as NodeId
    }

    #[inline]
    pub(super) fn version(self) -> u16 {
        self.0 as u16
    }
}

/// A binary heap with the least entry first. Unlike the standard one it promises its layout, so
/// that it can be searched: the children of position i are at 2i + 1 and 2i + 2.
#[derive(Default)]
pub(super) struct Heap(Vec<Entry>);

impl Heap {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub(super) fn get(&self, position: usize) -> Option<Entry> {
        self.0.get(position).copied()
    }

    #[inline]
    pub(super) fn push(&mut self, entry: Entry) {
        self.0.push(entry);
        self.raise(self.0.len() - 1, entry);
    }

    /// Drops the least entry.
    #[inline]
    pub(super) fn pop(&mut self) {
        let Some(last) = self.0.pop().filter(|_| !self.0.is_empty()) else {
            return;
        };
        // The last entry belongs near the bottom, so the hole sinks all the way before it fills it.
        let (mut hole, mut child) = (0, 1);
        while child < self.0.len() {
            let sibling = (child + 1).min(self.0.len() - 1);
            child += usize::from(self.0[sibling] < self.0[child]);
            self.0[hole] = self.0[child];
            (hole, child) = (child, 2 * child + 1);
        }
        self.raise(hole, last);
    }

    #[inline]
    fn raise(&mut self, mut hole: usize, entry: Entry) {
        while hole > 0 && entry < self.0[(hole - 1) / 2] {
            self.0[hole] = self.0[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        self.0[hole] = entry;
    }
}
