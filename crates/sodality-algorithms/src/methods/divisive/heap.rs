//! A heap of edges whose scores change in place, so that it never outgrows the graph.

/// Children of each entry: four fill a cache line, and halve the depth.
const ARITY: usize = 4;

/// The edge of least score is on top, and of those the one with the lowest number.
pub(super) struct EdgeHeap {
    /// The bits of a score that is not negative, which sort as it does, and the edge.
    entries: Vec<(u64, usize)>,
    positions: Vec<usize>,
}

impl EdgeHeap {
    pub(super) fn new(scores: impl Iterator<Item = f64>) -> Self {
        let entries: Vec<_> = scores.map(f64::to_bits).zip(0..).collect();
        let mut heap = Self {
            positions: (0..entries.len()).collect(),
            entries,
        };
        for position in (0..heap.entries.len().div_ceil(ARITY)).rev() {
            heap.sink(position, heap.entries[position]);
        }
        heap
    }

    pub(super) fn top(&self) -> Option<(f64, usize)> {
        let &(bits, edge) = self.entries.first()?;
        Some((f64::from_bits(bits), edge))
    }

    pub(super) fn remove_top(&mut self) {
        if let Some(last) = self.entries.pop().filter(|_| !self.entries.is_empty()) {
            self.sink(0, last);
        }
    }

    pub(super) fn raise_top(&mut self, score: f64) {
        self.sink(0, (score.to_bits(), self.entries[0].1));
    }

    /// Lowers the score of an edge that is in the heap; a higher score is ignored.
    pub(super) fn lower(&mut self, edge: usize, score: f64) {
        let (entry, mut position) = ((score.to_bits(), edge), self.positions[edge]);
        if entry < self.entries[position] {
            while position > 0 && entry < self.entries[(position - 1) / ARITY] {
                self.place(position, self.entries[(position - 1) / ARITY]);
                position = (position - 1) / ARITY;
            }
            self.place(position, entry);
        }
    }

    fn sink(&mut self, mut position: usize, entry: (u64, usize)) {
        while let Some(child) = (ARITY * position + 1..self.entries.len())
            .take(ARITY)
            .min_by_key(|&child| self.entries[child])
            .filter(|&child| self.entries[child] < entry)
        {
            self.place(position, self.entries[child]);
            position = child;
        }
        self.place(position, entry);
    }

    fn place(&mut self, position: usize, entry: (u64, usize)) {
        self.entries[position] = entry;
        self.positions[entry.1] = position;
    }
}
