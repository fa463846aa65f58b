//! Merges in order of cost, measuring a distance only when its stand-in comes to the front.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sodality_graph::{Hierarchy, HierarchyBuilder, NodeId};

use super::cache::Cache;
use super::communities::Communities;
use super::distribution::{Distribution, squared_distance};
use super::start::walk_from_all;
use super::walk::{Walk, Walker};
use crate::methods::agglomerative::panel::LANES;
use crate::{DetectError, Monitor};

/// The bytes a member, on top of its sparse size, that a distribution may take to be stored in
/// full.
const BYTES_PER_MEMBER: usize = 2048;

/// Node `i` of the walk is leaf `leaves[i]` of the hierarchy.
pub(super) fn merge_all(
    walk: &Walk,
    leaves: &[NodeId],
    exact: bool,
    max_memory: usize,
    monitor: &dyn Monitor,
) -> Result<Hierarchy, DetectError> {
    let node_count = leaves.len();
    let mut cache = Cache::new(node_count, max_memory);
    let across_edges = walk_from_all(walk, &mut cache, monitor)?;
    let mut queue = Queue::new(
        Communities::new(node_count, across_edges, exact),
        node_count,
    );
    let mut distances = Distances::new(walk, cache);
    let mut builder = HierarchyBuilder::new(node_count)?;
    let mut clusters: Vec<usize> = leaves.iter().map(|&leaf| leaf as usize).collect();
    let (mut height, mut merges) = (0.0, 0);
    while let Some((community, number)) = queue.pop() {
        let pair = queue.communities.pair(number);
        if pair.is_exact {
            monitor.checkpoint("merging", merges, Some(node_count))?;
            height += pair.cost / node_count as f64;
            let cluster = builder.merge(pair.ends.map(|end| clusters[end as usize]), height)?;
            let union = queue.communities.merge(number);
            distances.merge(&queue.communities, union, pair.other(union));
            clusters[union as usize] = cluster;
            queue.push(union);
            merges += 1;
        } else {
            let distance = distances.squared_distance(&queue.communities, pair.ends);
            queue.communities.set_distance(number, distance, true);
            queue.push(community);
        }
    }
    Ok(builder.build())
}

/// Measures distances between the communities' mean distributions.
struct Distances<'a> {
    walker: Walker<'a>,
    cache: Cache,
    zeros: Vec<f32>,
}

impl<'a> Distances<'a> {
    fn new(walk: &'a Walk, cache: Cache) -> Self {
        Self {
            walker: Walker::new(walk),
            cache,
            zeros: vec![0.0; walk.adjacency.node_count()],
        }
    }

    fn merge(&mut self, communities: &Communities, kept: NodeId, absorbed: NodeId) {
        if let (Some(first), Some(second)) = (self.cache.take(kept), self.cache.take(absorbed)) {
            let mut sum = first.plus(second);
            let allowance =
                (BYTES_PER_MEMBER * communities.members(kept).len()).min(7 * sum.bytes());
            sum.fill_out(self.zeros.len(), sum.bytes() + allowance);
            self.cache.put(kept, sum);
        }
    }

    fn squared_distance(&mut self, communities: &Communities, ends: [NodeId; 2]) -> f64 {
        let mut first = self.fetch(communities, ends[0], ends[1]);
        let mut second = self.fetch(communities, ends[1], ends[0]);
        let [first_size, second_size] = ends.map(|end| communities.members(end).len() as f64);
        let norms = [
            first.squared_norm() / first_size.powi(2),
            second.squared_norm() / second_size.powi(2),
        ];
        let product = first.product(&second, &mut self.zeros) / (first_size * second_size);
        self.cache.put(ends[0], first);
        self.cache.put(ends[1], second);
        self.cache.trim();
        squared_distance(norms, product)
    }

    /// Takes a distribution from the cache, or walks for it. The other lanes of that walk go to the
    /// communities that are likeliest to be wanted next.
    fn fetch(
        &mut self,
        communities: &Communities,
        wanted: NodeId,
        partner: NodeId,
    ) -> Distribution {
        if let Some(distribution) = self.cache.take(wanted) {
            return distribution;
        }
        let mut others: Vec<(u64, NodeId)> = [wanted, partner]
            .into_iter()
            .flat_map(|end| {
                (communities.pairs_of(end)).map(move |pair| (pair.cost.to_bits(), pair.other(end)))
            })
            .filter(|&(_, other)| {
                other != wanted && other != partner && !self.cache.contains(other)
            })
            .collect();
        others.sort_unstable();
        let mut sources = vec![wanted];
        for (_, other) in others {
            if sources.len() < LANES && !sources.contains(&other) {
                sources.push(other);
            }
        }
        self.walker
            .walk_out(sources.iter().map(|&source| communities.members(source)));
        let mut distributions = self.walker.distributions(sources.len());
        for (&source, distribution) in sources[1..].iter().zip(distributions.drain(1..)) {
            self.cache.put(source, distribution);
        }
        distributions.swap_remove(0)
    }
}

/// Communities by the cost of their cheapest pair.
///
/// A cost falls only when an end merges or has its estimate measured, and that end is then queued
/// afresh. So every pair has an end that is queued at no more than its cost, and costs that rise
/// are found on the way out.
struct Queue {
    communities: Communities,
    /// The bits of the cost, the community, and the ticket under which it was queued.
    heap: BinaryHeap<Reverse<(u64, NodeId, usize)>>,
    /// Each community's latest ticket.
    tickets: Vec<usize>,
}

impl Queue {
    fn new(communities: Communities, node_count: usize) -> Self {
        let mut queue = Self {
            communities,
            heap: BinaryHeap::new(),
            tickets: vec![0; node_count],
        };
        (0..node_count as NodeId).for_each(|node| queue.push(node));
        queue
    }

    fn push(&mut self, community: NodeId) {
        if let Some(pair) = self.communities.cheapest_pair(community) {
            self.push_with(community, pair);
        }
    }

    fn push_with(&mut self, community: NodeId, pair: usize) {
        let ticket = &mut self.tickets[community as usize];
        *ticket += 1;
        let cost = self.communities.pair(pair).cost.to_bits();
        self.heap.push(Reverse((cost, community, *ticket)));
    }

    /// Takes out the community that has the cheapest pair, and returns both.
    fn pop(&mut self) -> Option<(NodeId, usize)> {
        while let Some(Reverse((cost, community, ticket))) = self.heap.pop() {
            if ticket == self.tickets[community as usize]
                && let Some(pair) = self.communities.cheapest_pair(community)
            {
                if self.communities.pair(pair).cost.to_bits() <= cost {
                    return Some((community, pair));
                }
                self.push_with(community, pair);
            }
        }
        None
    }
}
