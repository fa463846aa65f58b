use sodality_graph::{Graph, NodeId};

use super::frontier::Frontier;
use super::heap::{Entry, Heap};
use crate::overlapping::cores::neighbor_count;
use crate::overlapping::search::{Climber, Fringe, Move, NodeTable};

/// A move must raise the fitness by this factor, so that rounding never looks like a gain.
const LEAST_GAIN: f64 = 1.0 + 1e-12;

#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    #[default]
    Outside,
    Member,
    Pinned,
}

#[derive(Clone, Copy, Default)]
struct Standing {
    /// The weight of the node's edges into the set.
    inside: f64,
    /// 0 until it is looked up.
    degree: f64,
    neighbors_inside: u32,
    /// Queue entries of other versions are out of date.
    version: u32,
    role: Role,
}

impl Standing {
    #[inline]
    fn leaver(&self, node: NodeId) -> Entry {
        Entry::new(self.inside / self.degree, node, self.version)
    }
}

/// The two sums that make a set's fitness.
#[derive(Clone, Copy)]
struct Fitness {
    alpha: f64,
    internal_degree: f64,
    volume: f64,
}

impl Fitness {
    /// The fitness after a change, times volume^(α − 1) so that no power can overflow.
    #[inline]
    fn after(&self, inside: f64, degree: f64) -> f64 {
        let volume = self.volume + degree;
        let share = (self.internal_degree + 2.0 * inside) / volume;
        if self.alpha == 1.0 {
            share
        } else {
            share * libm::pow(self.volume / volume, self.alpha - 1.0)
        }
    }

    #[inline]
    fn now(&self) -> f64 {
        self.internal_degree / self.volume
    }

    /// Only a member with less than this share of its degree inside can be worth removing.
    #[inline]
    fn leaving_share(&self) -> f64 {
        self.alpha.max(1.0) * self.now() / 2.0
    }
}

pub(super) struct LfkClimber<'a> {
    graph: &'a Graph,
    /// Empty if degrees are to be read from the graph.
    degrees: &'a [f64],
    fitness: Fitness,
    standings: NodeTable<Standing>,
    frontier: Frontier,
    /// The members that may leave, each under a lower bound on its share inside.
    leavers: Heap,
    examined: Vec<Entry>,
    size: usize,
    work: usize,
}

pub(super) fn degree_without_loop(graph: &Graph, node: NodeId) -> f64 {
    if graph.is_weighted() {
        (graph.weighted_neighbors(node))
            .filter(|&(neighbor, _)| neighbor != node)
            .fold(0.0, |sum, (_, weight)| sum + weight)
    } else {
        neighbor_count(graph, node) as f64
    }
}

impl<'a> LfkClimber<'a> {
    pub(super) fn new(graph: &'a Graph, alpha: f64, degrees: &'a [f64]) -> Self {
        Self {
            graph,
            degrees,
            fitness: Fitness {
                alpha,
                internal_degree: 0.0,
                volume: 0.0,
            },
            standings: NodeTable::new(),
            frontier: Frontier::new(),
            leavers: Heap::default(),
            examined: Vec::new(),
            size: 0,
            work: 0,
        }
    }

    /// Gives `node` a new role, in or out of the set, and tells its neighbours.
    #[inline]
    fn shift(&mut self, node: NodeId, role: Role) {
        let (graph, degrees) = (self.graph, self.degrees);
        let joins = role != Role::Outside;
        let (sign, count) = if joins { (1.0, 1) } else { (-1.0, -1) };
        let mut requeue = |node: NodeId, standing: &mut Standing| {
            if let Some(&degree) = degrees.get(node as usize) {
                standing.degree = degree;
            } else if !graph.is_weighted() || standing.degree == 0.0 {
                standing.degree = degree_without_loop(graph, node);
            }
            standing.version = standing.version.wrapping_add(1);
            if standing.role == Role::Member {
                self.leavers.push(standing.leaver(node));
            } else if standing.role == Role::Outside && standing.inside > 0.0 {
                let entry = Entry::new(standing.degree, node, standing.version);
                self.frontier.push(standing.inside, entry);
            }
        };

        self.standings.update(&[node], |_, _, standing| {
            standing.role = role;
            requeue(node, standing);
            self.fitness.internal_degree += sign * 2.0 * standing.inside;
            self.fitness.volume += sign * standing.degree;
        });
        let (offsets, _, weights) = graph.as_csr();
        let weights = weights.map_or(&[][..], |weights| &weights[offsets[node as usize]..]);
        let neighbors = graph.neighbors(node);
        (self.standings).update(neighbors, |index, neighbor, standing| {
            if neighbor == node {
                return;
            }
            standing.inside += sign * weights.get(index).copied().unwrap_or(1.0);
            standing.neighbors_inside = standing.neighbors_inside.wrapping_add_signed(count);
            if !joins && (standing.neighbors_inside == 0 || standing.inside < 0.0) {
                standing.inside = 0.0;
            }
            // A member's lower bound holds for as long as its share only rises.
            if !joins || standing.role == Role::Outside {
                requeue(neighbor, standing);
            }
        });
        self.size = self.size.wrapping_add_signed(count as isize);
        self.work += 1 + neighbors.len();
    }

    #[inline]
    fn best_removal(&mut self) -> Option<NodeId> {
        let threshold = self.fitness.leaving_share();
        let (mut best, mut best_fitness) = (None, self.fitness.now() * LEAST_GAIN);
        while let Some(entry) = self.leavers.get(0).filter(|entry| entry.key() < threshold) {
            self.leavers.pop();
            self.work += 1;
            let standing = self.standings.get(entry.node());
            if standing.version == entry.version() {
                let fitness = self.fitness.after(-standing.inside, -standing.degree);
                if fitness > best_fitness {
                    (best, best_fitness) = (Some(entry.node()), fitness);
                }
                self.examined.push(standing.leaver(entry.node()));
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
            let standing = self.standings.get(entry.node());
            (standing.version == entry.version()).then_some(standing.inside)
        };
        let fitness = self.fitness;
        let score = |inside, degree| fitness.after(inside, degree);
        (self.frontier).best(fitness.now() * LEAST_GAIN, score, inside_of, &mut self.work)
    }
}

impl Climber for LfkClimber<'_> {
    const LEAST_SIZE: usize = 2;

    fn can_start(&self, seed: NodeId) -> bool {
        neighbor_count(self.graph, seed) > 0
    }

    fn start(&mut self, seeds: &[NodeId], pinned: bool) {
        let mut edges = (seeds.iter()).flat_map(|&seed| self.graph.weighted_neighbors(seed));
        (self.frontier).reset(edges.next().map_or(1.0, |(_, weight)| weight));
        self.standings.clear();
        self.leavers.clear();
        (self.fitness.internal_degree, self.fitness.volume) = (0.0, 0.0);
        (self.size, self.work) = (0, 0);
        for &seed in seeds {
            if self.standings.get(seed).role == Role::Outside {
                self.shift(seed, if pinned { Role::Pinned } else { Role::Member });
            }
        }
    }

    #[inline]
    fn step(&mut self) -> Option<Move> {
        if self.size > 2
            && let Some(node) = self.best_removal()
        {
            self.shift(node, Role::Outside);
            return Some(Move::Removed(node));
        }
        let node = self.best_addition()?;
        self.shift(node, Role::Member);
        Some(Move::Added(node))
    }

    fn size(&self) -> usize {
        self.size
    }

    fn work(&self) -> usize {
        self.work
    }

    fn members(&self) -> Vec<NodeId> {
        (self.standings).nodes_where(|_, standing| standing.role != Role::Outside)
    }

    fn fringe(&self, rule: Fringe) -> Vec<NodeId> {
        self.standings.nodes_where(|_, standing| {
            let share = || standing.inside / standing.degree;
            standing.role == Role::Outside && rule.holds(standing.neighbors_inside, share)
        })
    }
}
