//! Moves each node to the community `c` of highest `w(v, c) − deg(v) · vol(c) / 2m`.

use sodality_graph::{Graph, NodeId};

use super::ranking::{Leader, Ranking};
use super::table::{NO_COLUMN, SeedTable};
use crate::{DetectError, Monitor};

/// Every move raises modularity, so the rounds end; the first ten do nearly all the work.
const MAX_ROUNDS: usize = 30;
/// A lead below this share of the node's degree is rounding, and moves nothing.
const TIE: f64 = 1e-9;
const NODES_PER_CHECKPOINT: usize = 1 << 16;

pub(super) struct Refinement<'a> {
    graph: &'a Graph,
    columns: &'a mut [u32],
    is_seed: Vec<bool>,
    /// Each community's share of the total degree.
    volumes: Vec<f64>,
    links: Vec<f64>,
    linked: Vec<u32>,
}

impl<'a> Refinement<'a> {
    pub(super) fn new(graph: &'a Graph, table: &SeedTable, columns: &'a mut [u32]) -> Self {
        let mut volumes = vec![0.0; table.column_count()];
        for (node, &column) in graph
            .nodes()
            .zip(&*columns)
            .filter(|&(_, &column)| column != NO_COLUMN)
        {
            volumes[column as usize] += graph.degree(node) / (2.0 * graph.total_weight());
        }
        Self {
            graph,
            columns,
            is_seed: table.is_seed(graph.node_count()),
            links: vec![0.0; volumes.len()],
            volumes,
            linked: Vec::new(),
        }
    }

    /// Returns whether the nodes settled within the rounds allowed. Without the walk's `ranking`,
    /// a node keeps its confidence until it moves, and then has none.
    pub(super) fn run(
        mut self,
        ranking: Option<&Ranking>,
        confidence: &mut [f64],
        monitor: &dyn Monitor,
    ) -> Result<bool, DetectError> {
        let mut leaders = vec![&[][..]; self.columns.len()];
        for (node, own) in ranking.into_iter().flat_map(Ranking::iter) {
            leaders[node as usize] = own;
        }
        let is_free = |&node: &NodeId| {
            !self.is_seed[node as usize] && self.columns[node as usize] != NO_COLUMN
        };
        let free: Vec<NodeId> = self.graph.nodes().filter(is_free).collect();
        for round in 0..MAX_ROUNDS {
            let mut moved = false;
            for (position, &node) in free.iter().enumerate() {
                if position % NODES_PER_CHECKPOINT == 0 {
                    monitor.checkpoint("refining", round, Some(MAX_ROUNDS))?;
                }
                let before = self.columns[node as usize];
                let (lead, after) = (self.settle(node), self.columns[node as usize]);
                if ranking.is_some() || after != before {
                    confidence[node as usize] =
                        (lead * support(leaders[node as usize], after)).sqrt();
                }
                moved |= after != before;
            }
            if !moved {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves `node` to its best community, and returns that community's lead.
    fn settle(&mut self, node: NodeId) -> f64 {
        let (own, degree) = (self.columns[node as usize], self.graph.degree(node));
        if degree == 0.0 {
            return 0.0;
        }
        for (neighbor, weight) in self.graph.weighted_neighbors(node) {
            let column = self.columns[neighbor as usize];
            if neighbor != node && column != NO_COLUMN {
                if self.links[column as usize] == 0.0 && column != own {
                    self.linked.push(column);
                }
                self.links[column as usize] += weight;
            }
        }
        let share = degree / (2.0 * self.graph.total_weight());
        self.volumes[own as usize] -= share;
        let mut gain = |column: u32| {
            std::mem::take(&mut self.links[column as usize]) / degree
                - self.volumes[column as usize]
        };
        let (mut best, mut highest, mut runner_up) = (own, gain(own), f64::NEG_INFINITY);
        for column in self.linked.drain(..) {
            let gain = gain(column);
            if gain > highest + TIE {
                (best, highest, runner_up) = (column, gain, highest);
            } else {
                runner_up = runner_up.max(gain);
            }
        }
        self.columns[node as usize] = best;
        self.volumes[best as usize] += share;
        (highest - runner_up).clamp(0.0, 1.0)
    }
}

/// How far the walk put `column` ahead of the last of the node's other leaders, from 0 to 1.
///
/// A community with no seed is swallowed whole, and its members then all vouch for one another.
/// Only the walk shows that nothing favoured their new community.
fn support(leaders: &[Leader], column: u32) -> f64 {
    let own = leaders.iter().find(|leader| leader.column == column);
    let other = leaders
        .iter()
        .rfind(|leader| leader.column != column)
        .map_or(0.0, |leader| leader.score);
    own.map_or(0.0, |own| (1.0 - other / own.score).max(0.0))
}
