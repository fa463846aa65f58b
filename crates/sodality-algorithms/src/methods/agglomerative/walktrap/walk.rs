//! Walks from eight sets of nodes at a time.

use fixedbitset::FixedBitSet;
use sodality_graph::{Graph, NodeId};

use super::distribution::{Distribution, Entry};

use crate::methods::agglomerative::panel::{Adjacency, LANES, Lanes};
use crate::methods::agglomerative::simd::vectorized;

/// A sweep of all nodes in order is cheaper than visiting a list with over this share of the arcs.
const SWEEP_SHARE: f64 = 0.5;

/// The transition matrix, with a loop at every node.
pub(super) struct Walk {
    pub(super) adjacency: Adjacency,
    root_degrees: Vec<f64>,
    /// For each node, the weight of its loop and the reciprocal of its degree.
    nodes: Vec<(f64, f64)>,
    steps: usize,
}

impl Walk {
    pub(super) fn new(graph: &Graph, steps: usize) -> Self {
        let adjacency = Adjacency::new(graph);
        let with_loop = |node| match (adjacency.neighbors(node).len(), adjacency.degree(node)) {
            (0, _) => (1.0, 1.0),
            (count, degree) => (degree / count as f64, degree + degree / count as f64),
        };
        let nodes = (0..adjacency.node_count()).map(with_loop);
        Self {
            root_degrees: nodes.clone().map(|(_, degree)| degree.sqrt()).collect(),
            nodes: nodes
                .map(|(weight, degree)| (weight, 1.0 / degree))
                .collect(),
            adjacency,
            steps,
        }
    }

    /// One step, computed at `rows` only, or everywhere.
    fn step(&self, rows: Option<&[NodeId]>, from: &[Lanes], to: &mut [Lanes]) {
        vectorized(
            #[inline(always)]
            || match rows {
                Some(rows) => {
                    for &node in rows {
                        to[node as usize] = self.mean_around(node as usize, from);
                    }
                }
                None => {
                    for (node, value) in to.iter_mut().enumerate() {
                        *value = self.mean_around(node, from);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn mean_around(&self, node: usize, values: &[Lanes]) -> Lanes {
        let (loop_weight, inverse_degree) = self.nodes[node];
        (self.adjacency.gather(node, values))
            .plus(values[node].times(loop_weight))
            .times(inverse_degree)
    }
}

/// One thread's space for walking.
pub(super) struct Walker<'a> {
    walk: &'a Walk,
    values: Vec<Lanes>,
    spare: Vec<Lanes>,
    around_sources: Balls,
    around_targets: Balls,
    /// For reading out each lane.
    entries: [Vec<Entry>; LANES],
}

impl<'a> Walker<'a> {
    pub(super) fn new(walk: &'a Walk) -> Self {
        let node_count = walk.nodes.len();
        Self {
            walk,
            values: vec![Lanes::default(); node_count],
            spare: vec![Lanes::default(); node_count],
            around_sources: Balls::new(node_count),
            around_targets: Balls::new(node_count),
            entries: std::array::from_fn(|_| vec![(0, 0.0); node_count]),
        }
    }

    /// Walks from each of `sources`, in a lane of its own.
    pub(super) fn walk_out<'s>(&mut self, sources: impl Iterator<Item = &'s [NodeId]> + Clone) {
        self.clear();
        let starts = sources.clone().flatten().copied();
        self.around_sources
            .grow(&self.walk.adjacency, starts, self.walk.steps);
        for (lane, members) in sources.enumerate() {
            for &node in members {
                self.values[node as usize].0[lane] = self.walk.nodes[node as usize].1;
            }
        }
        for radius in 1..=self.walk.steps {
            let rows = self.around_sources.within(radius);
            self.walk.step(rows, &self.values, &mut self.spare);
            std::mem::swap(&mut self.values, &mut self.spare);
        }
    }

    /// The distributions in the first `count` lanes, after [`Walker::walk_out`].
    pub(super) fn distributions(&mut self, count: usize) -> Vec<Distribution> {
        if count == 0 {
            return Vec::new();
        }
        let mut lengths = [0; LANES];
        let mut entries = self.entries.each_mut().map(Vec::as_mut_slice);
        let mut read = |node: NodeId| {
            let row = self.values[node as usize].times(self.walk.root_degrees[node as usize]);
            for ((entries, length), value) in entries.iter_mut().zip(&mut lengths).zip(row.0) {
                entries[*length] = (node, value as f32);
                *length += usize::from(value > 0.0);
            }
        };
        match self.around_sources.within(self.walk.steps) {
            Some(nodes) => nodes.iter().copied().for_each(&mut read),
            None => (0..self.values.len() as NodeId).for_each(&mut read),
        }
        (entries.iter().zip(lengths).take(count))
            .map(|(entries, length)| Distribution::new(Vec::new(), &entries[..length]))
            .collect()
    }

    /// Walks as far again, but only where that matters to `targets`.
    pub(super) fn walk_on(&mut self, targets: impl Iterator<Item = NodeId>) {
        self.around_targets
            .grow(&self.walk.adjacency, targets, self.walk.steps - 1);
        for radius in (0..self.walk.steps).rev() {
            let rows = self.around_targets.within(radius);
            self.walk.step(rows, &self.values, &mut self.spare);
            std::mem::swap(&mut self.values, &mut self.spare);
        }
    }

    /// The inner product of the distributions of the source in `lane` and of a target, after
    /// [`Walker::walk_on`].
    pub(super) fn product(&self, lane: usize, target: NodeId) -> f64 {
        self.values[target as usize].0[lane]
    }

    fn clear(&mut self) {
        for values in [&mut self.values, &mut self.spare] {
            if self.around_sources.is_everything || self.around_targets.is_everything {
                values.fill(Lanes::default());
            } else {
                for &node in (self.around_sources.found.iter()).chain(&self.around_targets.found) {
                    values[node as usize] = Lanes::default();
                }
            }
        }
    }
}

/// The nodes within each distance of a set, for as long as a list of them pays.
struct Balls {
    /// By radius. Each is ascending, so that rows of one length follow each other.
    lists: Vec<Vec<NodeId>>,
    /// Whether the largest radius asked for was too wide to list.
    is_everything: bool,
    /// Nearest first.
    found: Vec<NodeId>,
    is_found: FixedBitSet,
}

impl Balls {
    fn new(node_count: usize) -> Self {
        Self {
            lists: Vec::new(),
            is_everything: false,
            found: Vec::new(),
            is_found: FixedBitSet::with_capacity(node_count),
        }
    }

    fn grow(&mut self, adjacency: &Adjacency, centre: impl Iterator<Item = NodeId>, radius: usize) {
        self.clear();
        let max_arcs = (SWEEP_SHARE * adjacency.arc_count() as f64) as usize;
        let mut arcs = self.add(adjacency, centre);
        let mut expanded = 0;
        while arcs <= max_arcs {
            let end = self.found.len();
            self.lists.push(self.ascending());
            if self.lists.len() > radius {
                break;
            }
            while expanded < end && arcs <= max_arcs {
                let neighbors = adjacency.neighbors(self.found[expanded] as usize);
                arcs += self.add(adjacency, neighbors.iter().copied());
                expanded += 1;
            }
        }
        self.is_everything = self.lists.len() <= radius;
    }

    fn clear(&mut self) {
        if self.is_sparse() {
            (self.found.iter()).for_each(|&node| self.is_found.remove(node as usize));
        } else {
            self.is_found.clear();
        }
        self.lists.clear();
        self.found.clear();
    }

    /// Whether the list is cheaper to read than the bits, which follow the size of the whole graph.
    fn is_sparse(&self) -> bool {
        8 * self.found.len() < self.is_found.as_slice().len()
    }

    fn ascending(&self) -> Vec<NodeId> {
        let mut nodes = self.found.clone();
        if self.is_sparse() {
            nodes.sort_unstable();
        } else {
            nodes.clear();
            nodes.extend(self.is_found.ones().map(|node| node as NodeId));
        }
        nodes
    }

    /// Lists those of `nodes` that are new, and counts their arcs.
    #[inline]
    fn add(&mut self, adjacency: &Adjacency, nodes: impl Iterator<Item = NodeId>) -> usize {
        let mut arcs = 0;
        for node in nodes.filter(|&node| !self.is_found.put(node as usize)) {
            self.found.push(node);
            arcs += adjacency.neighbors(node as usize).len();
        }
        arcs
    }

    /// `None` stands for all nodes.
    fn within(&self, radius: usize) -> Option<&[NodeId]> {
        self.lists.get(radius).map(Vec::as_slice)
    }
}
