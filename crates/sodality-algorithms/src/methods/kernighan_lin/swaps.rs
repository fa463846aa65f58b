//! The passes of Kernighan and Lin.

use sodality_graph::{Graph, NodeId};

use super::gain_queue::{Entry, GainQueue};
use super::sides::{best_prefix, cut_weight, move_gain};
use crate::{DetectError, Monitor};

pub(crate) const DEFAULT_MAX_PASSES: usize = 100;

/// A gain below this share of the cut may be rounding error.
const LEAST_GAIN: f64 = 1e-12;

pub(crate) struct Bisection {
    pub(crate) sides: Vec<bool>,
    pub(crate) cut: f64,
    pub(crate) passes: usize,
    pub(crate) capped: bool,
}

impl Bisection {
    pub(crate) fn new(graph: &Graph, sides: Vec<bool>) -> Self {
        Self {
            cut: cut_weight(graph, &sides),
            sides,
            passes: 0,
            capped: false,
        }
    }

    /// Runs passes until one no longer lightens the cut.
    pub(crate) fn improved(
        mut self,
        graph: &Graph,
        max_passes: usize,
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        while self.passes < max_passes {
            monitor.checkpoint("swapping nodes", self.passes, Some(max_passes))?;
            self.passes += 1;
            let swaps = trial_swaps(graph, &self.sides, monitor)?;
            let kept = best_prefix(swaps.iter().map(|swap| swap.gain), LEAST_GAIN * self.cut);
            let mut sides = self.sides.clone();
            for &Swap {
                nodes: [first, second],
                ..
            } in &swaps[..kept]
            {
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
    pub(crate) fn or_lighter(self, other: Self) -> Self {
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
    monitor: &dyn Monitor,
) -> Result<Vec<Swap>, DetectError> {
    let side_of = |node: NodeId| usize::from(sides[node as usize] != sides[0]);
    let mut entries = [Vec::new(), Vec::new()];
    for node in graph.nodes() {
        entries[side_of(node)].push(Entry {
            gain: move_gain(graph, sides, node),
            node,
        });
    }
    let mut queues = entries.map(|entries| GainQueue::new(graph.node_count(), entries));
    let mut swaps = Vec::new();
    while let Some(swap) = best_swap(graph, &queues) {
        if swaps.len() % 4096 == 0 {
            monitor.stop_if_cancelled()?;
        }
        for (side, node) in swap.nodes.into_iter().enumerate() {
            queues[side].remove(node);
            graph.weighted_neighbors(node).for_each(|(to, weight)| {
                let other = side_of(to);
                queues[other].adjust(to, weight * [2.0, -2.0][side ^ other]);
            });
        }
        swaps.push(swap);
    }
    Ok(swaps)
}

/// An edge between two nodes only lowers their joint gain, so the search can stop at the first
/// pairs that no edge joins.
fn best_swap(graph: &Graph, [firsts, seconds]: &[GainQueue; 2]) -> Option<Swap> {
    let top_gain = seconds.leaders().next()?.gain;
    let mut best: Option<Swap> = None;
    let beats = |best: Option<Swap>, gain: f64, nodes: [NodeId; 2]| {
        best.is_none_or(|best| gain > best.gain || (gain == best.gain && nodes < best.nodes))
    };
    for first in firsts.leaders() {
        if !beats(best, first.gain + top_gain, [first.node, 0]) {
            break;
        }
        for second in seconds.leaders() {
            let nodes = [first.node, second.node];
            if !beats(best, first.gain + second.gain, nodes) {
                break;
            }
            let weight = graph.edge_weight(first.node, second.node).unwrap_or(0.0);
            let gain = first.gain + second.gain - 2.0 * weight;
            if beats(best, gain, nodes) {
                best = Some(Swap { nodes, gain });
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::super::sides::sides_of;
    use super::*;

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
        let swaps = trial_swaps(&tree, &sides_of(10, [0, 2, 3, 6, 8]), &()).unwrap();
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
