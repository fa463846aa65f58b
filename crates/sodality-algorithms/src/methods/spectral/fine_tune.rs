//! The modularity that a split gains, and Newman's moves of single nodes to raise it.

use sodality_graph::{Graph, NodeId};

use crate::support::sides::{best_prefix, cut_weight, move_gain, sides_of};
use crate::{DetectError, Monitor};

/// A pass is quadratic in the nodes that it may move, so it takes only so many of the likeliest.
const MAX_MOVES: usize = 1024;
const MAX_PASSES: usize = 100;

/// A gain below this share of the group's expected weight may be rounding error.
const MIN_GAIN: f64 = 1e-11;

/// A group of nodes in two parts. Gains are weights: changes of modularity times the total weight.
pub(super) struct Division<'a> {
    graph: &'a Graph,
    /// Each node's degree in the whole graph.
    degrees: &'a [f64],
    /// The null model expects the weight `degrees[u] * degrees[v] / volume` between two nodes.
    volume: f64,
    pub(super) sides: Vec<bool>,
    side_volumes: [f64; 2],
}

impl<'a> Division<'a> {
    pub(super) fn new(graph: &'a Graph, degrees: &'a [f64], volume: f64, sides: Vec<bool>) -> Self {
        let side_volumes = volumes(degrees, &sides);
        Self {
            graph,
            degrees,
            volume,
            sides,
            side_volumes,
        }
    }

    /// The split that gains most, of those that set a prefix of `order` apart.
    pub(super) fn at_best_prefix(
        graph: &'a Graph,
        degrees: &'a [f64],
        volume: f64,
        order: &[NodeId],
    ) -> Self {
        let mut trial = Self::new(graph, degrees, volume, vec![false; order.len()]);
        let gains = order.iter().map(|&node| {
            let gain = trial.gain_of(node, move_gain(graph, &trial.sides, node));
            trial.flip(node);
            gain
        });
        let prefix = order[..best_prefix(gains, 0.0)].iter().copied();
        Self::new(graph, degrees, volume, sides_of(order.len(), prefix))
    }

    /// What the split gains over the whole group, if anything.
    pub(super) fn gain(&self) -> Option<f64> {
        let [first, second] = volumes(self.degrees, &self.sides);
        let (expected, cut) = (
            first.min(second) * (first.max(second) / self.volume),
            cut_weight(self.graph, &self.sides),
        );
        (expected - cut > MIN_GAIN * expected).then_some(expected - cut)
    }

    pub(super) fn fine_tune(&mut self, monitor: &dyn Monitor) -> Result<(), DetectError> {
        let group_volume = self.side_volumes[0] + self.side_volumes[1];
        let margin = MIN_GAIN * group_volume * (group_volume / self.volume);
        for _ in 0..MAX_PASSES {
            monitor.stop_if_cancelled()?;
            let swept = self.sides.len() > MAX_MOVES && self.sweep(margin);
            if !self.pass(margin) && !swept {
                break;
            }
        }
        Ok(())
    }

    /// Makes every move that gains at once, for a group too large for a pass to reach all its
    /// nodes.
    fn sweep(&mut self, margin: f64) -> bool {
        let mut moved = false;
        for node in self.graph.nodes() {
            if self.gain_of(node, move_gain(self.graph, &self.sides, node)) > margin {
                self.flip(node);
                moved = true;
            }
        }
        moved
    }

    /// Moves each candidate once, best first and even at a loss, then returns to the best state.
    fn pass(&mut self, margin: f64) -> bool {
        let mut cut_gains: Vec<f64> = self
            .graph
            .nodes()
            .map(|node| move_gain(self.graph, &self.sides, node))
            .collect();
        let mut unmoved = self.candidates(&cut_gains);
        let mut moves = Vec::with_capacity(unmoved.len());
        loop {
            let gains = unmoved
                .iter()
                .map(|&node| self.gain_of(node, cut_gains[node as usize]));
            let Some((position, gain)) = gains
                .enumerate()
                .reduce(|best, next| if next.1 > best.1 { next } else { best })
            else {
                break;
            };
            let node = unmoved.remove(position);
            self.flip(node);
            for (to, weight) in self.graph.weighted_neighbors(node) {
                let joined = self.sides[to as usize] == self.sides[node as usize];
                cut_gains[to as usize] += if joined { -2.0 * weight } else { 2.0 * weight };
            }
            moves.push((node, gain));
        }
        let kept = best_prefix(moves.iter().map(|&(_, gain)| gain), margin);
        moves[kept..].iter().for_each(|&(node, _)| self.flip(node));
        kept > 0
    }

    fn candidates(&self, cut_gains: &[f64]) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> = self.graph.nodes().collect();
        if nodes.len() > MAX_MOVES {
            let gain = |node: NodeId| self.gain_of(node, cut_gains[node as usize]);
            nodes.select_nth_unstable_by(MAX_MOVES, |&a, &b| {
                gain(b).total_cmp(&gain(a)).then(a.cmp(&b))
            });
            nodes.truncate(MAX_MOVES);
            nodes.sort_unstable();
        }
        nodes
    }

    /// The gain of moving `node`, given by how much that would lighten the cut.
    #[inline]
    fn gain_of(&self, node: NodeId, cut_gain: f64) -> f64 {
        let (side, degree) = (
            usize::from(self.sides[node as usize]),
            self.degrees[node as usize],
        );
        let surplus = self.side_volumes[side] - degree - self.side_volumes[1 - side];
        cut_gain + degree * (surplus / self.volume)
    }

    fn flip(&mut self, node: NodeId) {
        let side = &mut self.sides[node as usize];
        self.side_volumes[usize::from(*side)] -= self.degrees[node as usize];
        *side = !*side;
        self.side_volumes[usize::from(*side)] += self.degrees[node as usize];
    }
}

fn volumes(degrees: &[f64], sides: &[bool]) -> [f64; 2] {
    let mut volumes = [0.0; 2];
    for (degree, &side) in degrees.iter().zip(sides) {
        volumes[usize::from(side)] += degree;
    }
    volumes
}
