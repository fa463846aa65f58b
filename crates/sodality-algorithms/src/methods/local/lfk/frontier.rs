//! The best node to add, by branch and bound over the neighbours of a set.

use sodality_graph::NodeId;

use crate::support::heap::{Heap, HeapEntry};

/// Weights within about 1/16 of each other share a bucket, so whole numbers up to 32 have their
/// own.
const MANTISSA_BITS: u32 = 4;
const BUCKETS: usize = 512;
/// The bucket of the weight that [`Frontier::reset`] is given.
const TYPICAL_BUCKET: i64 = 192;

/// A node as it was at one `version`, ordered by a positive key and then by id.
#[derive(Clone, Copy)]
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

impl HeapEntry for Entry {
    #[inline]
    fn precedes(self, other: Self) -> bool {
        self.0 < other.0
    }
}

#[derive(Default)]
struct Bucket {
    heap: Heap<Entry>,
    /// No entry has more weight into the set.
    max_inside: f64,
}

/// The outside neighbours of a set, arranged to find the best addition without trying them all.
///
/// A node is better with more weight into the set and with less degree. Buckets sort by the first
/// and heaps within them by the second, so the top of a heap bounds everything below it.
pub(super) struct Frontier {
    buckets: Vec<Bucket>,
    /// The buckets that have been used since the last reset, ascending.
    used: Vec<usize>,
    first_class: i64,
    pending: Vec<usize>,
}

impl Frontier {
    pub(super) fn new() -> Self {
        Self {
            buckets: (0..BUCKETS).map(|_| Bucket::default()).collect(),
            used: Vec::new(),
            first_class: 0,
            pending: Vec::new(),
        }
    }

    pub(super) fn reset(&mut self, typical_weight: f64) {
        for bucket in self.used.drain(..) {
            self.buckets[bucket].heap.clear();
            self.buckets[bucket].max_inside = 0.0;
        }
        self.first_class = class_of(typical_weight) - TYPICAL_BUCKET;
    }

    /// Offers a node whose key is its degree, with the positive weight `inside`.
    #[inline]
    pub(super) fn push(&mut self, inside: f64, entry: Entry) {
        let index = (class_of(inside) - self.first_class).clamp(0, BUCKETS as i64 - 1) as usize;
        let bucket = &mut self.buckets[index];
        if inside > bucket.max_inside {
            if bucket.max_inside == 0.0 {
                let position = self.used.partition_point(|&used| used < index);
                self.used.insert(position, index);
            }
            bucket.max_inside = inside;
        }
        bucket.heap.push(entry);
    }

    /// The node of highest `score(inside, degree)`, if that is above `floor`.
    ///
    /// `inside_of` gives the weight of an entry that is still current. Adds its steps to `work`.
    #[inline]
    pub(super) fn best(
        &mut self,
        floor: f64,
        score: impl Fn(f64, f64) -> f64,
        inside_of: impl Fn(Entry) -> Option<f64>,
        work: &mut usize,
    ) -> Option<NodeId> {
        let (mut best, mut best_score) = (None, floor);
        for &index in self.used.iter().rev() {
            let bucket = &mut self.buckets[index];
            let mut next = Some(0);
            while let Some(position) = next.take().or_else(|| self.pending.pop()) {
                let Some(entry) = bucket.heap.get(position) else {
                    continue;
                };
                let bound = score(bucket.max_inside, entry.key());
                if bound <= best_score {
                    continue;
                }
                *work += 1;
                match inside_of(entry) {
                    None if position == 0 => {
                        bucket.heap.remove(0);
                        next = Some(0);
                        continue;
                    }
                    Some(inside) if inside == bucket.max_inside => {
                        (best, best_score) = (Some(entry.node()), bound);
                        continue;
                    }
                    Some(inside) => {
                        let own = score(inside, entry.key());
                        if own > best_score {
                            (best, best_score) = (Some(entry.node()), own);
                        }
                    }
                    None => {}
                }
                self.pending.extend([2 * position + 2, 2 * position + 1]);
            }
        }
        best
    }
}

#[inline]
fn class_of(weight: f64) -> i64 {
    (weight.to_bits() >> (f64::MANTISSA_DIGITS - 1 - MANTISSA_BITS)) as i64
}
