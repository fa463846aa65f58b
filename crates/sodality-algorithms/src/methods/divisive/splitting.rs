//! Splits groups along a spanning forest, but only into parts that are communities.

use sodality_graph::{CommunityId, Graph, NodeId};

use super::edges::{Edge, Incidence};
use crate::support::loopless::weighted_others;

/// What both sides of a split must be, for [`Radicchi`](crate::Radicchi) to keep it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RadicchiStop {
    /// Summed over its nodes, a side has more weight to itself than to the rest of the graph.
    #[default]
    Weak,
    /// Every node has more weight to its own side than to the rest of the graph.
    Strong,
    /// Every split is kept, down to single nodes.
    Never,
}

/// Inner weight must exceed outer weight by this share of their sum, so that rounding wins no tie.
const MARGIN: f64 = 1e-10;
/// A sum that subtraction has shrunk below this share of its first value is added up afresh.
const MIN_TRUSTED_SHARE: f64 = 1e-4;

/// The weight at a node or a group, loops left out.
#[derive(Clone, Copy, Default)]
struct Volume {
    /// An edge within a group counts at both of its ends.
    inner: f64,
    total: f64,
}

impl Volume {
    /// After `weight` has gone from inner to outer.
    fn less(mut self, weight: f64) -> Self {
        self.inner -= weight;
        self
    }

    fn is_mostly_inner(self) -> bool {
        2.0 * self.inner - self.total > MARGIN * self.total
    }
}

pub(super) struct Groups<'a> {
    graph: &'a Graph,
    forest: Incidence,
    stop: RadicchiStop,
    group_of: Vec<CommunityId>,
    /// Each group's volume, and its total when it was last added up.
    group_volumes: Vec<(Volume, f64)>,
    node_volumes: Vec<Volume>,
}

impl<'a> Groups<'a> {
    /// Starts from the components, which `forest` spans.
    pub(super) fn new(graph: &'a Graph, forest: &[Edge], stop: RadicchiStop) -> Self {
        let components = graph.connected_components();
        let mut groups = Self {
            graph,
            forest: Incidence::new(graph.node_count(), forest),
            stop,
            group_of: components.membership().to_vec(),
            group_volumes: Vec::new(),
            node_volumes: Vec::new(),
        };
        groups.node_volumes = graph.nodes().map(|node| groups.volume(&[node])).collect();
        groups.group_volumes = (components.to_cover().communities())
            .map(|members| groups.volume(members))
            .map(|volume| (volume, volume.total))
            .collect();
        groups
    }

    pub(super) fn into_membership(self) -> Vec<CommunityId> {
        self.group_of
    }

    /// Cuts an edge of the forest if both sides are communities, and says whether it did. The cost
    /// follows the smaller side.
    pub(super) fn try_split(&mut self, edge: Edge) -> bool {
        // Most splits under the strong rule fail at the edge itself, which spares the search.
        let can_spare_edge = |end: NodeId| {
            self.node_volumes[end as usize]
                .less(edge.weight)
                .is_mostly_inner()
        };
        if self.stop == RadicchiStop::Strong
            && !(can_spare_edge(edge.from) && can_spare_edge(edge.to))
        {
            return false;
        }
        let old = self.group_of[edge.from as usize];
        let (small, large) = self.smaller_side(edge);
        self.assign(&small, self.group_volumes.len() as CommunityId);
        let accepted = match self.stop {
            RadicchiStop::Strong => self.accept_strong(&small, old),
            _ => self.accept_weak(&small, large, old),
        };
        if !accepted {
            self.assign(&small, old);
        }
        accepted
    }

    fn accept_weak(&mut self, small: &[NodeId], large: Side, old: CommunityId) -> bool {
        let part = self.volume(small);
        if !part.is_mostly_inner() {
            return false;
        }
        let between: f64 = self.edges_into(small, old).map(|(_, weight)| weight).sum();
        let (mut rest, mut first_total) = self.group_volumes[old as usize];
        rest.inner -= part.inner + 2.0 * between;
        rest.total -= part.total;
        if rest.total < MIN_TRUSTED_SHARE * first_total {
            rest = self.volume(&large.finish(self));
            first_total = rest.total;
        }
        if rest.is_mostly_inner() {
            self.group_volumes[old as usize] = (rest, first_total);
            self.group_volumes.push((part, part.total));
        }
        rest.is_mostly_inner()
    }

    /// The group was strong, so of the larger side only the nodes next to the smaller can fail.
    fn accept_strong(&mut self, small: &[NodeId], old: CommunityId) -> bool {
        if !(small.iter()).all(|&node| self.volume(&[node]).is_mostly_inner()) {
            return false;
        }
        let mut losses: Vec<(NodeId, f64)> = self.edges_into(small, old).collect();
        losses.sort_by_key(|&(node, _)| node);
        let after_loss = |losses: &[(NodeId, f64)]| {
            let (node, lost) = (losses[0].0, losses.iter().map(|(_, weight)| weight).sum());
            (node, self.node_volumes[node as usize].less(lost))
        };
        let mut changes: Vec<_> = losses.chunk_by(|a, b| a.0 == b.0).map(after_loss).collect();
        if !changes.iter().all(|(_, volume)| volume.is_mostly_inner()) {
            return false;
        }
        changes.extend(small.iter().map(|&node| (node, self.volume(&[node]))));
        for (node, volume) in changes {
            self.node_volumes[node as usize] = volume;
        }
        self.group_volumes.push(Default::default());
        true
    }

    /// Searches both sides at an equal pace, and returns the first to end and the other's search.
    fn smaller_side(&self, edge: Edge) -> (Vec<NodeId>, Side) {
        let mut sides = [Side::new(edge.from, edge.to), Side::new(edge.to, edge.from)];
        loop {
            let costs = sides.each_ref().map(|side| side.cost_after_step(self));
            let behind = usize::from(costs[1] < costs[0]);
            if !sides[behind].step(self) {
                sides.swap(0, behind);
                let [small, large] = sides;
                return (small.nodes, large);
            }
        }
    }

    fn assign(&mut self, nodes: &[NodeId], group: CommunityId) {
        for &node in nodes {
            self.group_of[node as usize] = group;
        }
    }

    fn volume(&self, nodes: &[NodeId]) -> Volume {
        let mut volume = Volume::default();
        for &from in nodes {
            let group = self.group_of[from as usize];
            for (to, weight) in weighted_others(self.graph, from) {
                volume.total += weight;
                volume.inner += weight * f64::from(self.group_of[to as usize] == group);
            }
        }
        volume
    }

    /// The far end and the weight of each edge from `nodes` into `group`.
    fn edges_into(
        &self,
        nodes: &[NodeId],
        group: CommunityId,
    ) -> impl Iterator<Item = (NodeId, f64)> {
        (nodes.iter())
            .flat_map(|&node| self.graph.weighted_neighbors(node))
            .filter(move |&(to, _)| self.group_of[to as usize] == group)
    }
}

/// A breadth-first search of the forest that stays in one group and on one side of an edge.
struct Side {
    nodes: Vec<NodeId>,
    parents: Vec<NodeId>,
    expanded: usize,
    /// The graph's edges at the nodes expanded so far.
    cost: usize,
}

impl Side {
    fn new(start: NodeId, away_from: NodeId) -> Self {
        Self {
            nodes: vec![start],
            parents: vec![away_from],
            expanded: 0,
            cost: 0,
        }
    }

    fn cost_after_step(&self, groups: &Groups) -> usize {
        self.cost + groups.graph.neighbors(self.nodes[self.expanded]).len()
    }

    /// Expands one node, and says whether any are left.
    fn step(&mut self, groups: &Groups) -> bool {
        self.cost = self.cost_after_step(groups);
        let (node, parent) = (self.nodes[self.expanded], self.parents[self.expanded]);
        for &next in &groups.forest.targets[groups.forest.arcs(node)] {
            if next != parent && groups.group_of[next as usize] == groups.group_of[node as usize] {
                self.nodes.push(next);
                self.parents.push(node);
            }
        }
        self.expanded += 1;
        self.expanded < self.nodes.len()
    }

    fn finish(mut self, groups: &Groups) -> Vec<NodeId> {
        while self.step(groups) {}
        self.nodes
    }
}
