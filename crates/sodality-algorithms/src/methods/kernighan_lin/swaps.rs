//! The passes of Kernighan and Lin.
//!
//! A node's gain D is its weight across the cut less its weight to its own side, and swapping a
//! with b lightens the cut by D(a) + D(b) − 2w(a, b). A pass makes the best swap, locks both nodes
//! and repeats, even at a loss, which lets it climb out of a local minimum; then it keeps the
//! prefix of swaps that gained most. Throughout, the queues hold each unlocked node's D as if the
//! swaps so far had been made. The paper searches all pairs, and we search only the leaders of the
//! two queues.

use sodality_graph::{Graph, NodeId};

use super::gain_queue::{Entry, GainQueue};
use super::ties::{TieSchedule, Ties};
use crate::support::sides::{best_prefix, cut_weight, move_gain};
use crate::{DetectError, Monitor};

/// A gain below this share of the cut may be rounding error.
const MIN_GAIN: f64 = 1e-12;

pub(super) struct Bisection {
    pub(super) sides: Vec<bool>,
    pub(super) cut: f64,
    pub(super) passes: usize,
    pub(super) capped: bool,
}

impl Bisection {
    pub(super) fn new(graph: &Graph, sides: Vec<bool>) -> Self {
        Self {
            cut: cut_weight(graph, &sides),
            sides,
            passes: 0,
            capped: false,
        }
    }

    /// Runs passes until one no longer lightens the cut.
    pub(super) fn improved(
        mut self,
        graph: &Graph,
        max_passes: usize,
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        let mut schedule = TieSchedule::default();
        while self.passes < max_passes {
            monitor.checkpoint("swapping nodes", self.passes, Some(max_passes))?;
            self.passes += 1;
            let swaps = trial_swaps(graph, &self.sides, schedule.rule(), monitor)?;
            let kept = best_prefix(swaps.iter().map(|swap| swap.gain), MIN_GAIN * self.cut);
            schedule.record(kept, swaps.len());
            let mut sides = self.sides.clone();
            for [first, second] in swaps[..kept].iter().map(|swap| swap.nodes) {
                sides.swap(first as usize, second as usize);
            }
            // Gains drift when weights differ by many orders, so the cut itself has the last word.
            let cut = cut_weight(graph, &sides);
            if cut >= self.cut {
                return Ok(self);
            }
            (self.sides, self.cut) = (sides, cut);
        }
        Ok(Self {
            capped: true,
            ..self
        })
    }

    /// The one with the lighter cut, or the first on a tie.
    pub(super) fn or_lighter(self, other: Self) -> Self {
        if other.cut < self.cut { other } else { self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Swap {
    /// A node of the side that holds node 0, then one of the other.
    nodes: [NodeId; 2],
    gain: f64,
}

/// Swaps the best pair of unmoved nodes, even at a loss, until one side has none left.
fn trial_swaps(
    graph: &Graph,
    sides: &[bool],
    ties: Ties,
    monitor: &dyn Monitor,
) -> Result<Vec<Swap>, DetectError> {
    let side_of = |node: NodeId| usize::from(sides[node as usize] != sides[0]);
    let node_count = graph.node_count();
    let mut entries = [Vec::new(), Vec::new()];
    for node in graph.nodes() {
        entries[side_of(node)].push(Entry {
            gain: move_gain(graph, sides, node),
            rank: ties.first_rank(node, side_of(node), node_count),
            node,
        });
    }
    let mut queues = entries.map(|entries| GainQueue::new(node_count, entries));
    let mut swaps = Vec::new();
    while let Some(swap) = best_swap(graph, &queues) {
        if swaps.len() % 4096 == 0 {
            monitor.stop_if_cancelled()?;
        }
        let rank = ties.rank_after(swaps.len(), node_count);
        for (side, node) in swap.nodes.into_iter().enumerate() {
            queues[side].remove(node);
            graph.weighted_neighbors(node).for_each(|(to, weight)| {
                let other = side_of(to);
                queues[other].adjust(to, weight * [2.0, -2.0][side ^ other], rank);
            });
        }
        swaps.push(swap);
    }
    Ok(swaps)
}

/// An edge between two nodes only lowers their joint gain, so the search can stop at the first
/// pairs that no edge joins.
fn best_swap(graph: &Graph, [firsts, seconds]: &[GainQueue; 2]) -> Option<Swap> {
    let top_gain = seconds.first()?.gain;
    // The best swap so far, with the ranks of its nodes.
    let mut best: Option<(Swap, [u32; 2])> = None;
    let beats = |best: Option<(Swap, [u32; 2])>, gain: f64, ranks: [u32; 2]| {
        best.is_none_or(|(best, best_ranks)| {
            gain > best.gain || (gain == best.gain && ranks < best_ranks)
        })
    };
    for first in firsts.leaders() {
        if !beats(best, first.gain + top_gain, [first.rank, 0]) {
            break;
        }
        for second in seconds.leaders() {
            let (nodes, ranks) = ([first.node, second.node], [first.rank, second.rank]);
            if !beats(best, first.gain + second.gain, ranks) {
                break;
            }
            let weight = graph.edge_weight(first.node, second.node).unwrap_or(0.0);
            let gain = first.gain + second.gain - 2.0 * weight;
            if beats(best, gain, ranks) {
                best = Some((Swap { nodes, gain }, ranks));
            }
        }
    }
    best.map(|(swap, _)| swap)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::sides::sides_of;

    #[test]
    fn the_ten_node_tree_is_swapped_in_the_published_order() {
        let edges = [
            (0, 1),
            (1, 2),
            (1, 4),
            (1, 5),
            (2, 3),
            (5, 6),
            (5, 7),
            (7, 8),
            (7, 9),
        ];
        let tree = Graph::from_edges(edges).unwrap();
        let swaps = trial_swaps(&tree, &sides_of(10, [0, 2, 3, 6, 8]), Ties::Lowest, &()).unwrap();
        let expected = [
            ([6, 1], 1.0),
            ([8, 4], 2.0),
            ([0, 5], -2.0),
            ([3, 7], -2.0),
            ([2, 9], 1.0),
        ];
        assert_eq!(swaps, expected.map(|(nodes, gain)| Swap { nodes, gain }));
        assert_eq!(best_prefix(swaps.iter().map(|swap| swap.gain), 0.0), 2);
    }
}
