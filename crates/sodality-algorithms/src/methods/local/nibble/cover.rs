//! A cover from many starts.

use rayon::prelude::*;
use sodality_graph::{Graph, NodeId};

use super::Nibble;
use super::search::{Outcome, search};
use super::sweep::Candidate;
use crate::support::rng::{shuffled_nodes, stream};
use crate::{DetectError, Diagnostics, Monitor};

/// A node with this share of its weight in covered nodes would only find their community again.
const MOST_COVERED_WEIGHT: f64 = 0.75;

/// Smaller graphs get the budget of one with this many nodes and ends of edges.
const LEAST_GRAPH_SIZE: usize = 500_000;

pub(super) fn cover(
    nibble: &Nibble,
    graph: &Graph,
    rng_seed: u64,
    monitor: &dyn Monitor,
) -> Result<(Vec<Vec<NodeId>>, Diagnostics), DetectError> {
    let node_count = graph.node_count();
    let size = (node_count + 2 * graph.edge_count()).max(LEAST_GRAPH_SIZE);
    let budget = nibble.max_wasted_sweeps.saturating_mul(size);
    let mut state = Covering {
        graph,
        covered: vec![false; node_count],
        communities: Vec::new(),
        doubtful: Vec::new(),
        waste: 0,
    };
    let mut diagnostics = Diagnostics::default();
    let mut starts = shuffled_nodes(node_count, &mut stream(rng_seed, 0)).into_iter();
    // A start that an earlier one of its batch makes needless is dropped, so the size changes nothing.
    let batch_size = 8 * rayon::current_num_threads() - 7;
    while starts.len() > 0 && !diagnostics.capped {
        monitor.checkpoint(
            "walking from nodes",
            node_count - starts.len(),
            Some(node_count),
        )?;
        let batch: Vec<NodeId> = starts
            .by_ref()
            .filter(|&node| state.is_open(node))
            .take(batch_size)
            .collect();
        let outcomes = batch
            .par_iter()
            .map(|&start| search(nibble, graph, &[start], monitor));
        for (outcome, &start) in outcomes
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .zip(&batch)
        {
            if !state.is_open(start) {
                continue;
            } else if state.waste >= budget {
                diagnostics.capped = true;
                break;
            }
            diagnostics.iterations += 1;
            state.record(outcome);
        }
    }
    Ok((state.finish(), diagnostics))
}

struct Covering<'a> {
    graph: &'a Graph,
    covered: Vec<bool>,
    communities: Vec<Vec<NodeId>>,
    /// Sets that were cramped or hold an eighth of the graph. They may be unions of communities
    /// which other starts will find, so they wait to the end.
    doubtful: Vec<Candidate>,
    /// The work of the walks that added no community.
    waste: usize,
}

impl Covering<'_> {
    /// Whether a walk from `node` is likely to find something new.
    fn is_open(&self, node: NodeId) -> bool {
        let covered_weight = || {
            let covered = self
                .graph
                .weighted_neighbors(node)
                .filter(|&(to, _)| self.covered[to as usize]);
            covered.map(|(_, weight)| weight).sum::<f64>()
        };
        !self.covered[node as usize]
            && covered_weight() < MOST_COVERED_WEIGHT * self.graph.degree(node)
    }

    fn record(
        &mut self,
        Outcome {
            community,
            cramped,
            work,
        }: Outcome,
    ) {
        let kept = match community {
            Some(found)
                if found.conductance > 0.0
                    && (cramped || 4 * found.edge_ends > self.graph.edge_count()) =>
            {
                self.doubtful.push(found);
                false
            }
            Some(found) => self.keep_if_new(found.members),
            None => false,
        };
        self.waste += if kept { 0 } else { work };
    }

    fn keep_if_new(&mut self, members: Vec<NodeId>) -> bool {
        let new_count = members
            .iter()
            .filter(|&&node| !self.covered[node as usize])
            .count();
        let is_new = 2 * new_count > members.len();
        if is_new {
            members
                .iter()
                .for_each(|&node| self.covered[node as usize] = true);
            self.communities.push(members);
        }
        is_new
    }

    fn finish(mut self) -> Vec<Vec<NodeId>> {
        let mut doubtful = std::mem::take(&mut self.doubtful);
        doubtful.sort_by(|a, b| a.conductance.total_cmp(&b.conductance));
        for found in doubtful {
            self.keep_if_new(found.members);
        }
        self.communities
    }
}
