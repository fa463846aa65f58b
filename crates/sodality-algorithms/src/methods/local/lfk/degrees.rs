//! Degrees without loops, from whichever store suits the search.

use rayon::prelude::*;
use sodality_graph::{Graph, NodeId};

use crate::support::loopless::{neighbor_count, weighted_others};

/// Where a run finds degrees without loops. It needs one for every edge that it reads.
pub(super) enum Degrees {
    /// For a single run, whose cost must not depend on the size of the graph.
    OnDemand,
    /// A byte a node stays in cache where the graph's own offsets do not. It saturates.
    Counts(Vec<u8>),
    Sums(Vec<f64>),
}

impl Degrees {
    pub(super) fn table(graph: &Graph) -> Self {
        let nodes = graph.nodes().into_par_iter().with_min_len(1 << 12);
        if graph.is_weighted() {
            Self::Sums(nodes.map(|node| degree_without_loop(graph, node)).collect())
        } else {
            let count = |node| u8::try_from(neighbor_count(graph, node)).unwrap_or(u8::MAX);
            Self::Counts(nodes.map(count).collect())
        }
    }

    /// Puts the degrees of `nodes` in `row`, all at once so that their cache misses overlap.
    ///
    /// `known` gives a degree that was fetched before, or 0.
    #[inline]
    pub(super) fn fetch(
        &self,
        graph: &Graph,
        nodes: &[NodeId],
        known: impl Fn(NodeId) -> f64,
        row: &mut Vec<f64>,
    ) {
        row.clear();
        match self {
            Self::OnDemand => row.extend(nodes.iter().map(|&node| match known(node) {
                0.0 => degree_without_loop(graph, node),
                degree => degree,
            })),
            Self::Counts(counts) => {
                row.extend(nodes.iter().map(|&node| match counts[node as usize] {
                    u8::MAX => degree_without_loop(graph, node),
                    count => count.into(),
                }))
            }
            Self::Sums(sums) => row.extend(nodes.iter().map(|&node| sums[node as usize])),
        }
    }
}

pub(super) fn degree_without_loop(graph: &Graph, node: NodeId) -> f64 {
    if graph.is_weighted() {
        weighted_others(graph, node).fold(0.0, |sum, (_, weight)| sum + weight)
    } else {
        neighbor_count(graph, node) as f64
    }
}
