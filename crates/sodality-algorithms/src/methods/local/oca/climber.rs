//! One run of OCA, on bucket queues of the nodes by their number of links into the set.

use sodality_graph::{Graph, NodeId};

use crate::methods::local::node_table::NodeTable;
use crate::methods::local::search::{Climber, Fringe, Move, prefetch_candidate};
use crate::support::loopless::neighbor_count;
use crate::support::prefetch::prefetch_start;

/// A node's state packs two flags below its number of neighbours in the set.
type NodeState = u32;
const MEMBER: NodeState = 1;
const PINNED: NodeState = 2;
const LINK: NodeState = 4;

/// The paper's fitness, arranged so that nothing cancels in a large set.
#[inline]
pub(super) fn fitness(cosine: f64, size: usize, edges: f64) -> f64 {
    if size <= 1 {
        return 1.0;
    }
    let size = size as f64;
    let root = (size * (size - 1.0)).sqrt();
    let excess = size / (size + root);
    excess + 2.0 * cosine * edges * (2.0 - excess) / root
}

/// Climbs OCA's fitness, which depends only on the set's nodes and edges. So the best addition is
/// the outside node with most links to the set, and the best removal the member with fewest.
pub(super) struct OcaClimber<'a> {
    graph: &'a Graph,
    cosine: f64,
    states: NodeTable<NodeState>,
    buckets: Buckets,
    /// No outside node has more links.
    max_links: u32,
    /// No member has fewer links.
    min_links: u32,
    size: usize,
    edges: usize,
}

impl<'a> OcaClimber<'a> {
    pub(super) fn new(graph: &'a Graph, cosine: f64) -> Self {
        Self {
            graph,
            cosine,
            states: NodeTable::new(),
            buckets: Buckets::default(),
            max_links: 0,
            min_links: 0,
            size: 0,
            edges: 0,
        }
    }

    #[inline]
    fn fitness(&self, size: usize, edges: usize) -> f64 {
        fitness(self.cosine, size, edges as f64)
    }

    fn add(&mut self, node: NodeId, flags: NodeState) {
        self.size += 1;
        self.buckets.make_room(LINK as usize * (self.size + 2));
        let links = self.shift(node, flags, LINK);
        self.edges += links as usize;
        self.min_links = self.min_links.min(links);
        self.max_links += 1;
    }

    fn remove(&mut self, node: NodeId) {
        self.size -= 1;
        let links = self.shift(node, 0, LINK.wrapping_neg());
        self.edges -= links as usize;
        self.min_links = self.min_links.saturating_sub(1);
        self.max_links = self.max_links.max(links);
    }

    /// Gives `node` new flags and each neighbour `change`. Returns the node's links.
    #[inline]
    fn shift(&mut self, node: NodeId, flags: NodeState, change: NodeState) -> u32 {
        let mut links = 0;
        self.states.update(&[node], |_, _, state| {
            links = *state / LINK;
            *state = links * LINK + flags;
        });
        self.buckets.push(links * LINK + flags, node);
        let neighbors = self.graph.neighbors(node);
        self.states.update(neighbors, |_, neighbor, state| {
            if neighbor != node {
                *state = state.wrapping_add(change);
                self.buckets.push(*state, neighbor);
                // The rotation leaves an outsider's number of links. It moves a member's flags to the
                // top bits, so that a member is never prefetched, and no branch is needed.
                prefetch_candidate(self.graph, neighbor, state.rotate_right(LINK.ilog2()));
            }
        });
        links
    }

    #[inline]
    fn best_outsider(&mut self) -> Option<NodeId> {
        while self.max_links > 0 {
            if let Some(node) = self.buckets.top(self.max_links * LINK, &self.states) {
                return Some(node);
            }
            self.max_links -= 1;
        }
        None
    }

    #[inline]
    fn worst_member(&mut self) -> Option<NodeId> {
        while self.size > 2 && (self.min_links as usize) < self.size {
            let state = self.min_links * LINK + MEMBER;
            if let Some(node) = self.buckets.top(state, &self.states) {
                return Some(node);
            }
            self.min_links += 1;
        }
        None
    }
}

impl Climber for OcaClimber<'_> {
    const MIN_SIZE: usize = 3;

    /// A leaf says nothing that its one neighbour does not.
    fn can_start(&self, seed: NodeId) -> bool {
        neighbor_count(self.graph, seed) >= 2
    }

    /// Takes in the neighbours too, since a lone node cannot grow when the cosine is small.
    fn start(&mut self, seeds: &[NodeId], pinned: bool) {
        self.states.clear();
        self.buckets.clear();
        (self.max_links, self.min_links, self.size, self.edges) = (0, 0, 0, 0);
        let graph = self.graph;
        let seed_flags = if pinned { MEMBER | PINNED } else { MEMBER };
        let neighbors = seeds.iter().flat_map(|&seed| graph.neighbors(seed));
        (neighbors.clone()).for_each(|&neighbor| prefetch_start(graph.neighbors(neighbor)));
        let flagged = (seeds.iter().map(|&seed| (seed, seed_flags)))
            .chain(neighbors.map(|&neighbor| (neighbor, MEMBER)));
        for (node, flags) in flagged {
            if self.states.get(node) & MEMBER == 0 {
                self.add(node, flags);
            }
        }
    }

    #[inline]
    fn step(&mut self) -> Option<Move> {
        let (size, edges) = (self.size, self.edges);
        let (mut best, mut step) = (self.fitness(size, edges), None);
        if let Some(node) = self.best_outsider() {
            let fitness = self.fitness(size + 1, edges + self.max_links as usize);
            if fitness > best {
                (best, step) = (fitness, Some(Move::Added(node)));
            }
        }
        if let Some(node) = self.worst_member()
            && self.fitness(size - 1, edges - self.min_links as usize) > best
        {
            step = Some(Move::Removed(node));
        }
        match step? {
            Move::Added(node) => self.add(node, MEMBER),
            Move::Removed(node) => self.remove(node),
        }
        step
    }

    fn size(&self) -> usize {
        self.size
    }

    fn work(&self) -> usize {
        self.buckets.entries.len()
    }

    fn members(&self) -> Vec<NodeId> {
        (self.states).nodes_where(|_, state| state & MEMBER != 0)
    }

    fn fringe(&self, rule: Fringe) -> Vec<NodeId> {
        self.states.nodes_where(|node, state| {
            let links = state / LINK;
            let share = || f64::from(links) / neighbor_count(self.graph, node) as f64;
            state & MEMBER == 0 && rule.holds(links, share)
        })
    }
}

/// A stack of nodes for each state, linked through one array. A node that changes its state
/// is pushed again, and its old entry is dropped when it comes to the top.
#[derive(Default)]
struct Buckets {
    tops: Vec<usize>,
    /// A node, and the entry below it.
    entries: Vec<(NodeId, usize)>,
}

impl Buckets {
    const NONE: usize = usize::MAX;

    fn clear(&mut self) {
        self.tops.clear();
        self.entries.clear();
    }

    #[inline]
    fn make_room(&mut self, states: usize) {
        if self.tops.len() < states {
            self.tops.resize(2 * states, Self::NONE);
        }
    }

    #[inline]
    fn push(&mut self, state: NodeState, node: NodeId) {
        let below = std::mem::replace(&mut self.tops[state as usize], self.entries.len());
        self.entries.push((node, below));
    }

    /// The latest node to reach `state` that still has it.
    #[inline]
    fn top(&mut self, state: NodeState, states: &NodeTable<NodeState>) -> Option<NodeId> {
        let top = self.tops.get_mut(state as usize)?;
        loop {
            let &(node, below) = self.entries.get(*top)?;
            if states.get(node) == state {
                return Some(node);
            }
            *top = below;
        }
    }
}
