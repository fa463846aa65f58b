//! From a graph to a ranking.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use sodality_graph::{Graph, NodeId};

use super::ranking::{NeighborRanking, Point, TieOrder};
use crate::methods::agglomerative::panel::{Adjacency, LANES, Lanes};
use crate::methods::agglomerative::simd::vectorized;
use crate::{DetectError, Monitor};

/// The series ends when no term adds this share to its sum. Ties are a thousand times wider.
const CONVERGED: f64 = 1e-13;
/// A column is scaled down by this when it passes it; only the order within a column matters.
const HUGE: f64 = 1e200;
/// Smaller affinities have lost digits to underflow.
const TINY: f64 = 1e-280;

/// How [`StableHierarchy`](crate::StableHierarchy) turns a graph into affinities between nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lifting {
    /// The diffusion kernel exp(λA), which counts walks of every length. Nodes so remote that it
    /// underflows rank by their distance in hops.
    #[default]
    Diffusion,
    /// The weight of the edge. All nodes that are not adjacent tie, so this suits dense graphs,
    /// such as a matrix of similarities.
    Direct,
}

pub(super) fn lift(
    graph: &Graph,
    lifting: Lifting,
    rate: f64,
    rng_seed: u64,
    monitor: &dyn Monitor,
) -> Result<NeighborRanking, DetectError> {
    let size = graph.node_count();
    let mut ranking = NeighborRanking::blank(size)?;
    let ties = TieOrder::new(size, rng_seed);
    let diffusion = (lifting == Lifting::Diffusion).then(|| Diffusion::new(graph, rate));
    let done = AtomicUsize::new(0);
    let rank_panel = |(panel, rows): (usize, &mut [&mut [Point]])| {
        let done = done.fetch_add(rows.len(), Ordering::Relaxed);
        monitor.checkpoint("ranking neighbours", done, Some(size))?;
        let nodes = panel * LANES..panel * LANES + rows.len();
        let affinities = match &diffusion {
            Some(diffusion) => diffusion.columns(nodes.clone(), monitor)?,
            None => nodes.clone().map(|node| weights_at(graph, node)).collect(),
        };
        for ((node, row), affinities) in nodes.zip(rows).zip(affinities) {
            ties.rank(node, &affinities, row);
        }
        Ok::<(), DetectError>(())
    };
    let mut rows: Vec<&mut [Point]> = ranking.rows_mut().collect();
    (rows.par_chunks_mut(LANES).enumerate()).try_for_each(rank_panel)?;
    Ok(ranking)
}

fn weights_at(graph: &Graph, node: usize) -> Vec<f64> {
    let mut weights = vec![0.0; graph.node_count()];
    for (to, weight) in graph.weighted_neighbors(node as NodeId) {
        weights[to as usize] = weight;
    }
    weights
}

/// exp(λA), by its series. All terms are positive, so even the smallest entries keep their digits,
/// which an eigendecomposition would lose.
struct Diffusion {
    adjacency: Adjacency,
    rate: f64,
    max_terms: usize,
}

impl Diffusion {
    fn new(graph: &Graph, rate: f64) -> Self {
        let adjacency = Adjacency::new(graph);
        let degrees = (0..adjacency.node_count()).map(|node| adjacency.degree(node));
        // Term k is at most (e λ Δ / k)^k, which has underflowed by then.
        let max_terms = (3.0 * rate * degrees.fold(0.0, f64::max)) as usize + 1000;
        Self {
            adjacency,
            rate,
            max_terms,
        }
    }

    fn columns(
        &self,
        nodes: std::ops::Range<usize>,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Vec<f64>>, DetectError> {
        let mut sums = vec![Lanes::default(); self.adjacency.node_count()];
        for (lane, node) in nodes.clone().enumerate() {
            sums[node].0[lane] = 1.0;
        }
        let (mut terms, mut next_terms) = (sums.clone(), sums.clone());
        for power in 1..=self.max_terms {
            monitor.stop_if_cancelled()?;
            let (excess, peak) = vectorized(
                #[inline(always)]
                || self.add_term(power, &terms, &mut next_terms, &mut sums),
            );
            std::mem::swap(&mut terms, &mut next_terms);
            if excess.0.iter().all(|&excess| excess <= 0.0) {
                break;
            }
            for lane in (0..LANES).filter(|&lane| peak.0[lane] > HUGE) {
                (terms.iter_mut().chain(&mut sums)).for_each(|value| value.0[lane] /= HUGE);
            }
        }
        let column = |(lane, node)| {
            let mut column: Vec<f64> = sums.iter().map(|sum| sum.0[lane]).collect();
            self.replace_underflow(node, &mut column);
            column
        };
        Ok(nodes.enumerate().map(column).collect())
    }

    /// Returns, for each lane, how far the worst term is from negligible, and the largest sum.
    #[inline(always)]
    fn add_term(
        &self,
        power: usize,
        terms: &[Lanes],
        next_terms: &mut [Lanes],
        sums: &mut [Lanes],
    ) -> (Lanes, Lanes) {
        let factor = self.rate / power as f64;
        let (mut excess, mut peak) = (Lanes::default(), Lanes::default());
        for (node, (term, sum)) in next_terms.iter_mut().zip(sums).enumerate() {
            *term = self.adjacency.gather(node, terms).times(factor);
            *sum = sum.plus(*term);
            excess = excess.max(term.plus(sum.times(-CONVERGED)));
            peak = peak.max(*sum);
        }
        (excess, peak)
    }

    /// Gives the nodes whose affinity underflowed minus their distance from `node` instead.
    fn replace_underflow(&self, node: usize, column: &mut [f64]) {
        if column.iter().all(|&affinity| affinity >= TINY) {
            return;
        }
        let mut hops = vec![column.len(); column.len()];
        let mut queue = std::collections::VecDeque::from([node]);
        hops[node] = 0;
        while let Some(from) = queue.pop_front() {
            for to in self.adjacency.neighbors(from).iter().map(|&to| to as usize) {
                if hops[to] == column.len() {
                    hops[to] = hops[from] + 1;
                    queue.push_back(to);
                }
            }
        }
        for (affinity, hops) in column.iter_mut().zip(hops) {
            if *affinity < TINY {
                *affinity = -(hops as f64);
            }
        }
    }
}
