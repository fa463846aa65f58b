use sodality_graph::NodeId;

const ABSENT: u32 = u32::MAX;

/// The most entries that [`GainQueue::leaders`] yields.
const MOST_LEADERS: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) gain: f64,
    pub(crate) node: NodeId,
}

impl Entry {
    /// The higher gain comes first, and then the lower node.
    #[inline]
    fn precedes(self, other: Self) -> bool {
        (self.gain > other.gain) | ((self.gain == other.gain) & (self.node < other.node))
    }
}

/// A binary heap of nodes whose gains change, and whose best few can be read in order.
pub(crate) struct GainQueue {
    heap: Vec<Entry>,
    positions: Vec<u32>,
}

impl GainQueue {
    pub(crate) fn new(node_count: usize, heap: Vec<Entry>) -> Self {
        let mut queue = Self {
            heap,
            positions: vec![ABSENT; node_count],
        };
        for position in (0..queue.heap.len()).rev() {
            queue.sink(position, queue.heap[position]);
        }
        queue
    }

    /// Adds `change` to the gain of `node`, if it is still queued.
    #[inline]
    pub(crate) fn adjust(&mut self, node: NodeId, change: f64) {
        let position = self.positions[node as usize];
        if position != ABSENT {
            let gain = self.heap[position as usize].gain + change;
            self.replace(position as usize, Entry { gain, node });
        }
    }

    pub(crate) fn remove(&mut self, node: NodeId) {
        let position = std::mem::replace(&mut self.positions[node as usize], ABSENT);
        if position != ABSENT
            && let Some(last) = self.heap.pop()
            && last.node != node
        {
            self.replace(position as usize, last);
        }
    }

    /// The first entries, in order.
    pub(crate) fn leaders(&self) -> impl Iterator<Item = Entry> {
        // The next entry is the root, or a child of one that has been yielded.
        let mut open = [0; MOST_LEADERS + 1];
        let mut open_count = self.heap.len().min(1);
        let next = move || {
            let entry = |slot: usize| self.heap[open[slot]];
            let best =
                (0..open_count).reduce(|a, b| if entry(b).precedes(entry(a)) { b } else { a })?;
            let position = open[best];
            open_count -= 1;
            open[best] = open[open_count];
            for child in 2 * position + 1..self.heap.len().min(2 * position + 3) {
                open[open_count] = child;
                open_count += 1;
            }
            Some(self.heap[position])
        };
        std::iter::from_fn(next).take(MOST_LEADERS)
    }

    #[inline]
    fn replace(&mut self, position: usize, entry: Entry) {
        if entry.precedes(self.heap[position]) {
            self.lift(position, entry);
        } else {
            self.sink(position, entry);
        }
    }

    fn lift(&mut self, mut position: usize, entry: Entry) {
        while position > 0 && entry.precedes(self.heap[(position - 1) / 2]) {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, entry);
    }

    fn sink(&mut self, mut position: usize, entry: Entry) {
        loop {
            let left = 2 * position + 1;
            let child = match self.heap.get(left..) {
                Some(&[first, second, ..]) => left + usize::from(second.precedes(first)),
                Some([_]) => left,
                _ => break,
            };
            if !self.heap[child].precedes(entry) {
                break;
            }
            self.place(position, self.heap[child]);
            position = child;
        }
        self.place(position, entry);
    }

    #[inline]
    fn place(&mut self, position: usize, entry: Entry) {
        self.heap[position] = entry;
        self.positions[entry.node as usize] = position as u32;
    }
}
