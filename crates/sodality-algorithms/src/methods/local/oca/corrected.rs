//! One run of OCA that counts only the edges beyond chance.
//!
//! The fitness is the paper's, with E less the k² / 4m edges that a random graph of the same degrees
//! has among nodes whose degrees sum to k. Among nodes with equally many links to the set, the best
//! to add is then the one of least degree, and the best to remove the one of most.

use std::collections::BinaryHeap;

use sodality_graph::{Graph, NodeId};

use super::climber::{OcaClimber, fitness};
use crate::methods::local::node_table::NodeTable;
use crate::methods::local::search::{Climber, Fringe, Move, Role};
use crate::support::loopless::{link_count, neighbor_count};

#[derive(Clone, Copy, Default, PartialEq)]
struct NodeState {
    links: u32,
    role: Role,
}

/// The counts that make a set's fitness.
#[derive(Clone, Copy, Default)]
struct Totals {
    size: i64,
    edges: i64,
    volume: i64,
}

impl Totals {
    /// After `candidate` joins, for a `sign` of 1, or leaves, for −1.
    fn after(self, candidate: Candidate, sign: i64) -> Self {
        Self {
            size: self.size + sign,
            edges: self.edges + sign * i64::from(candidate.links),
            volume: self.volume + sign * candidate.degree,
        }
    }

    fn surplus(self, chance: f64) -> f64 {
        let volume = self.volume as f64;
        self.edges as f64 - chance * volume * volume
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    node: NodeId,
    links: u32,
    degree: i64,
}

pub(super) struct CorrectedClimber<'a> {
    graph: &'a Graph,
    cosine: f64,
    /// The edges that are not counted, for each unit of squared volume.
    chance: f64,
    states: NodeTable<NodeState>,
    joiners: Queues,
    leavers: Queues,
    totals: Totals,
    work: usize,
}

impl<'a> CorrectedClimber<'a> {
    pub(super) fn new(graph: &'a Graph, cosine: f64, discount: f64) -> Self {
        Self {
            graph,
            cosine,
            chance: discount / (4 * link_count(graph)) as f64,
            states: NodeTable::new(),
            joiners: Queues::default(),
            leavers: Queues::default(),
            totals: Totals::default(),
            work: 0,
        }
    }

    fn fitness(&self, totals: Totals) -> f64 {
        let surplus = totals.surplus(self.chance);
        fitness(self.cosine, totals.size as usize, surplus)
    }

    /// Moves `node` into the set or out of it, and tells its neighbours.
    fn shift(&mut self, node: NodeId, role: Role) {
        let graph = self.graph;
        let sign = if role == Role::Outside { -1 } else { 1 };
        let candidate = |node, state: NodeState| Candidate {
            node,
            links: state.links,
            degree: neighbor_count(graph, node) as i64,
        };
        let mut requeue = |node, state: NodeState| match state.role {
            Role::Outside if state.links > 0 => self.joiners.push(candidate(node, state), -1),
            Role::Member => self.leavers.push(candidate(node, state), 1),
            _ => {}
        };
        self.states.update(&[node], |_, _, state| {
            state.role = role;
            self.totals = self.totals.after(candidate(node, *state), sign.into());
            requeue(node, *state);
        });
        let neighbors = graph.neighbors(node);
        self.states.update(neighbors, |_, neighbor, state| {
            if neighbor != node {
                state.links = state.links.wrapping_add_signed(sign);
                requeue(neighbor, *state);
            }
        });
        self.work += 1 + neighbors.len();
    }

    /// The best node to move among those in `role`, and the totals after its move.
    fn best_move(&mut self, role: Role) -> Option<(NodeId, Totals)> {
        let (queues, sign) = match role {
            Role::Outside => (&mut self.joiners, 1),
            _ => (&mut self.leavers, -1),
        };
        self.work += queues.used.len();
        let (mut best, mut best_surplus) = (None, f64::NEG_INFINITY);
        let is_current = |node, links| self.states.get(node) == NodeState { links, role };
        queues.for_each_top(is_current, |candidate| {
            let totals = self.totals.after(candidate, sign);
            let surplus = totals.surplus(self.chance);
            if surplus > best_surplus {
                (best, best_surplus) = (Some((candidate.node, totals)), surplus);
            }
        });
        best
    }
}

impl Climber for CorrectedClimber<'_> {
    const MIN_SIZE: usize = OcaClimber::MIN_SIZE;

    fn can_start(&self, seed: NodeId) -> bool {
        neighbor_count(self.graph, seed) >= 2
    }

    fn start(&mut self, seeds: &[NodeId], pinned: bool) {
        self.states.clear();
        self.joiners.clear();
        self.leavers.clear();
        (self.totals, self.work) = (Totals::default(), 0);
        let graph = self.graph;
        let neighbors = seeds.iter().flat_map(|&seed| graph.neighbors(seed));
        for (position, &node) in seeds.iter().chain(neighbors).enumerate() {
            if self.states.get(node).role == Role::Outside {
                self.shift(node, Role::inside(pinned && position < seeds.len()));
            }
        }
    }

    fn step(&mut self) -> Option<Move> {
        let (mut best, mut step) = (self.fitness(self.totals), None);
        if let Some((node, totals)) = self.best_move(Role::Outside)
            && self.fitness(totals) > best
        {
            (best, step) = (self.fitness(totals), Some(Move::Added(node)));
        }
        if self.totals.size > 2
            && let Some((node, totals)) = self.best_move(Role::Member)
            && self.fitness(totals) > best
        {
            step = Some(Move::Removed(node));
        }
        match step? {
            Move::Added(node) => self.shift(node, Role::Member),
            Move::Removed(node) => self.shift(node, Role::Outside),
        }
        step
    }

    fn size(&self) -> usize {
        self.totals.size as usize
    }

    fn work(&self) -> usize {
        self.work
    }

    fn members(&self) -> Vec<NodeId> {
        (self.states).nodes_where(|_, state| state.role != Role::Outside)
    }

    fn fringe(&self, rule: Fringe) -> Vec<NodeId> {
        self.states.nodes_where(|node, state| {
            let share = || f64::from(state.links) / neighbor_count(self.graph, node) as f64;
            state.role == Role::Outside && rule.holds(state.links, share)
        })
    }
}

/// A heap of nodes for each number of links. A node that changes is pushed again, and its old entry
/// is dropped when it comes to the top.
#[derive(Default)]
struct Queues {
    /// Entries are a degree, negated where the least is to come first, and a node.
    heaps: Vec<BinaryHeap<(i64, NodeId)>>,
    /// The numbers of links whose heaps have entries.
    used: Vec<u32>,
}

impl Queues {
    fn clear(&mut self) {
        for links in self.used.drain(..) {
            self.heaps[links as usize].clear();
        }
    }

    /// The highest degree comes first for an `order` of 1, and the lowest for −1.
    fn push(&mut self, candidate: Candidate, order: i64) {
        let links = candidate.links as usize;
        if self.heaps.len() <= links {
            self.heaps.resize_with(links + 1, BinaryHeap::new);
        }
        if self.heaps[links].is_empty() {
            self.used.push(candidate.links);
        }
        self.heaps[links].push((order * candidate.degree, candidate.node));
    }

    fn for_each_top(
        &mut self,
        is_current: impl Fn(NodeId, u32) -> bool,
        mut visit: impl FnMut(Candidate),
    ) {
        self.used.retain(|&links| {
            let heap = &mut self.heaps[links as usize];
            while let Some(&(key, node)) = heap.peek() {
                if is_current(node, links) {
                    visit(Candidate {
                        node,
                        links,
                        degree: key.abs(),
                    });
                    return true;
                }
                heap.pop();
            }
            false
        });
    }
}
