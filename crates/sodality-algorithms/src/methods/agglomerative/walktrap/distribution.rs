//! Where walks end, stored compactly.

use sodality_graph::NodeId;

use crate::methods::agglomerative::simd::vectorized;

pub(super) type Entry = (NodeId, f32);

/// Σ Pᵗ(i,k) / √d(k) over the members i of a community, for every node k.
///
/// Nodes are numbered by falling degree and most walks reach the hubs, so the first entries are
/// stored in full and the rest as a list. Entries have single precision, but products and norms are
/// taken of exactly these entries in double precision, so even a short distance keeps its digits.
pub(super) struct Distribution {
    head: Vec<f32>,
    /// Ascending, and beyond the head.
    tail: Vec<Entry>,
    /// Squared; `None` until it is needed.
    norm: Option<f64>,
}

impl Distribution {
    /// Lengthens `head` by as many of the ascending `entries` as saves the most memory.
    pub(super) fn new(head: Vec<f32>, entries: &[Entry]) -> Self {
        // An entry of the tail takes the room of two of the head. Every eighth is tried as the last.
        let room = |moved: usize| {
            let last = entries[..moved].last();
            last.map_or(head.len(), |&(node, _)| node as usize + 1) + 2 * (entries.len() - moved)
        };
        let moved = (0..=entries.len())
            .step_by(8)
            .min_by_key(|&moved| room(moved));
        let (moved, tail) = entries.split_at(moved.unwrap_or(0));
        let length = moved
            .last()
            .map_or(head.len(), |&(node, _)| node as usize + 1);
        Self {
            head: lengthened(head, length, moved),
            tail: tail.to_vec(),
            norm: None,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.head[..]) + size_of_val(&self.tail[..])
    }

    /// Stores every node in full, if that takes at most `max_bytes`. Sums and products then cost
    /// only the entries of the other operand.
    pub(super) fn fill_out(&mut self, node_count: usize, max_bytes: usize) {
        if node_count * size_of::<f32>() <= max_bytes {
            let tail = std::mem::take(&mut self.tail);
            self.head = lengthened(std::mem::take(&mut self.head), node_count, &tail);
        }
    }

    pub(super) fn plus(mut self, mut other: Self) -> Self {
        if self.head.len() < other.head.len() {
            std::mem::swap(&mut self, &mut other);
        }
        for (sum, value) in self.head.iter_mut().zip(&other.head) {
            *sum += value;
        }
        let in_head = (other.tail).partition_point(|&(node, _)| (node as usize) < self.head.len());
        for &(node, value) in &other.tail[..in_head] {
            self.head[node as usize] += value;
        }
        let (mut ours, mut theirs) = (&self.tail[..], &other.tail[in_head..]);
        let mut entries = Vec::with_capacity(ours.len() + theirs.len());
        while let (Some(&(first, our_value)), Some(&(second, their_value))) =
            (ours.first(), theirs.first())
        {
            // Arithmetic, because which list comes next cannot be predicted.
            let (is_ours, is_theirs) = (first <= second, second <= first);
            let value = our_value * f32::from(is_ours) + their_value * f32::from(is_theirs);
            entries.push((first.min(second), value));
            (ours, theirs) = (
                &ours[usize::from(is_ours)..],
                &theirs[usize::from(is_theirs)..],
            );
        }
        entries.extend_from_slice(ours);
        entries.extend_from_slice(theirs);
        Self::new(self.head, &entries)
    }

    pub(super) fn squared_norm(&mut self) -> f64 {
        *self.norm.get_or_insert_with(|| {
            dense_product(&self.head, &self.head) + sum_over(&self.tail, |(_, value)| value)
        })
    }

    /// The inner product. `zeros` has one for each node, and is left as it was found.
    pub(super) fn product(&self, other: &Self, zeros: &mut [f32]) -> f64 {
        let (long, short) = if self.head.len() < other.head.len() {
            (other, self)
        } else {
            (self, other)
        };
        let in_head = (short.tail).partition_point(|&(node, _)| (node as usize) < long.head.len());
        let (near, far) = short.tail.split_at(in_head);
        let (few, many) = if far.len() < long.tail.len() {
            (far, &long.tail[..])
        } else {
            (&long.tail[..], far)
        };
        let mut product = dense_product(&long.head[..short.head.len()], &short.head)
            + sum_over(near, |(node, _)| long.head[node as usize]);
        if !few.is_empty() {
            few.iter()
                .for_each(|&(node, value)| zeros[node as usize] = value);
            product += sum_over(many, |(node, _)| zeros[node as usize]);
            few.iter().for_each(|&(node, _)| zeros[node as usize] = 0.0);
        }
        product
    }
}

fn lengthened(mut head: Vec<f32>, length: usize, entries: &[Entry]) -> Vec<f32> {
    head.reserve_exact(length - head.len());
    head.resize(length, 0.0);
    for &(node, value) in entries {
        head[node as usize] = value;
    }
    head
}

/// Σ value × factor, in several sums so that no addition waits for the one before.
#[inline]
fn sum_over(entries: &[Entry], factor: impl Fn(Entry) -> f32) -> f64 {
    let term = |entry: Entry| f64::from(entry.1) * f64::from(factor(entry));
    let (chunks, rest) = entries.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for chunk in chunks {
        sums = std::array::from_fn(|lane| sums[lane] + term(chunk[lane]));
    }
    sums.into_iter().chain(rest.iter().copied().map(term)).sum()
}

fn dense_product(first: &[f32], second: &[f32]) -> f64 {
    const WIDTH: usize = 32;
    let (first, first_rest) = first.as_chunks::<WIDTH>();
    let (second, second_rest) = second.as_chunks::<WIDTH>();
    let sums = vectorized(
        #[inline(always)]
        || {
            let mut sums = [0.0; WIDTH];
            for (first, second) in first.iter().zip(second) {
                for ((sum, &a), &b) in sums.iter_mut().zip(first).zip(second) {
                    *sum += f64::from(a) * f64::from(b);
                }
            }
            sums
        },
    );
    let rest = (first_rest.iter().zip(second_rest)).map(|(&a, &b)| f64::from(a) * f64::from(b));
    sums.into_iter().chain(rest).sum()
}

/// The squared distance of two vectors, or 0 if it is within rounding of that.
pub(super) fn squared_distance(squared_norms: [f64; 2], product: f64) -> f64 {
    const NOISE: f64 = 1e-13;
    let norms = squared_norms[0] + squared_norms[1];
    let distance = norms - 2.0 * product;
    if distance < NOISE * norms {
        0.0
    } else {
        distance
    }
}
