//! Removal by betweenness. Each component is scored apart, and again only when it loses an edge.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use sodality_graph::{Graph, Hierarchy, NodeId, Partition};

use super::betweenness::edge_betweenness;
use super::edges::{Edge, dendrogram, removable_edges};
use crate::support::check::{self, Checked};
use crate::support::limit::Limit;
use crate::support::method::{Found, detector, parameters};
use crate::{DetectError, Diagnostics, Monitor};

parameters! {
    /// Removes the edge that carries the most shortest paths, again and again (Girvan and Newman
    /// 2002).
    ///
    /// Weights are strengths: paths are counted in hops, and an edge's betweenness is divided by
    /// its weight (Newman 2004). Loops are ignored. Of edges that tie to ten digits, the one with
    /// the lowest ends goes first. Each split is a level of the hierarchy, and its height is the
    /// level's number.
    ///
    /// Costs O(n m²) time at worst and O(n + m) memory. Only the component that lost an edge is
    /// scored again, in parallel. [`Diagnostics::iterations`] counts the edges removed.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Cut, Detector, GirvanNewman, Graph};
    ///
    /// let graph = Graph::from_weighted_edges([(0, 1, 10.0), (1, 2, 1.0), (2, 3, 10.0), (3, 0, 1.0)])?;
    /// let hierarchy = GirvanNewman::new().detect(&graph)?;
    /// assert_eq!(hierarchy.cut(&graph, Cut::Communities(2))?.membership(), [0, 0, 1, 1]);
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    pub struct GirvanNewman {
        /// Stops once the graph is in this many pieces, which become the hierarchy's lowest level.
        /// By default the whole dendrogram is built, down to single nodes.
        community_count: usize = usize::MAX,

        /// Refuses a graph with more edges than this in one component. The default is 50,000.
        max_edges: usize = 50_000,
    }
}

impl GirvanNewman {
    fn check(&self, graph: &Graph) -> Checked {
        check::at_least("community_count", self.community_count, 1)?;
        let limit = Limit {
            method: "Girvan-Newman, whose time grows with the cube of the size,",
            alternative: "Leiden, or Louvain or Radicchi for a hierarchy",
            max: self.max_edges,
        };
        limit.check_edges(graph)
    }

    fn search(&self, graph: &Graph, monitor: &dyn Monitor) -> Found<Hierarchy> {
        // Inside the pool, the many short parallel steps do not each have to wake a thread.
        rayon::scope(|_| divide(graph, self.community_count, monitor))
    }
}

detector!(GirvanNewman => Hierarchy);

/// Removes edges until there are `wanted` pieces, or no edges.
fn divide(graph: &Graph, wanted: usize, monitor: &dyn Monitor) -> Found<Hierarchy> {
    let whole = Piece {
        nodes: graph.nodes().collect(),
        edges: removable_edges(graph),
    };
    let edge_count = whole.edges.len();
    monitor.checkpoint("removing edges", 0, Some(edge_count))?;
    let mut unscored = whole.components();
    let component_count = unscored.len();
    let mut scored = BTreeMap::new();
    let (mut splits, mut removed) = (Vec::new(), 0);
    while component_count + splits.len() < wanted {
        for piece in unscored.drain(..).filter(|piece| !piece.edges.is_empty()) {
            let (strength, position) = piece.weakest_edge(monitor)?;
            let edge = piece.edges[position].renumbered(&piece.nodes);
            scored.insert((strength, edge.from, edge.to), (piece, position));
        }
        let Some((_, (mut piece, position))) = scored.pop_first() else {
            break;
        };
        let edge = piece.edges.remove(position).renumbered(&piece.nodes);
        unscored = piece.components();
        splits.extend((unscored.len() > 1).then_some(edge));
        removed += 1;
        monitor.checkpoint("removing edges", removed, Some(edge_count))?;
    }

    let mut groups: Vec<NodeId> = graph.nodes().collect();
    for piece in (scored.values().map(|(piece, _)| piece)).chain(&unscored) {
        for &node in &piece.nodes {
            groups[node as usize] = piece.nodes[0];
        }
    }
    let diagnostics = Diagnostics::after(removed, false);
    Ok((dendrogram(groups, &splits)?, diagnostics))
}

/// Part of the graph. Its edges are ascending, and name their ends by position in `nodes`.
#[derive(Clone, Default)]
struct Piece {
    nodes: Vec<NodeId>,
    edges: Vec<Edge>,
}

impl Piece {
    fn components(self) -> Vec<Self> {
        let mut joined = UnionFind::<NodeId>::new(self.nodes.len());
        let joins = (self.edges.iter()).filter(|edge| joined.union(edge.from, edge.to));
        if joins.count() + 1 == self.nodes.len() {
            return vec![self];
        }
        let components = Partition::from_membership(joined.into_labeling());
        let component_of = components.membership();
        let mut pieces = vec![Self::default(); components.community_count()];
        let mut new_ids = Vec::with_capacity(self.nodes.len());
        for (&node, &component) in self.nodes.iter().zip(component_of) {
            let nodes = &mut pieces[component as usize].nodes;
            new_ids.push(nodes.len() as NodeId);
            nodes.push(node);
        }
        for edge in self.edges {
            let piece = &mut pieces[component_of[edge.from as usize] as usize];
            piece.edges.push(edge.renumbered(&new_ids));
        }
        pieces
    }

    /// The least weight per unit of betweenness, and the position of the first edge that has it.
    /// Betweenness is at least 1, so this way up the quotient cannot overflow.
    fn weakest_edge(&self, monitor: &dyn Monitor) -> Result<(u64, usize), DetectError> {
        let betweenness = edge_betweenness(self.nodes.len(), &self.edges, monitor)?;
        let strengths = (self.edges.iter().zip(betweenness))
            .map(|(edge, betweenness)| to_ten_digits(edge.weight / betweenness));
        Ok(strengths.zip(0..).min().unwrap_or_default())
    }
}

/// An integer in the order of the positive `value`, rounded so that rounding errors break no tie.
fn to_ten_digits(value: f64) -> u64 {
    const DROPPED_BITS: u32 = 19;
    (value.to_bits() + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS
}
