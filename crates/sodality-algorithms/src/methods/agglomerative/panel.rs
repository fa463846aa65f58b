//! The adjacency matrix times eight vectors at once, for the price of little more than one.

use std::array;

use sodality_graph::{Graph, NodeId};

use crate::support::loopless::weighted_others;

pub(super) const LANES: usize = 8;

/// Lighter edges are raised to this share of the heaviest, so that nothing overflows.
const LIGHTEST: f64 = 1e-50;

/// One node's entry in each of the vectors: a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub(super) fn times(self, factor: f64) -> Self {
        Self(array::from_fn(|lane| self.0[lane] * factor))
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        Self(array::from_fn(|lane| self.0[lane] + other.0[lane]))
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self(array::from_fn(|lane| {
            if self.0[lane] > other.0[lane] {
                self.0[lane]
            } else {
                other.0[lane]
            }
        }))
    }
}

/// A graph without its loops, and with weights as shares of the heaviest.
pub(super) struct Adjacency {
    offsets: Vec<usize>,
    targets: Vec<NodeId>,
    /// Empty when all weights are equal.
    weights: Vec<f64>,
}

impl Adjacency {
    pub(super) fn new(graph: &Graph) -> Self {
        let links = graph.edges().filter(|(from, to, _)| from != to);
        let heaviest = links.fold(0.0, |most, (_, _, weight)| weight.max(most));
        let (mut offsets, mut targets, mut weights) = (vec![0], Vec::new(), Vec::new());
        for from in graph.nodes() {
            for (to, weight) in weighted_others(graph, from) {
                targets.push(to);
                weights.push((weight / heaviest).max(LIGHTEST));
            }
            offsets.push(targets.len());
        }
        if weights.iter().all(|&weight| weight == 1.0) {
            weights = Vec::new();
        }
        Self {
            offsets,
            targets,
            weights,
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Twice the number of edges.
    pub(super) fn arc_count(&self) -> usize {
        self.targets.len()
    }

    #[inline(always)]
    pub(super) fn neighbors(&self, node: usize) -> &[NodeId] {
        &self.targets[self.offsets[node]..self.offsets[node + 1]]
    }

    pub(super) fn degree(&self, node: usize) -> f64 {
        let row = self.offsets[node]..self.offsets[node + 1];
        if self.weights.is_empty() {
            row.len() as f64
        } else {
            self.weights[row].iter().sum()
        }
    }

    /// Row `node` of the matrix times `values`. No step is fused, so every processor gives the
    /// same bits.
    #[inline(always)]
    pub(super) fn gather(&self, node: usize, values: &[Lanes]) -> Lanes {
        let row = self.offsets[node]..self.offsets[node + 1];
        let mut sum = Lanes::default();
        if self.weights.is_empty() {
            for &to in &self.targets[row] {
                sum = sum.plus(values[to as usize]);
            }
        } else {
            for (&to, &weight) in self.targets[row.clone()].iter().zip(&self.weights[row]) {
                sum = sum.plus(values[to as usize].times(weight));
            }
        }
        sum
    }
}
