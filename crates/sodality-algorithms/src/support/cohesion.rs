//! How well a set of nodes holds together, by which overlapping communities are ranked.

use sodality_graph::{Graph, NodeId};

use super::intersection::for_each_common;

/// Scores sets of nodes: the share of a set's degree that stays inside it, less its share of the
/// graph's degree. A loop counts only towards degrees.
pub(crate) struct Cohesion<'a> {
    graph: &'a Graph,
    /// Kept only for a weighted graph, where a degree is a sum.
    degrees: Option<Vec<f64>>,
}

impl<'a> Cohesion<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        let degrees = graph.is_weighted().then(|| graph.degrees());
        Self { graph, degrees }
    }

    /// The cohesion of the ascending `members`.
    pub(crate) fn of(&self, members: &[NodeId]) -> f64 {
        self.counting(members, |_, _| true)
    }

    /// The same with only those of their edges that `counts` accepts.
    pub(crate) fn counting(
        &self,
        members: &[NodeId],
        counts: impl Fn(NodeId, NodeId) -> bool,
    ) -> f64 {
        let graph = self.graph;
        let degree = |&node: &NodeId| match &self.degrees {
            Some(degrees) => degrees[node as usize],
            None => graph.degree(node),
        };
        let volume: f64 = members.iter().map(degree).sum();
        if volume == 0.0 {
            return 0.0;
        }
        let mut inside = 0.0;
        for (position, &node) in members.iter().enumerate() {
            for_each_common(&members[..position], graph.neighbors(node), |neighbor| {
                if counts(node, neighbor) {
                    inside += match self.degrees {
                        Some(_) => graph.edge_weight(node, neighbor).unwrap_or(0.0),
                        None => 1.0,
                    };
                }
            });
        }
        2.0 * inside / volume - volume / (2.0 * graph.total_weight())
    }
}
