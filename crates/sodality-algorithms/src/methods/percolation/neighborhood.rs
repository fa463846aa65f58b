//! Listing the cliques among the higher neighbours of one root, on rows of bits.

use sodality_graph::{Graph, NodeId};

use super::budget::Budget;
use super::sets;
use crate::DetectError;
use crate::support::bits::{self, BitMatrix};

/// A node's position in the degeneracy order.
pub(super) type Rank = u32;

const ABSENT: u32 = u32::MAX;

/// A subgraph with each edge kept at its end of lower rank.
pub(super) struct Oriented {
    offsets: Vec<usize>,
    targets: Vec<Rank>,
}

impl Oriented {
    /// The subgraph on `nodes`, which are ranked as they come.
    pub(super) fn new(graph: &Graph, nodes: &[NodeId]) -> Self {
        let mut ranks = vec![None; graph.node_count()];
        for (rank, &node) in (0..).zip(nodes) {
            ranks[node as usize] = Some(rank);
        }
        let (mut offsets, mut targets) = (vec![0], Vec::new());
        for (rank, &node) in (0..).zip(nodes) {
            let start = targets.len();
            let neighbors = graph.neighbors(node).iter();
            targets.extend(neighbors.filter_map(|&to| ranks[to as usize].filter(|&to| to > rank)));
            targets[start..].sort_unstable();
            offsets.push(targets.len());
        }
        Self { offsets, targets }
    }

    pub(super) fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The neighbours of higher rank, ascending.
    #[inline]
    pub(super) fn above(&self, node: Rank) -> &[Rank] {
        &self.targets[self.offsets[node as usize]..self.offsets[node as usize + 1]]
    }
}

/// The higher neighbours of one root, indexed from 0, and the edges among them as rows of bits.
pub(super) struct Neighborhood<'a> {
    graph: &'a Oriented,
    pub(super) root: Rank,
    pub(super) nodes: &'a [Rank],
    /// The length of a set of indices.
    pub(super) words: usize,
    edges: BitMatrix,
    indices: Vec<u32>,
}

impl<'a> Neighborhood<'a> {
    pub(super) fn new(graph: &'a Oriented) -> Self {
        Self {
            graph,
            root: 0,
            nodes: &[],
            words: 0,
            edges: BitMatrix::default(),
            indices: vec![ABSENT; graph.node_count()],
        }
    }

    /// Turns to `root`, without yet reading the edges.
    pub(super) fn move_to(&mut self, root: Rank) {
        for &node in self.nodes {
            self.indices[node as usize] = ABSENT;
        }
        (self.root, self.nodes) = (root, self.graph.above(root));
        self.words = self.nodes.len().div_ceil(64);
        for (index, &node) in (0..).zip(self.nodes) {
            self.indices[node as usize] = index;
        }
    }

    pub(super) fn read_edges(&mut self, budget: &mut Budget) -> Result<(), DetectError> {
        self.edges.reset(self.nodes.len());
        for (from, &node) in self.nodes.iter().enumerate() {
            let above = self.graph.above(node);
            budget.spend(self.words + above.len() / 2)?;
            for &neighbor in above {
                let to = self.indices[neighbor as usize];
                if to != ABSENT {
                    self.edges.flip(from, to as usize);
                    self.edges.flip(to as usize, from);
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn row(&self, index: usize) -> &[u64] {
        self.edges.row(index)
    }

    /// The indices of those of `nodes` that are here.
    pub(super) fn set_of(&self, nodes: &[Rank]) -> Vec<u64> {
        let indices = nodes.iter().map(|&node| self.indices[node as usize]);
        let present = indices.filter(|&index| index != ABSENT);
        bits::set_of(self.nodes.len(), present.map(|index| index as usize))
    }
}

/// What a [`Walker`] does after showing a clique.
pub(super) enum Next {
    Extend,
    Skip,
    Stop,
}

/// Walks the cliques of a neighbourhood in lexical order, on a stack of its own.
#[derive(Default)]
pub(super) struct Walker {
    clique: Vec<usize>,
    /// For each prefix of the clique, the common neighbours that are still to be tried.
    candidates: Vec<u64>,
}

impl Walker {
    /// Shows `visit` the cliques `within` a set, from the empty one up, each with its common
    /// neighbours of higher index, as long as these are enough to reach `size` nodes.
    ///
    /// Returns whether `visit` stopped the walk. It must not extend a clique of `size` nodes.
    pub(super) fn walk(
        &mut self,
        around: &Neighborhood,
        within: &[u64],
        size: usize,
        budget: &mut Budget,
        mut visit: impl FnMut(&[usize], &[u64], &mut Budget) -> Result<Next, DetectError>,
    ) -> Result<bool, DetectError> {
        let words = around.words;
        self.clique.clear();
        self.candidates.clear();
        self.candidates.extend_from_slice(within);
        loop {
            budget.spend(1 + words)?;
            let top = &self.candidates[self.clique.len() * words..];
            let next = if self.clique.len() + sets::count(top) < size {
                Next::Skip
            } else {
                visit(&self.clique, top, budget)?
            };
            let goes_on = match next {
                Next::Stop => return Ok(true),
                Next::Skip => self.retreat(words),
                Next::Extend => true,
            };
            if !(goes_on && self.advance(around, size)) {
                return Ok(false);
            }
        }
    }

    fn retreat(&mut self, words: usize) -> bool {
        self.candidates.truncate(self.clique.len() * words);
        self.clique.pop().is_some()
    }

    /// Adds the next candidate of the longest prefix that can still reach `size`.
    fn advance(&mut self, around: &Neighborhood, size: usize) -> bool {
        loop {
            let start = self.clique.len() * around.words;
            let top = &mut self.candidates[start..];
            let first = sets::iter(top).next();
            if let Some(index) = first.filter(|_| self.clique.len() + sets::count(top) >= size) {
                sets::remove(top, index);
                self.clique.push(index);
                for (word, neighbors) in around.row(index).iter().enumerate() {
                    self.candidates
                        .push(self.candidates[start + word] & neighbors);
                }
                return true;
            }
            if !self.retreat(around.words) {
                return false;
            }
        }
    }
}
