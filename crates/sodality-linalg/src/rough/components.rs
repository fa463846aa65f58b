//! Connected components, each with its nodes in an order that makes passes over them fast.
//!
//! Leaves are set aside, unless they are roots. No current flows to them, so they change nothing in
//! the rest, and real graphs have many.
//!
//! Breadth-first order keeps neighbours near each other in memory. Within each block the nodes are
//! then sorted by degree, so that the processor can predict where each row ends.

use sodality_graph::{Graph, NodeId};

use super::search::Search;
use crate::matrix::NO_ROW;
use crate::panel::{BLOCK, Passes, WIDEST};

/// Rows longer than this are not told apart: one wrong prediction is little beside their work.
const MAX_SORTED_DEGREE: usize = 63;

/// The components that contain any of some given nodes.
#[derive(Debug)]
pub struct Components {
    /// One component after another.
    order: Vec<NodeId>,
    /// Where each node is in `order`.
    places: Vec<u32>,
    /// Where each component ends in `order`, and its depth.
    ends: Vec<(usize, usize)>,
    /// Each leaf of the graph that is no root, and its one neighbour.
    leaves: Vec<(NodeId, NodeId)>,
    /// How many of each node's edges lead to itself or to such a leaf.
    dropped: Vec<u32>,
}

/// One of the [`Components`].
#[derive(Clone, Copy, Debug)]
pub struct Component<'a> {
    /// The node of each row.
    pub nodes: &'a [NodeId],
    /// The most edges between its first root and any node.
    pub depth: usize,
    all: &'a Components,
    start: u32,
}

impl Components {
    /// Searches from each of `roots` in turn, which must be nodes of `graph`. Costs O(n + m).
    pub fn around(graph: &Graph, roots: &[NodeId]) -> Self {
        let node_count = graph.node_count();
        let (leaves, dropped) = leaves_besides(graph, roots);
        let mut search = Search::new(graph, leaves.iter().map(|&(leaf, _)| leaf));
        let degree = |node: NodeId| graph.neighbors(node).len() - dropped[node as usize] as usize;
        let mut ends = Vec::new();
        for &root in roots {
            let start = search.found;
            if let Some(depth) = search.component_of(root) {
                ends.push((search.found, depth));
                let blocks = search.order[start..search.found].chunks_mut(BLOCK);
                Passes::new(search.found - start, WIDEST)
                    .tasks(blocks, |_, block| sort_by_degree(block, degree));
            }
        }
        let mut order = search.order;
        order.truncate(search.found);
        let mut places = vec![NO_ROW; node_count];
        (0..)
            .zip(&order)
            .for_each(|(place, &node)| places[node as usize] = place);
        Self {
            order,
            places,
            ends,
            leaves,
            dropped,
        }
    }

    /// The leaves that were set aside, each with its one neighbour, in any component of the graph.
    pub fn leaves(&self) -> &[(NodeId, NodeId)] {
        &self.leaves
    }

    /// Their number.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The component of that number. They are in the order of their first roots.
    pub fn get(&self, index: usize) -> Component<'_> {
        let start = index.checked_sub(1).map_or(0, |last| self.ends[last].0);
        let (end, depth) = self.ends[index];
        Component {
            nodes: &self.order[start..end],
            depth,
            all: self,
            start: start as u32,
        }
    }

    /// The number of the component of `node`, which must be in one.
    pub fn index_of(&self, node: NodeId) -> usize {
        let place = self.places[node as usize] as usize;
        self.ends.partition_point(|&(end, _)| end <= place)
    }
}

impl Component<'_> {
    /// The row of a node of this component, unless it is a leaf that was set aside.
    #[inline]
    pub fn row_of(&self, node: NodeId) -> Option<usize> {
        let place = self.all.places[node as usize];
        (place != NO_ROW).then(|| (place - self.start) as usize)
    }

    /// Its nodes, ascending.
    pub(super) fn ascending(&self) -> Vec<NodeId> {
        let places = &self.all.places;
        // Sorting costs more than a look at every node, unless the component is a small part.
        if self.nodes.len() < places.len() / 16 {
            let mut nodes = self.nodes.to_vec();
            nodes.sort_unstable();
            return nodes;
        }
        let own = self.start..self.start + self.nodes.len() as u32;
        (0..)
            .zip(places)
            .filter_map(|(node, place)| own.contains(place).then_some(node))
            .collect()
    }

    /// The number of edges from `node` to other rows.
    #[inline]
    pub(super) fn degree(&self, graph: &Graph, node: NodeId) -> usize {
        graph.neighbors(node).len() - self.all.dropped[node as usize] as usize
    }

    /// The row of a neighbour of `node`, and whether it is another row at all.
    #[inline(always)]
    pub(super) fn neighbor_row(&self, node: NodeId, neighbor: NodeId) -> (u32, bool) {
        let place = self.all.places[neighbor as usize];
        (
            place.wrapping_sub(self.start),
            (place != NO_ROW) & (neighbor != node),
        )
    }
}

fn leaves_besides(graph: &Graph, roots: &[NodeId]) -> (Vec<(NodeId, NodeId)>, Vec<u32>) {
    let (offsets, targets, _) = graph.as_csr();
    let (mut is_root, mut dropped) = (vec![false; graph.node_count()], vec![0; graph.node_count()]);
    roots.iter().for_each(|&root| is_root[root as usize] = true);
    if graph.loop_count() > 0 {
        (graph.nodes().zip(&mut dropped))
            .for_each(|(node, count)| *count = graph.edge_weight(node, node).is_some().into());
    }
    let (mut found, mut count) = (vec![0; graph.node_count() + 1], 0);
    for (node, ends) in offsets.windows(2).enumerate() {
        found[count] = node as NodeId;
        count += usize::from((ends[1] - ends[0] == 1 + dropped[node] as usize) & !is_root[node]);
    }
    let with_neighbor = |&leaf: &NodeId| {
        let first = offsets[leaf as usize];
        let neighbor = targets[first + usize::from(targets[first] == leaf)];
        dropped[neighbor as usize] += 1;
        (leaf, neighbor)
    };
    (found[..count].iter().map(with_neighbor).collect(), dropped)
}

/// A counting sort, which keeps the order of equals.
fn sort_by_degree(block: &mut [NodeId], degree: impl Fn(NodeId) -> usize) {
    let degree = |node| degree(node).min(MAX_SORTED_DEGREE);
    let keyed: Vec<_> = block.iter().map(|&node| (degree(node), node)).collect();
    let mut starts = [0; MAX_SORTED_DEGREE + 2];
    keyed
        .iter()
        .for_each(|&(degree, _)| starts[degree + 1] += 1);
    (1..starts.len()).for_each(|degree| starts[degree] += starts[degree - 1]);
    for (degree, node) in keyed {
        block[starts[degree]] = node;
        starts[degree] += 1;
    }
}
