//! One component's Laplacian in 32-bit floats, in the order of its rows.

use std::sync::Arc;

use sodality_graph::{Graph, NodeId};

use super::components::Component;
use super::search::prefetch_rows;
use crate::panel::{BLOCK, Operator, Passes, Rows};

/// Limits within which 32-bit floats give a few good digits.
const MAX_WEIGHT_RANGE: f64 = 1e6;
const MAX_DEPTH: usize = 2048;

/// A component without its loops and leaves, with the weights scaled to a mean of 1.
#[derive(Debug)]
pub struct Compact {
    pub(super) operator: Operator<f32>,
    degrees: Vec<f32>,
    mean_weight: f64,
    passes: Passes,
    pub(super) depth: usize,
    pub(super) leak_count: usize,
    pub(super) total_leak: f64,
    pub(super) suits_single: bool,
}

impl Compact {
    /// Costs O(n + m) in the component's own size. It must have at least two rows. Its panels will
    /// have `width` lanes.
    pub fn new(graph: &Graph, component: Component<'_>, width: usize) -> Self {
        let nodes = component.nodes;
        let mut offsets = Vec::with_capacity(nodes.len() + 1);
        let mut entries = 0;
        offsets.push(0);
        offsets.extend(nodes.iter().map(|&node| {
            entries += component.degree(graph, node);
            entries
        }));
        let passes = Passes::new(nodes.len() + entries, width);
        let (lightest, heaviest, total) = match graph.is_weighted() {
            true => weight_summary(graph, component, passes),
            false => (1.0, 1.0, entries as f64),
        };
        let (weighted, mean_weight) = (lightest < heaviest, total / entries as f64);

        let mut targets = vec![0; entries];
        let mut weights = vec![0.0; if weighted { entries } else { 0 }];
        let [mut degrees, mut inverse_diagonal] = [(); 2].map(|()| vec![0.0; nodes.len()]);
        let (mut targets_left, mut weights_left) = (&mut targets[..], &mut weights[..]);
        let by_row = (degrees.chunks_mut(BLOCK)).zip(inverse_diagonal.chunks_mut(BLOCK));
        let blocks = (0..).step_by(BLOCK).zip(by_row).map(|(first, by_row)| {
            let length = ..offsets[first + by_row.0.len()] - offsets[first];
            let targets = targets_left.split_off_mut(length).unwrap_or_default();
            let weights = weights_left.split_off_mut(length).unwrap_or_default();
            (&nodes[first..], by_row, targets, weights)
        });
        passes.tasks(
            blocks,
            |_, (nodes, (degrees, inverses), targets, weights)| {
                let mut at = 0;
                for (place, (degree, inverse)) in degrees.iter_mut().zip(inverses).enumerate() {
                    prefetch_rows(graph, &nodes[place..], weighted);
                    let (node, start) = (nodes[place], at);
                    // Every edge is written, and the next overwrites one that is dropped: a branch on
                    // that could not be predicted.
                    let mut keep = |neighbor: NodeId, weight: f64| {
                        let (row, is_kept) = component.neighbor_row(node, neighbor);
                        if let Some(target) = targets.get_mut(at) {
                            *target = row;
                        }
                        if let Some(scaled) = weights.get_mut(at) {
                            *scaled = ((weight / mean_weight) as f32).max(f32::MIN_POSITIVE);
                        }
                        at += usize::from(is_kept);
                    };
                    if weighted {
                        (graph.weighted_neighbors(node))
                            .for_each(|(other, weight)| keep(other, weight));
                        *degree = weights[start..at].iter().sum();
                    } else {
                        (graph.neighbors(node).iter()).for_each(|&other| keep(other, 1.0));
                        *degree = (at - start) as f32;
                    }
                    *inverse = degree.recip();
                }
            },
        );
        let operator = Operator {
            offsets: Arc::new(offsets),
            targets: Arc::new(targets),
            weights: weighted.then_some(weights),
            own: match weighted {
                true => vec![0.0; nodes.len()],
                false => degrees.clone(),
            },
            inverse_diagonal,
            resistances: Vec::new(),
        };
        Self {
            operator,
            degrees,
            mean_weight,
            passes,
            depth: component.depth,
            leak_count: 0,
            total_leak: 0.0,
            suits_single: heaviest <= MAX_WEIGHT_RANGE * lightest && component.depth <= MAX_DEPTH,
        }
    }

    /// Ties `row` to the ground by an edge of this `weight`. Each row may be tied once.
    pub fn leak(&mut self, row: usize, weight: f32) {
        self.leak_count += 1;
        self.total_leak += f64::from(weight);
        self.operator.own[row] += weight;
        self.operator.inverse_diagonal[row] = (self.degrees[row] + weight).recip();
    }

    /// Scales up each row whose mean weight is below `floor`, to that. The matrix is then no longer
    /// symmetric, and must not be solved.
    pub fn raise_light_rows(&mut self, floor: f32) {
        let Some(weights) = &mut self.operator.weights else {
            return;
        };
        for (ends, degree) in self.operator.offsets.windows(2).zip(&mut self.degrees) {
            let raised = floor * (ends[1] - ends[0]) as f32;
            if *degree < raised {
                (weights[ends[0]..ends[1]].iter_mut())
                    .for_each(|weight| *weight = *weight / *degree * raised);
                *degree = raised;
            }
        }
    }

    /// The edges.
    #[inline(always)]
    pub fn rows(&self) -> Rows<'_, f32> {
        self.operator.rows()
    }

    /// The total weight of each row's edges.
    pub fn degrees(&self) -> &[f32] {
        &self.degrees
    }

    /// What the graph's weights were divided by.
    pub fn mean_weight(&self) -> f64 {
        self.mean_weight
    }

    /// Passes that threads share if this is large enough.
    pub fn passes(&self) -> Passes {
        self.passes
    }
}

/// The least weight between two rows, the greatest, and their sum.
fn weight_summary(graph: &Graph, component: Component<'_>, passes: Passes) -> (f64, f64, f64) {
    let none = (f64::INFINITY, 0.0, 0.0);
    // Plain comparisons, as `f64::min` would spend time on NaN, which no weight is.
    let merge = |all: (f64, f64, f64), next: (f64, f64, f64)| {
        let lightest = if next.0 < all.0 { next.0 } else { all.0 };
        let heaviest = if next.1 > all.1 { next.1 } else { all.1 };
        (lightest, heaviest, all.2 + next.2)
    };
    // In the graph's own order, memory is read straight through.
    let ascending = component.ascending();
    let blocks = passes.tasks(ascending.chunks(BLOCK), |_, nodes| {
        let edges = nodes.iter().flat_map(|&node| {
            (graph.weighted_neighbors(node))
                .filter(move |edge| component.neighbor_row(node, edge.0).1)
        });
        (edges.map(|(_, weight)| (weight, weight, weight))).fold(none, merge)
    });
    blocks.into_iter().fold(none, merge)
}
