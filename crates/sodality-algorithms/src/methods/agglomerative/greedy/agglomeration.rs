//! Finding the best merge without rescoring every neighbour of the last one.
//!
//! The gain of a pair is proportional to `2m·weight − volume·volume`. The pair is kept by its
//! larger community, as a line in that community's volume, so growing costs it nothing. When the
//! partner grows, the line overstates the gain, and is corrected only if it comes out on top.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use foldhash::fast::FixedState;
use sodality_graph::{CommunityId, Graph};

use super::tournament::{Line, Tournament};
use crate::{DetectError, Monitor};

#[derive(Default)]
struct Community {
    volume: f64,
    /// May name communities that have since been absorbed.
    neighbors: Vec<CommunityId>,
    pairs: Tournament,
    /// At least the gain of every pair that it keeps; the queue has an entry with this key.
    bound: Option<GainKey>,
}

/// A gain, in the order of [`f64::total_cmp`].
type GainKey = i64;

fn gain_key(gain: f64) -> GainKey {
    let bits = gain.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

pub(super) struct Agglomeration {
    communities: Vec<Community>,
    /// The keeper of each adjacent pair, and the pair's slot there.
    homes: HashMap<[CommunityId; 2], (CommunityId, u32), FixedState>,
    queue: BinaryHeap<(GainKey, Reverse<CommunityId>)>,
}

impl Agglomeration {
    pub(super) fn new(graph: &Graph, monitor: &dyn Monitor) -> Result<Self, DetectError> {
        const EDGES_PER_CHECKPOINT: usize = 1 << 16;
        // Scaling by a power of two keeps products in range, and ties between counts exact.
        let (total_volume, exponent) = libm::frexp(2.0 * graph.total_weight());
        let scaled = |weight| libm::scalbn(weight, -exponent);
        let community = |node| Community {
            volume: scaled(graph.degree(node)),
            neighbors: graph.neighbors(node).to_vec(),
            ..Community::default()
        };
        let mut this = Self {
            communities: graph.nodes().map(community).collect(),
            homes: HashMap::with_capacity_and_hasher(graph.edge_count(), FixedState::default()),
            queue: BinaryHeap::new(),
        };
        for (done, (from, to, weight)) in graph.edges().enumerate() {
            if done.is_multiple_of(EDGES_PER_CHECKPOINT) {
                monitor.checkpoint("scoring edges", done, Some(graph.edge_count()))?;
            }
            if from != to {
                this.insert_pair(from, to, total_volume * scaled(weight));
            }
        }
        Ok(this)
    }

    /// Merges the pair of highest gain, and returns the community that remains and the other.
    pub(super) fn merge_best(&mut self) -> Option<[CommunityId; 2]> {
        while let Some((key, Reverse(keeper))) = self.queue.pop() {
            if self.communities[keeper as usize].bound != Some(key) {
                continue;
            }
            let best = self.best_pair_of(keeper);
            self.communities[keeper as usize].bound = None;
            let Some((gain, partner)) = best else {
                continue;
            };
            // The keeper's other pairs gain no more than this one, now or after the merge.
            self.raise_bound(keeper, gain);
            if gain_key(gain) >= key {
                return Some(self.merge(keeper, partner));
            }
        }
        None
    }

    /// Corrects the top line of `keeper` until it is one that was right already.
    fn best_pair_of(&mut self, keeper: CommunityId) -> Option<(f64, CommunityId)> {
        loop {
            let Community { volume, pairs, .. } = &mut self.communities[keeper as usize];
            let line = pairs.best(*volume)?;
            let gain = line.at(*volume);
            if line.partner_volume == self.communities[line.partner as usize].volume {
                return Some((gain, line.partner));
            }
            self.remove_pair(keeper, line.partner);
            self.insert_pair(keeper, line.partner, line.weight);
        }
    }

    fn merge(&mut self, first: CommunityId, second: CommunityId) -> [CommunityId; 2] {
        let reach = |community: CommunityId| self.communities[community as usize].neighbors.len();
        let (kept, absorbed) = if reach(first) >= reach(second) {
            (first, second)
        } else {
            (second, first)
        };
        self.remove_pair(kept, absorbed);
        let gone = std::mem::take(&mut self.communities[absorbed as usize]);
        self.communities[kept as usize].volume += gone.volume;
        for &neighbor in &gone.neighbors {
            let weight = match self.homes.remove(&pair_key(absorbed, neighbor)) {
                Some((keeper, slot)) if keeper == absorbed => gone.pairs.line(slot).weight,
                Some((keeper, slot)) => self.vacate(keeper, slot),
                None => continue,
            };
            let shared = self.remove_pair(kept, neighbor);
            if shared.is_none() {
                self.communities[kept as usize].neighbors.push(neighbor);
                self.communities[neighbor as usize].neighbors.push(kept);
            }
            self.insert_pair(kept, neighbor, weight + shared.unwrap_or(0.0));
        }
        [kept, absorbed]
    }

    fn insert_pair(&mut self, first: CommunityId, second: CommunityId, weight: f64) {
        let volume = |community: CommunityId| self.communities[community as usize].volume;
        let (keeper, partner) = if volume(first) >= volume(second) {
            (first, second)
        } else {
            (second, first)
        };
        let line = Line {
            weight,
            partner_volume: volume(partner),
            partner,
        };
        let keeper_volume = volume(keeper);
        let slot = self.communities[keeper as usize]
            .pairs
            .insert(line, keeper_volume);
        self.homes.insert(pair_key(keeper, partner), (keeper, slot));
        self.raise_bound(keeper, line.at(keeper_volume));
    }

    /// Returns the pair's weight, if the two were adjacent.
    fn remove_pair(&mut self, first: CommunityId, second: CommunityId) -> Option<f64> {
        let (keeper, slot) = self.homes.remove(&pair_key(first, second))?;
        Some(self.vacate(keeper, slot))
    }

    fn vacate(&mut self, keeper: CommunityId, slot: u32) -> f64 {
        let Community { volume, pairs, .. } = &mut self.communities[keeper as usize];
        pairs.remove(slot, *volume).weight
    }

    fn raise_bound(&mut self, keeper: CommunityId, gain: f64) {
        let (bound, key) = (&mut self.communities[keeper as usize].bound, gain_key(gain));
        if *bound < Some(key) {
            *bound = Some(key);
            self.queue.push((key, Reverse(keeper)));
        }
    }
}

fn pair_key(first: CommunityId, second: CommunityId) -> [CommunityId; 2] {
    [first.min(second), first.max(second)]
}
