//! A cover from many starts.

use rayon::prelude::*;
use sodality_graph::{Cover, Graph, NodeId};

use super::search::{Limits, Outcome, search};
use super::sweep_cut::Candidate;
use crate::support::method::Found;
use crate::support::rng::{shuffled_nodes, stream};
use crate::{Diagnostics, Monitor};

/// A node with this share of its weight in covered nodes would only find their community again.
const MAX_COVERED_WEIGHT: f64 = 0.75;

/// Smaller graphs get the budget of one with this many nodes and ends of edges.
const MIN_GRAPH_SIZE: usize = 500_000;

pub(super) fn cover(
    limits: Limits,
    max_wasted_sweeps: usize,
    graph: &Graph,
    rng_seed: u64,
    monitor: &dyn Monitor,
) -> Found<Cover> {
    let node_count = graph.node_count();
    let size = (node_count + 2 * graph.edge_count()).max(MIN_GRAPH_SIZE);
    let budget = max_wasted_sweeps.saturating_mul(size);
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
        let done = node_count - starts.len();
        monitor.checkpoint("walking from nodes", done, Some(node_count))?;
        let open = starts.by_ref().filter(|&node| state.is_open(node));
        let batch: Vec<NodeId> = open.take(batch_size).collect();
        let search_from = |&start: &NodeId| search(limits, graph, &[start], monitor);
        let outcomes: Result<Vec<_>, _> = batch.par_iter().map(search_from).collect();
        for (outcome, &start) in outcomes?.into_iter().zip(&batch) {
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
    let cover = Cover::from_communities(node_count, state.finish())?;
    Ok((cover, diagnostics))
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
            && covered_weight() < MAX_COVERED_WEIGHT * self.graph.degree(node)
    }

    fn record(&mut self, outcome: Outcome) {
        let is_large = |found: &Candidate| 4 * found.edge_ends > self.graph.edge_count();
        let kept = match outcome.community {
            Some(found) if found.conductance > 0.0 && (outcome.cramped || is_large(&found)) => {
                self.doubtful.push(found);
                false
            }
            Some(found) => self.keep_if_new(found.members),
            None => false,
        };
        self.waste += if kept { 0 } else { outcome.work };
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
