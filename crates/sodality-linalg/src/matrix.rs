//! The numbers of a grounded Laplacian, and what can be read off its shape.

use std::ops::Range;
use std::sync::Arc;

use sodality_graph::{Graph, NodeId};

use crate::breadth_first::Levels;

pub(crate) const NO_ROW: u32 = u32::MAX;
/// The weighted norm squares a resistance, which beyond this comes near to overflowing.
const MAX_RESISTANCE: f64 = 1e140;

#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    pub(crate) offsets: Arc<Vec<usize>>,
    pub(crate) targets: Arc<Vec<u32>>,
    /// This and all other weights here are the graph's times `scale`.
    pub(crate) weights: Option<Vec<f64>>,
    /// Each row's weight to grounded nodes, kept apart because the diagonal can round it away.
    pub(crate) ground: Vec<f64>,
    pub(crate) diagonal: Vec<f64>,
    /// A power of two that brings the largest weight near 1.
    pub(crate) scale: f64,
    /// For weighted graphs, one over the lightest edge on each row's best path to the ground. A
    /// residual there moves the solution by about that factor.
    pub(crate) resistances: Option<Vec<f64>>,
    /// The most edges between any row and the ground.
    pub(crate) depth: usize,
    /// How much more tightly some row is tied to its neighbours than to the ground. It is infinite
    /// if a row's ties are too light to square beside the heaviest weight.
    pub(crate) stiffness: f64,
}

impl Matrix {
    /// Row `i` is node `nodes[i]`, and nodes with `NO_ROW` are the ground. Each of `leaks` is one
    /// more edge from a row's node to the ground.
    pub(crate) fn new(
        graph: &Graph,
        nodes: &[NodeId],
        row_of: &[u32],
        leaks: &[(NodeId, f64)],
        depth: usize,
    ) -> Self {
        let (_, all_targets, all_weights) = graph.as_csr();
        let heaviest = |&node: &NodeId| {
            let edges = graph.weighted_neighbors(node).filter(|edge| edge.0 != node);
            edges.fold(0.0, |heaviest, edge| edge.1.max(heaviest))
        };
        let scale = all_weights.map_or(1.0, |_| {
            power_of_two_scale(nodes.iter().map(heaviest).fold(0.0, f64::max))
        });
        let (mut offsets, mut ground, mut diagonal) = (vec![0], Vec::new(), Vec::new());
        // One spare place, as every entry is written before it is known whether it stays.
        let mut targets = vec![0; all_targets.len() + 1];
        let mut weights = vec![0.0; all_weights.map_or(0, |_| targets.len())];
        let mut count = 0;
        for &node in nodes {
            let (mut outside, mut inside) = (0.0, 0.0);
            if all_weights.is_some() {
                for (neighbor, weight) in
                    graph.weighted_neighbors(node).filter(|edge| edge.0 != node)
                {
                    let (row, weight) = (row_of[neighbor as usize], weight * scale);
                    (targets[count], weights[count]) = (row, weight);
                    count += usize::from(row != NO_ROW);
                    *(if row == NO_ROW {
                        &mut outside
                    } else {
                        &mut inside
                    }) += weight;
                }
            } else {
                let (start, mut grounded) = (count, 0);
                for &neighbor in graph.neighbors(node) {
                    let row = row_of[neighbor as usize];
                    targets[count] = row;
                    count += usize::from((row != NO_ROW) & (neighbor != node));
                    grounded += usize::from(row == NO_ROW);
                }
                (outside, inside) = (grounded as f64, (count - start) as f64);
            }
            offsets.push(count);
            ground.push(outside);
            diagonal.push(outside + inside);
        }
        for &(node, weight) in leaks {
            ground[row_of[node as usize] as usize] += weight * scale;
            diagonal[row_of[node as usize] as usize] += weight * scale;
        }
        targets.truncate(count);
        weights.truncate(count);
        let weights = all_weights.map(|_| weights);
        let mut matrix = Self {
            offsets: offsets.into(),
            targets: targets.into(),
            weights,
            ground,
            diagonal,
            scale,
            resistances: None,
            depth,
            stiffness: 1.0,
        };
        matrix.resistances = all_weights.map(|_| matrix.path_resistances());
        matrix.stiffness = matrix.measure_stiffness();
        matrix
    }

    /// Widest paths from the ground. Weights within a factor of two count as equal, so the queue is
    /// a list of rows for each binary exponent.
    fn path_resistances(&self) -> Vec<f64> {
        let class = |weight: f64| (weight.to_bits() >> 52) as u16;
        let mut widths: Vec<u16> = self.ground.iter().map(|&ground| class(ground)).collect();
        let widest = widths.iter().copied().max().unwrap_or(0);
        let mut queue = vec![Vec::new(); usize::from(widest) + 1];
        for (row, &width) in (0u32..).zip(&widths).filter(|&(_, &width)| width > 0) {
            queue[usize::from(width)].push(row);
        }
        for width in (1..=widest).rev() {
            while let Some(row) = queue[usize::from(width)].pop() {
                if width < widths[row as usize] {
                    continue;
                }
                for (other, weight) in self.entries(row as usize) {
                    let through = width.min(class(weight));
                    if through > widths[other as usize] {
                        widths[other as usize] = through;
                        queue[usize::from(through)].push(other);
                    }
                }
            }
        }
        widths
            .into_iter()
            .map(|width| f64::from_bits(u64::from(width.max(1)) << 52).recip())
            .collect()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.diagonal.len()
    }

    #[inline]
    pub(crate) fn span(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    /// The other rows that `row` is joined to, with the weights.
    pub(crate) fn entries(&self, row: usize) -> impl Iterator<Item = (u32, f64)> {
        self.span(row).map(|at| {
            (
                self.targets[at],
                self.weights.as_ref().map_or(1.0, |weights| weights[at]),
            )
        })
    }

    fn measure_stiffness(&self) -> f64 {
        if self
            .resistances
            .iter()
            .flatten()
            .any(|&resistance| resistance > MAX_RESISTANCE)
        {
            return f64::INFINITY;
        }
        let rows = self
            .resistances
            .iter()
            .flat_map(|resistances| resistances.iter().zip(&self.diagonal));
        let degree = |row| self.span(row).len() as f64 + 1.0;
        rows.enumerate()
            .map(|(row, (resistance, diagonal))| resistance * diagonal / degree(row))
            .fold(1.0, f64::max)
    }

    /// The widest level of a breadth-first search of the rows: a rough size for their separators.
    pub(crate) fn breadth(&self) -> usize {
        let mut seen = vec![false; self.dimension()];
        let neighbors = |row: u32| &self.targets[self.span(row as usize)];
        let mut breadth = 0;
        for row in 0..self.dimension() {
            if !seen[row] {
                seen[row] = true;
                let ends = Levels::search(vec![row as u32], &mut seen, neighbors).ends;
                breadth = ends
                    .windows(2)
                    .map(|level| level[1] - level[0])
                    .fold(breadth, usize::max);
            }
        }
        breadth
    }
}

/// The power of two that brings `largest` to between 1 and 2. Multiplying by it rounds nothing.
pub(crate) fn power_of_two_scale(largest: f64) -> f64 {
    if largest == 0.0 {
        return 1.0;
    }
    let exponent = (largest.to_bits() >> 52).clamp(1, 2045);
    f64::from_bits((2046 - exponent) << 52)
}
