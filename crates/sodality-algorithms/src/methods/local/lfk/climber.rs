//! One run of LFK. A move updates the moved node's neighbours, and nothing else.

use sodality_graph::{Graph, NodeId};

use super::degrees::{Degrees, degree_without_loop};
use super::frontier::{Entry, Frontier};
use crate::methods::local::node_table::NodeTable;
use crate::methods::local::search::{Climber, Fringe, Move, Role, prefetch_candidate};
use crate::support::heap::Heap;
use crate::support::loopless::neighbor_count;

/// A move must raise the fitness by this factor, so that rounding never looks like a gain.
const MIN_GAIN: f64 = 1.0 + 1e-12;

#[derive(Clone, Copy, Default)]
struct NodeState {
    /// The weight of the node's edges into the set.
    inside: f64,
    /// 0 until it is looked up.
    degree: f64,
    neighbors_inside: u32,
    /// Queue entries of other versions are out of date. One that passes for current after the
    /// counter has wrapped is a harmless duplicate.
    version: u16,
    role: Role,
}

impl NodeState {
    #[inline]
    fn leaver(&self, node: NodeId) -> Entry {
        Entry::new(self.inside / self.degree, node, self.version)
    }

    #[inline]
    fn is_current(&self, entry: Entry, role: Role) -> bool {
        self.version == entry.version() && self.role == role
    }

    /// Outdates the node's entries and makes a new one, unless its share inside is `hopeless`.
    #[inline(always)]
    fn requeue(
        &mut self,
        node: NodeId,
        hopeless: f64,
        frontier: &mut Frontier,
        leavers: &mut Heap<Entry>,
    ) {
        self.version = self.version.wrapping_add(1);
        if self.role == Role::Member {
            leavers.push(self.leaver(node));
        } else if self.role == Role::Outside && self.inside > hopeless * self.degree {
            frontier.push(self.inside, Entry::new(self.degree, node, self.version));
        }
    }
}

/// The two sums that make a set's fitness.
#[derive(Clone, Copy)]
struct Fitness {
    alpha: f64,
    /// A set has this share of its degree inside by chance, for each unit of its volume; 0 where
    /// every edge counts.
    chance: f64,
    internal_degree: f64,
    volume: f64,
}

impl Fitness {
    /// The fitness after a change, times volume^(α − 1) so that no power can overflow.
    #[inline]
    fn after(&self, inside: f64, degree: f64) -> f64 {
        let volume = self.volume + degree;
        let share = (self.internal_degree + 2.0 * inside) / volume - self.chance * volume;
        if self.alpha == 1.0 {
            share
        } else {
            share * libm::pow(self.volume / volume, self.alpha - 1.0)
        }
    }

    #[inline]
    fn now(&self) -> f64 {
        self.internal_degree / self.volume - self.chance * self.volume
    }

    /// What a move must beat. The frontier's bounds hold only for a positive fitness.
    #[inline]
    fn floor(&self) -> f64 {
        self.now().max(0.0) * MIN_GAIN
    }

    /// An outside node with at most this share of its degree inside can be forgotten until its
    /// share changes. That is known for an α of 1, where the fitness is a share and only rises.
    #[inline]
    fn hopeless_share(&self) -> f64 {
        if self.alpha == 1.0 && self.volume > 0.0 {
            self.now().max(0.0) / 2.0
        } else {
            0.0
        }
    }

    /// Only a member with less than this share of its degree inside can be worth removing.
    #[inline]
    fn leaving_share(&self) -> f64 {
        self.alpha.max(1.0) * self.now() / 2.0 + self.chance * self.volume
    }
}

pub(super) struct LfkClimber<'a> {
    graph: &'a Graph,
    degrees: &'a Degrees,
    fitness: Fitness,
    states: NodeTable<NodeState>,
    frontier: Frontier,
    /// The members that may leave, each under a lower bound on its share inside.
    leavers: Heap<Entry>,
    examined: Vec<Entry>,
    row_degrees: Vec<f64>,
    size: usize,
    work: usize,
}

impl<'a> LfkClimber<'a> {
    pub(super) fn new(graph: &'a Graph, alpha: f64, discount: f64, degrees: &'a Degrees) -> Self {
        let chance = discount / graph.total_weight() / 2.0;
        Self {
            graph,
            degrees,
            fitness: Fitness {
                alpha,
                chance,
                internal_degree: 0.0,
                volume: 0.0,
            },
            states: NodeTable::new(),
            frontier: Frontier::new(),
            leavers: Heap::default(),
            examined: Vec::new(),
            row_degrees: Vec::new(),
            size: 0,
            work: 0,
        }
    }

    /// Gives `node` a new role, in or out of the set. Returns its state before.
    #[inline]
    fn set_role(&mut self, node: NodeId, role: Role) -> NodeState {
        let mut before = NodeState::default();
        self.states.update(&[node], |_, _, state| {
            if state.degree == 0.0 {
                state.degree = degree_without_loop(self.graph, node);
            }
            before = *state;
            state.role = role;
            state.requeue(node, 0.0, &mut self.frontier, &mut self.leavers);
        });
        before
    }

    /// Moves `node` into the set or out of it, and tells its neighbours.
    fn shift<const JOINS: bool>(&mut self, node: NodeId, role: Role) {
        let (sign, count) = if JOINS { (1.0, 1) } else { (-1.0, -1) };
        let NodeState { inside, degree, .. } = self.set_role(node, role);
        self.fitness.internal_degree += sign * 2.0 * inside;
        self.fitness.volume += sign * degree;
        self.size = self.size.wrapping_add_signed(count as isize);

        // No neighbour is given up while the seeds are placed: adding one may lower the fitness,
        // and with it the share that a node needs to join.
        let hopeless = match role {
            Role::Pinned => 0.0,
            _ => self.fitness.hopeless_share(),
        };
        let graph = self.graph;
        let (offsets, _, weights) = graph.as_csr();
        let weights = weights.map_or(&[][..], |weights| &weights[offsets[node as usize]..]);
        let neighbors = graph.neighbors(node);
        self.work += 1 + neighbors.len();
        let known = |node| self.states.get(node).degree;
        (self.degrees).fetch(graph, neighbors, known, &mut self.row_degrees);
        (self.states).update(neighbors, |index, neighbor, state| {
            if neighbor == node {
                return;
            }
            state.degree = self.row_degrees[index];
            state.inside += sign * weights.get(index).copied().unwrap_or(1.0);
            state.neighbors_inside = state.neighbors_inside.wrapping_add_signed(count);
            if !JOINS && (state.neighbors_inside == 0 || state.inside < 0.0) {
                state.inside = 0.0;
            }
            if state.role == Role::Outside {
                prefetch_candidate(graph, neighbor, state.neighbors_inside);
            }
            // A member's lower bound holds for as long as its share only rises.
            if !JOINS || state.role == Role::Outside {
                state.requeue(neighbor, hopeless, &mut self.frontier, &mut self.leavers);
            }
        });
    }

    #[inline]
    fn best_removal(&mut self) -> Option<NodeId> {
        let threshold = self.fitness.leaving_share();
        let (mut best, mut best_fitness) = (None, self.fitness.floor());
        while let Some(entry) = self.leavers.get(0).filter(|entry| entry.key() < threshold) {
            self.leavers.remove(0);
            self.work += 1;
            let state = self.states.get(entry.node());
            if state.is_current(entry, Role::Member) {
                let fitness = self.fitness.after(-state.inside, -state.degree);
                if fitness > best_fitness {
                    (best, best_fitness) = (Some(entry.node()), fitness);
                }
                self.examined.push(state.leaver(entry.node()));
            }
        }
        for entry in self.examined.drain(..) {
            self.leavers.push(entry);
        }
        best
    }

    #[inline]
    fn best_addition(&mut self) -> Option<NodeId> {
        let inside_of = |entry: Entry| {
            let state = self.states.get(entry.node());
            state
                .is_current(entry, Role::Outside)
                .then_some(state.inside)
        };
        let fitness = self.fitness;
        let score = |inside, degree| fitness.after(inside, degree);
        (self.frontier).best(fitness.floor(), score, inside_of, &mut self.work)
    }
}

impl Climber for LfkClimber<'_> {
    const MIN_SIZE: usize = 2;

    fn can_start(&self, seed: NodeId) -> bool {
        neighbor_count(self.graph, seed) > 0
    }

    fn start(&mut self, seeds: &[NodeId], pinned: bool) {
        let mut edges = (seeds.iter()).flat_map(|&seed| self.graph.weighted_neighbors(seed));
        (self.frontier).reset(edges.next().map_or(1.0, |(_, weight)| weight));
        self.states.clear();
        self.leavers.clear();
        (self.fitness.internal_degree, self.fitness.volume) = (0.0, 0.0);
        (self.size, self.work) = (0, 0);
        for &seed in seeds {
            if self.states.get(seed).role == Role::Outside {
                self.shift::<true>(seed, Role::inside(pinned));
            }
        }
    }

    #[inline]
    fn step(&mut self) -> Option<Move> {
        if self.size > 2
            && let Some(node) = self.best_removal()
        {
            self.shift::<false>(node, Role::Outside);
            return Some(Move::Removed(node));
        }
        let node = self.best_addition()?;
        self.shift::<true>(node, Role::Member);
        Some(Move::Added(node))
    }

    fn size(&self) -> usize {
        self.size
    }

    fn work(&self) -> usize {
        self.work
    }

    fn members(&self) -> Vec<NodeId> {
        (self.states).nodes_where(|_, state| state.role != Role::Outside)
    }

    fn fringe(&self, rule: Fringe) -> Vec<NodeId> {
        self.states.nodes_where(|_, state| {
            let share = || state.inside / state.degree;
            state.role == Role::Outside && rule.holds(state.neighbors_inside, share)
        })
    }
}
