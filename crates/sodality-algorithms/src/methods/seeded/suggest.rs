//! Which nodes to label.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sodality_graph::{CommunityId, Graph, NodeId, Partition};

use super::assign::Assignment;
use super::seeds::Seeds;
use super::walk::SeededWalk;
use crate::support::check::{self, require};
use crate::support::rng::{DEFAULT_RNG_SEED, variant_seed};
use crate::{DetectError, Detector, Leiden, Monitor};

/// The resolution doubles at most this often.
const MAX_DOUBLINGS: i32 = 16;
/// Clusters this many times smaller than one seed's fair share of nodes are not counted.
const NEGLIGIBLE: usize = 8;
/// How much less a cluster's further seeds are worth than its first.
const FURTHER_SEED_WORTH: f64 = 0.2;
/// Even a node that looks sure may be in a community that has no seed yet.
const MIN_DOUBT: f64 = 0.05;
/// With fewer seeds the doubts are themselves too doubtful, and covering the graph does better.
const MIN_SEEDS_PER_COMMUNITY: usize = 2;

/// Chooses which nodes to label, so that a [`SeededWalk`](crate::SeededWalk) needs no luck.
///
/// It finds the finest [`Leiden`] clustering that the budget can cover, and gives every cluster a
/// seed, the largest first. Further seeds go where there are most nodes to a seed, or where the
/// labels so far disagree. Within a cluster it takes the node most tied to the members that no
/// seed touches yet, and least tied to other clusters, whose label it might have.
/// Once the [`given`](Self::given) seeds are two to a community, each node counts as much as
/// [`Assignment::Auto`] doubts it. The result is in order of worth.
///
/// It costs from 2 to 17 runs of Leiden, and one of that assignment. Weights count as strengths, and loops are ignored.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, SeedSuggestion, Seeds};
///
/// // Two stars, joined by an edge between leaves.
/// let graph = Graph::from_edges([(0, 1), (0, 2), (0, 3), (0, 4), (4, 6), (5, 6), (5, 7), (5, 8), (5, 9)])?;
/// assert_eq!(SeedSuggestion::new(2).detect(&graph)?, [0, 5]);
/// assert_eq!(SeedSuggestion::new(1).given(Seeds::from_labels([(1, 0)])).detect(&graph)?, [5]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SeedSuggestion {
    count: usize,
    given: Seeds,
    rng_seed: u64,
}

impl SeedSuggestion {
    /// Asks for `count` nodes.
    pub fn new(count: usize) -> Self {
        Self {
            count,
            given: Seeds::new(),
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// Sets the seeds that are labelled already. They are not suggested again.
    pub fn given(mut self, seeds: Seeds) -> Self {
        self.given = seeds;
        self
    }

    /// Picks the random choices of Leiden. The default is 0.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.rng_seed = rng_seed;
        self
    }
}

impl Detector for SeedSuggestion {
    type Output = Vec<NodeId>;

    fn detect_with(
        &self,
        graph: &Graph,
        monitor: &dyn Monitor,
    ) -> Result<Vec<NodeId>, DetectError> {
        self.detect_variant(graph, 0, monitor)
    }

    fn detect_variant(
        &self,
        graph: &Graph,
        variant: u64,
        monitor: &dyn Monitor,
    ) -> Result<Vec<NodeId>, DetectError> {
        self.given
            .entries()
            .try_for_each(|(node, _, _)| check::node(graph, node))?;
        let given = self.given.nodes();
        let unlabelled = graph.node_count() - given.len();
        require(
            self.count <= unlabelled,
            "count",
            self.count,
            format_args!("at most the {unlabelled} unlabelled nodes"),
        )?;
        if self.count == 0 {
            return Ok(Vec::new());
        }

        let clusters = finest_clustering(
            graph,
            self.count + given.len(),
            variant_seed(self.rng_seed, variant),
            monitor,
        )?;
        let mut picker = Picker::new(
            graph,
            &clusters,
            &self.given,
            doubts(graph, &self.given, monitor)?,
        );
        given.into_iter().for_each(|node| picker.take(node));
        let mut queue: BinaryHeap<_> = (0..clusters.community_count() as CommunityId)
            .map(|cluster| picker.bid(cluster))
            .collect();
        let mut suggested = Vec::with_capacity(self.count);
        while let Some((_, Reverse(cluster))) = queue.pop().filter(|_| suggested.len() < self.count)
        {
            if let Some(node) = picker.best_in(cluster) {
                picker.take(node);
                suggested.push(node);
                queue.push(picker.bid(cluster));
            }
        }
        Ok(suggested)
    }
}

/// How doubtful the community of each node is, going by the `given` seeds.
fn doubts(graph: &Graph, given: &Seeds, monitor: &dyn Monitor) -> Result<Vec<f64>, DetectError> {
    // Only who is with whom matters, so no affinity and no community's number can be at fault.
    let mut named: Vec<_> = given.entries().filter(|entry| entry.2 > 0.0).collect();
    named.sort_by_key(|entry| entry.1);
    let groups = (0..).zip(named.chunk_by(|one, other| one.1 == other.1));
    let alike = vec![1.0; graph.node_count()];
    if named.len() < MIN_SEEDS_PER_COMMUNITY * groups.clone().count().max(2) {
        return Ok(alike);
    }
    let seeds = groups.flat_map(|(number, group)| group.iter().map(move |entry| (entry.0, number)));
    let detector = SeededWalk::new(seeds.collect()).assign(Assignment::Auto);
    match detector.with_confidence().detect_with(graph, monitor) {
        Ok(rated) => Ok(rated
            .confidences()
            .iter()
            .map(|sure| 1.0 - sure + MIN_DOUBT)
            .collect()),
        Err(DetectError::Cancelled) => Err(DetectError::Cancelled),
        // The weights are beyond the solvers, so the clusters must do alone.
        Err(_) => Ok(alike),
    }
}

/// At resolution 1, Leiden merges the small communities of a large graph, and one would go unseeded.
fn finest_clustering(
    graph: &Graph,
    budget: usize,
    rng_seed: u64,
    monitor: &dyn Monitor,
) -> Result<Partition, DetectError> {
    let at = |doublings| {
        Leiden::new()
            .resolution(2f64.powi(doublings))
            .rng_seed(rng_seed)
            .detect_with(graph, monitor)
    };
    let min_size = graph.node_count().div_ceil(NEGLIGIBLE * budget).max(2);
    let covered = |clusters: &Partition| {
        let mut sizes = clusters.sizes();
        sizes.sort_unstable_by_key(|&size| Reverse(size));
        sizes
            .into_iter()
            .take(budget)
            .filter(|&size| size >= min_size)
            .sum::<usize>()
    };
    let mut clusters = at(0)?;
    let enough = covered(&clusters) - covered(&clusters) / 50;
    for doublings in 1..=MAX_DOUBLINGS {
        let finer = at(doublings)?;
        if covered(&finer) < enough || enough == 0 {
            break;
        }
        clusters = finer;
    }
    Ok(clusters)
}

struct Picker<'a> {
    graph: &'a Graph,
    cluster_of: &'a [CommunityId],
    /// The sum of the doubts of each cluster's nodes.
    sizes: Vec<f64>,
    seed_counts: Vec<usize>,
    /// How many different communities the given seeds of each cluster name.
    disagreement: Vec<usize>,
    /// Each cluster's nodes by their last known worth, which can only fall.
    candidates: Vec<BinaryHeap<(u64, Reverse<NodeId>)>>,
    taken: Vec<bool>,
    /// Each doubt over the root of the degree: a seed next to it decides a node with few edges.
    sway: Vec<f64>,
    /// The seeds that each node is next to.
    touches: Vec<u32>,
}

impl<'a> Picker<'a> {
    fn new(graph: &'a Graph, clusters: &'a Partition, given: &Seeds, doubts: Vec<f64>) -> Self {
        let (cluster_of, count) = (clusters.membership(), clusters.community_count());
        let mut named: Vec<_> = given
            .entries()
            .filter(|entry| entry.2 > 0.0)
            .map(|(node, community, _)| (cluster_of[node as usize], community))
            .collect();
        named.sort_unstable();
        named.dedup();
        let mut picker = Self {
            graph,
            cluster_of,
            sizes: vec![0.0; count],
            seed_counts: vec![0; count],
            disagreement: vec![0; count],
            candidates: vec![BinaryHeap::new(); count],
            taken: vec![false; graph.node_count()],
            sway: graph
                .nodes()
                .map(|node| doubts[node as usize] / graph.degree(node).sqrt())
                .collect(),
            touches: vec![0; graph.node_count()],
        };
        named
            .into_iter()
            .for_each(|(cluster, _)| picker.disagreement[cluster as usize] += 1);
        for (node, cluster) in clusters.assignments() {
            picker.sizes[cluster as usize] += doubts[node as usize];
            let worth = picker.worth(node);
            picker.candidates[cluster as usize].push(worth);
        }
        picker
    }

    /// What one more seed is worth to `cluster`. The bits of positive floats sort as they do.
    fn bid(&self, cluster: CommunityId) -> (u64, Reverse<CommunityId>) {
        let (size, seeds) = (
            self.sizes[cluster as usize],
            self.seed_counts[cluster as usize] as f64,
        );
        let doubt = self.disagreement[cluster as usize].max(1) as f64;
        let worth = if seeds == 0.0 {
            size
        } else {
            FURTHER_SEED_WORTH * doubt * size / (seeds + 1.0)
        };
        (worth.to_bits(), Reverse(cluster))
    }

    /// The node's ties to members that no seed speaks for yet, discounted for its ties outside.
    fn worth(&self, node: NodeId) -> (u64, Reverse<NodeId>) {
        let (mut total, mut inside, mut fresh) = (0.0, 0.0, 0.0);
        for (other, weight) in self
            .graph
            .weighted_neighbors(node)
            .filter(|edge| edge.0 != node)
        {
            total += weight;
            if self.cluster_of[other as usize] == self.cluster_of[node as usize] {
                inside += weight;
                fresh += if self.taken[other as usize] {
                    0.0
                } else {
                    weight * self.sway[other as usize] / f64::from(1 + self.touches[other as usize])
                };
            }
        }
        let purity: f64 = if inside > 0.0 { inside / total } else { 0.0 };
        ((fresh * purity * purity).to_bits(), Reverse(node))
    }

    fn best_in(&mut self, cluster: CommunityId) -> Option<NodeId> {
        loop {
            let known @ (_, Reverse(node)) = self.candidates[cluster as usize].pop()?;
            if !self.taken[node as usize] {
                let worth = self.worth(node);
                if worth == known {
                    return Some(node);
                }
                self.candidates[cluster as usize].push(worth);
            }
        }
    }

    fn take(&mut self, node: NodeId) {
        self.taken[node as usize] = true;
        self.seed_counts[self.cluster_of[node as usize] as usize] += 1;
        self.graph
            .neighbors(node)
            .iter()
            .for_each(|&other| self.touches[other as usize] += 1);
    }
}
