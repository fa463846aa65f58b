//! Splits work on a long list into parts that fit the cache and can run in parallel.

use rand::seq::SliceRandom;
use rayon::prelude::*;
use sodality_graph::NodeId;

use super::{Edge, EdgeSet, HashedEdges};
use crate::rng::{Stream, Streams, below};

const ITEMS_PER_BUCKET: usize = 1 << 15;
/// Writing to more places at once than this misses the cache again.
const MAX_BUCKETS: usize = 1 << 10;

/// A power of two that depends only on the length.
fn bucket_count(length: usize) -> usize {
    (length / ITEMS_PER_BUCKET)
        .next_power_of_two()
        .min(MAX_BUCKETS)
}

/// Sorts `items` by bucket. A clone of `bucket_of` must give the same answers.
fn scatter<T: Copy>(
    items: &mut [T],
    mut bucket_of: impl FnMut(T) -> usize + Clone,
) -> Vec<&mut [T]> {
    let mut lengths = vec![0; bucket_count(items.len())];
    if lengths.len() == 1 {
        return vec![items];
    }
    let mut first_pass = bucket_of.clone();
    items
        .iter()
        .for_each(|&item| lengths[first_pass(item)] += 1);
    let starts = lengths
        .iter()
        .scan(0, |end, length| Some(std::mem::replace(end, *end + length)));
    let mut cursors: Vec<usize> = starts.collect();
    let unsorted = items.to_vec();
    for item in unsorted {
        let cursor = &mut cursors[bucket_of(item)];
        items[*cursor] = item;
        *cursor += 1;
    }
    let mut rest = items;
    (lengths.into_iter())
        .map(|length| rest.split_off_mut(..length).unwrap_or_default())
        .collect()
}

/// A uniform shuffle: random buckets, each shuffled on its own (Rao, 1961; Sandelius, 1962).
pub(super) fn shuffle(ends: &mut [NodeId], rng: &mut Stream) {
    let (count, mut bucket_rng, streams) = (
        bucket_count(ends.len()),
        Streams::new(rng).of(0),
        Streams::new(rng),
    );
    (scatter(ends, move |_| below(count, &mut bucket_rng))
        .into_par_iter()
        .enumerate())
    .for_each(|(unit, bucket)| bucket.shuffle(&mut streams.of(unit)));
}

/// A set of edges in a power-of-two number of independent parts.
pub(super) struct ShardedEdges(Vec<HashedEdges>);

impl ShardedEdges {
    /// Collects the distinct `allowed` edges, moves them to the front of `edges`, and counts them.
    pub(super) fn sort_out(
        edges: &mut [Edge],
        allowed: impl Fn(Edge) -> bool + Sync,
    ) -> (Self, usize) {
        let count = bucket_count(edges.len());
        let sort_out_bucket = |bucket: &mut [Edge]| {
            let mut shard = HashedEdges::with_capacity(bucket.len());
            // In two passes, so that the cache misses of the first overlap.
            let candidates = keep_in_front(bucket, &allowed);
            let kept = keep_in_front(&mut bucket[..candidates], |edge| shard.insert(edge));
            (shard, (kept, bucket.len()))
        };
        let buckets = scatter(edges, |edge| shard_of(edge, count));
        let (shards, lengths): (Vec<_>, Vec<_>) =
            buckets.into_par_iter().map(sort_out_bucket).unzip();
        let (mut valid, mut start) = (0, 0);
        for (kept, length) in lengths {
            // The rejected edges so far trade places with as many from the end of those kept.
            let moved = kept.min(start - valid);
            let (earlier, later) = edges.split_at_mut(start + kept - moved);
            earlier[valid..valid + moved].swap_with_slice(&mut later[..moved]);
            (valid, start) = (valid + kept, start + length);
        }
        (Self(shards), valid)
    }
}

#[inline]
fn shard_of([from, to]: Edge, shard_count: usize) -> usize {
    (from ^ to) as usize & (shard_count - 1)
}

fn keep_in_front(edges: &mut [Edge], mut keep: impl FnMut(Edge) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..edges.len() {
        if keep(edges[index]) {
            edges.swap(kept, index);
            kept += 1;
        }
    }
    kept
}

impl EdgeSet for ShardedEdges {
    #[inline]
    fn contains(&self, edge: Edge) -> bool {
        self.0[shard_of(edge, self.0.len())].contains(edge)
    }

    #[inline]
    fn toggle(&mut self, edge: Edge, apply: bool) {
        let shard = shard_of(edge, self.0.len());
        self.0[shard].toggle(edge, apply);
    }
}
