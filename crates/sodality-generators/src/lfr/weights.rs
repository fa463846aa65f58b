//! Weighs the edges so that strengths follow degrees, by symmetric matrix scaling.
//!
//! Each node has one factor for its internal edges and one for its external ones, and an edge
//! weighs the product of the factors at its ends. Unlike additive corrections, that keeps every
//! weight positive.

use rayon::prelude::*;
use sodality_graph::{Graph, NodeId};

use super::laws::Laws;
use crate::co_membership::CoMembership;
use crate::statistics::ratio;
use crate::{GenerateError, Planted};

/// Where a hub asks for more than its neighbours have, further rounds only starve their other edges.
const ROUNDS: usize = 24;

/// A value for the internal edges, and one for the external.
type ByKind = [f64; 2];

pub(super) fn weigh(planted: Planted, laws: &Laws) -> Result<Planted, GenerateError> {
    let Some(law) = &laws.weights else {
        return Ok(planted);
    };
    let ends = Ends::new(&planted);
    let strengths: Vec<f64> = (planted.graph.nodes().into_par_iter())
        .map(|node| libm::pow(planted.graph.degree(node), law.strength_exponent))
        .collect();
    let shares = [1.0 - law.mixing, law.mixing];
    let mut factors = vec![[1.0; 2]; strengths.len()];
    for _ in 0..ROUNDS {
        factors = ends.per_node(&factors, |node, kind, partners| {
            // The geometric mean with the old factor damps the oscillation between two sides.
            ratio(
                factors[node][kind] * shares[kind] * strengths[node],
                partners,
            )
            .sqrt()
        });
    }

    // Nodes that lack one kind of edge leave the totals short, which a common factor makes good.
    let realized = ends.per_node(&factors, |node, kind, partners| {
        factors[node][kind] * partners
    });
    let total: f64 = strengths.iter().sum();
    let scales = [0, 1].map(|kind| {
        ratio(
            shares[kind] * total,
            realized.iter().map(|sums| sums[kind]).sum(),
        )
    });
    let mut weights = Vec::with_capacity(ends.external.len());
    for node in planted.graph.nodes() {
        weights.extend(ends.of(node).map(|(other, kind)| {
            let product = factors[node as usize][kind] * factors[other][kind];
            (product * scales[kind]).max(f64::MIN_POSITIVE)
        }));
    }
    let (offsets, targets, _) = planted.graph.as_csr();
    let graph = Graph::from_csr(offsets.to_vec(), targets.to_vec(), Some(weights))?;
    Ok(Planted { graph, ..planted })
}

/// The graph's rows, with the kind of each entry.
struct Ends<'a> {
    graph: &'a Graph,
    external: Vec<bool>,
}

impl<'a> Ends<'a> {
    fn new(planted: &'a Planted) -> Self {
        let (graph, co_membership) = (planted.graph(), &CoMembership::new(planted.truth()));
        let row = |node| {
            graph
                .neighbors(node)
                .iter()
                .map(move |&other| !co_membership.together(node, other))
        };
        Self {
            graph,
            external: graph.nodes().into_par_iter().flat_map_iter(row).collect(),
        }
    }

    /// Each neighbour of `node`, with the kind of the edge.
    fn of(&self, node: NodeId) -> impl Iterator<Item = (usize, usize)> {
        let kinds = &self.external[self.graph.as_csr().0[node as usize]..];
        (self.graph.neighbors(node).iter().zip(kinds))
            .map(|(&other, &kind)| (other as usize, usize::from(kind)))
    }

    /// Evaluates `value(node, kind, sum of the factors of the node's neighbours of that kind)`.
    fn per_node(
        &self,
        factors: &[ByKind],
        value: impl Fn(usize, usize, f64) -> f64 + Sync,
    ) -> Vec<ByKind> {
        let at = |node: NodeId| {
            let mut partners = [0.0; 2];
            for (other, kind) in self.of(node) {
                partners[kind] += factors[other][kind];
            }
            [0, 1].map(|kind| value(node as usize, kind, partners[kind]))
        };
        self.graph.nodes().into_par_iter().map(at).collect()
    }
}
