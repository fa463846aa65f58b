//! A heap whose entries can be searched, and changed in place.
//!
//! Use the standard `BinaryHeap` wherever pushing and popping is enough. It promises no layout to
//! search, and can change an entry only by pushing it again, with which Radicchi's method took 2.1
//! times as long on email-Enron.

use std::hint::select_unpredictable;

const ABSENT: usize = usize::MAX;

/// What a [`Heap`] holds.
pub(crate) trait HeapEntry: Copy {
    /// The children of each entry. Four halve the depth, which pays once the heap outgrows the
    /// cache.
    const ARITY: usize = 2;

    /// Whether this comes out before `other`.
    fn precedes(self, other: Self) -> bool;

    /// The id by which the heap is to find this entry, if it is to. No two entries may share one.
    fn id(self) -> Option<usize> {
        None
    }
}

/// The first entry is at position 0, and the children of position i start at `ARITY * i + 1`.
pub(crate) struct Heap<E> {
    entries: Vec<E>,
    /// By id.
    positions: Vec<usize>,
}

impl<E: HeapEntry> Default for Heap<E> {
    fn default() -> Self {
        Self::new(0, Vec::new())
    }
}

impl<E: HeapEntry> Heap<E> {
    /// Orders `entries` in linear time. Their ids, if they have any, are below `id_count`.
    pub(crate) fn new(id_count: usize, entries: Vec<E>) -> Self {
        let positions = vec![ABSENT; id_count];
        let mut heap = Self { entries, positions };
        for position in (0..heap.entries.len()).rev() {
            heap.sift_down(position, heap.entries[position]);
        }
        heap
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.positions.fill(ABSENT);
    }

    #[inline]
    pub(crate) fn get(&self, position: usize) -> Option<E> {
        self.entries.get(position).copied()
    }

    /// The position and the entry of `id`, if it is in the heap.
    #[inline]
    pub(crate) fn find(&self, id: usize) -> Option<(usize, E)> {
        let position = self.positions[id];
        Some((position, self.get(position)?))
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: E) {
        self.entries.push(entry);
        self.sift_up(self.entries.len() - 1, entry);
    }

    /// Drops the entry at `position`.
    #[inline]
    pub(crate) fn remove(&mut self, mut position: usize) {
        if let Some(id) = self.entries[position].id() {
            self.positions[id] = ABSENT;
        }
        if let Some(last) = self.entries.pop().filter(|_| position < self.entries.len()) {
            // The last entry belongs near the bottom, so the hole sinks all the way first.
            while let Some(child) = self.first_child(position) {
                self.place(position, self.entries[child]);
                position = child;
            }
            self.sift_up(position, last);
        }
    }

    /// Overwrites the entry at `position` with one of the same id.
    #[inline]
    pub(crate) fn replace(&mut self, position: usize, entry: E) {
        if entry.precedes(self.entries[position]) {
            self.sift_up(position, entry);
        } else {
            self.sift_down(position, entry);
        }
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, entry: E) {
        while position > 0 && entry.precedes(self.entries[(position - 1) / E::ARITY]) {
            self.place(position, self.entries[(position - 1) / E::ARITY]);
            position = (position - 1) / E::ARITY;
        }
        self.place(position, entry);
    }

    fn sift_down(&mut self, mut position: usize, entry: E) {
        while let Some(child) = self.first_child(position)
            && self.entries[child].precedes(entry)
        {
            self.place(position, self.entries[child]);
            position = child;
        }
        self.place(position, entry);
    }

    /// The child that precedes its siblings, chosen without a branch.
    #[inline]
    fn first_child(&self, position: usize) -> Option<usize> {
        let start = E::ARITY * position + 1;
        let children = self.entries.get(start..)?;
        let first = |best: usize, next: usize| {
            select_unpredictable(children[next].precedes(children[best]), next, best)
        };
        match children {
            [left, right, ..] if E::ARITY == 2 => Some(start + usize::from(right.precedes(*left))),
            _ if children.len() >= E::ARITY => Some(start + (1..E::ARITY).fold(0, first)),
            _ => Some(start + (0..children.len()).reduce(first)?),
        }
    }

    #[inline]
    fn place(&mut self, position: usize, entry: E) {
        self.entries[position] = entry;
        if let Some(id) = entry.id() {
            self.positions[id] = position;
        }
    }
}
