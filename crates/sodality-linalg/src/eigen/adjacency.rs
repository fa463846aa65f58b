//! The adjacency matrix, as an operator.

use sodality_graph::{Graph, NodeId};

use super::operator::{Operator, largest_weight, unit_scale};
use super::vector::{dot, sum_over_chunks};

/// Which adjacency matrix of a graph is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Adjacency {
    /// The weights, with twice a loop's weight on the diagonal, so that rows sum to the degrees.
    Weighted,
    /// 1 for each edge between two nodes: weights and loops are ignored.
    Simple,
}

pub(super) struct AdjacencyOperator<'a> {
    graph: &'a Graph,
    adjacency: Adjacency,
    pub(super) scale: f64,
}

impl<'a> AdjacencyOperator<'a> {
    pub(super) fn new(graph: &'a Graph, adjacency: Adjacency) -> Self {
        let scale = match adjacency {
            Adjacency::Weighted => unit_scale(largest_weight(graph)),
            Adjacency::Simple => 1.0,
        };
        Self {
            graph,
            adjacency,
            scale,
        }
    }

    #[inline]
    fn row_times(&self, node: NodeId, vector: &[f64]) -> f64 {
        let graph = self.graph;
        let on_loop = || match graph.loop_count() {
            0 => None,
            _ => graph.edge_weight(node, node),
        };
        let own = vector[node as usize];
        match self.adjacency {
            Adjacency::Simple => (graph.neighbors(node).iter())
                .fold(on_loop().map_or(0.0, |_| -own), |sum, &to| {
                    sum + vector[to as usize]
                }),
            Adjacency::Weighted => graph.weighted_neighbors(node).fold(
                on_loop().map_or(0.0, |weight| weight * self.scale * own),
                |sum, (to, weight)| sum + weight * self.scale * vector[to as usize],
            ),
        }
    }
}

impl Operator for AdjacencyOperator<'_> {
    fn multiply(&self, vector: &[f64], keep: f64, product: &mut [f64]) -> f64 {
        sum_over_chunks(product, &|first, chunk| {
            for (value, node) in chunk.iter_mut().zip(first as NodeId..) {
                *value = keep * *value + self.row_times(node, vector);
            }
            dot(chunk, &vector[first..])
        })
    }
}
