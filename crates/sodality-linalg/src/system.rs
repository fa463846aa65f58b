use std::collections::BinaryHeap;
use std::ops::Range;

use sodality_graph::{Graph, GraphError, NodeId};

use crate::SolveError;

const NO_ROW: u32 = u32::MAX;

/// The Laplacian `D − A` of a graph, less the rows and columns of its grounded nodes.
///
/// Row `i` belongs to node `free_nodes()[i]`. Nodes with no path to the ground would make the
/// matrix singular, so they get no row and are listed as [`unreached`](Self::unreached).
/// Self-loops cancel out of a Laplacian. Building costs O(n + m), or O(m log n) with weights.
#[derive(Clone, Debug)]
pub struct GroundedLaplacian {
    free_nodes: Vec<NodeId>,
    unreached: Vec<NodeId>,
    row_of: Vec<u32>,
    pub(crate) offsets: Vec<usize>,
    pub(crate) targets: Vec<u32>,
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
}

impl GroundedLaplacian {
    /// Grounds the given nodes of `graph`. Repeats are harmless.
    ///
    /// # Errors
    ///
    /// [`SolveError::Graph`] names a node that the graph does not have.
    pub fn new(
        graph: &Graph,
        grounded: impl IntoIterator<Item = NodeId>,
    ) -> Result<Self, SolveError> {
        let node_count = graph.node_count();
        let mut is_grounded = vec![false; node_count];
        for node in grounded {
            *is_grounded
                .get_mut(node as usize)
                .ok_or(GraphError::UnknownNode { node, node_count })? = true;
        }
        let mut reached = is_grounded.clone();
        let sources = graph
            .nodes()
            .filter(|&node| is_grounded[node as usize])
            .collect();
        let depth = level_sizes(sources, &mut reached, |node| graph.neighbors(node))
            .len()
            .saturating_sub(1);
        let free_nodes: Vec<NodeId> = graph
            .nodes()
            .filter(|&node| reached[node as usize] && !is_grounded[node as usize])
            .collect();
        let mut row_of = vec![NO_ROW; node_count];
        for (row, &node) in (0..).zip(&free_nodes) {
            row_of[node as usize] = row;
        }
        let largest_weight = graph
            .as_csr()
            .2
            .map_or(1.0, |weights| weights.iter().copied().fold(0.0, f64::max));
        let mut system = Self {
            unreached: graph
                .nodes()
                .filter(|&node| !reached[node as usize])
                .collect(),
            offsets: vec![0],
            targets: Vec::with_capacity(graph.as_csr().1.len()),
            weights: graph.is_weighted().then(Vec::new),
            ground: Vec::with_capacity(free_nodes.len()),
            diagonal: Vec::with_capacity(free_nodes.len()),
            scale: unit_scale(largest_weight),
            resistances: None,
            free_nodes,
            row_of,
            depth,
        };
        for row in 0..system.dimension() {
            system.push_row(graph, system.free_nodes[row]);
        }
        system.resistances = graph.is_weighted().then(|| system.path_resistances());
        Ok(system)
    }

    fn push_row(&mut self, graph: &Graph, node: NodeId) {
        let (mut ground, mut inside) = (0.0, 0.0);
        graph
            .weighted_neighbors(node)
            .for_each(|(neighbor, weight)| {
                let (row, weight) = (self.row_of[neighbor as usize], weight * self.scale);
                if row == NO_ROW {
                    ground += weight;
                } else if neighbor != node {
                    inside += weight;
                    self.targets.push(row);
                    if let Some(weights) = &mut self.weights {
                        weights.push(weight);
                    }
                }
            });
        self.offsets.push(self.targets.len());
        self.ground.push(ground);
        self.diagonal.push(ground + inside);
    }

    /// Widest paths from the ground. Weights within a factor of two count as equal.
    fn path_resistances(&self) -> Vec<f64> {
        let class = |weight: f64| (weight.to_bits() >> 52) as u16;
        let mut widths: Vec<u16> = self.ground.iter().map(|&ground| class(ground)).collect();
        let mut queue: BinaryHeap<(u16, u32)> = widths
            .iter()
            .copied()
            .zip(0..)
            .filter(|&(width, _)| width > 0)
            .collect();
        while let Some((width, row)) = queue.pop() {
            if width < widths[row as usize] {
                continue;
            }
            for (other, weight) in self.entries(row as usize) {
                let through = width.min(class(weight));
                if through > widths[other as usize] {
                    widths[other as usize] = through;
                    queue.push((through, other));
                }
            }
        }
        widths
            .into_iter()
            .map(|width| f64::from_bits(u64::from(width.max(1)) << 52).recip())
            .collect()
    }

    /// The number of rows, which is the number of free nodes.
    pub fn dimension(&self) -> usize {
        self.free_nodes.len()
    }

    /// The node of each row, ascending: those that are not grounded but have a path to the ground.
    pub fn free_nodes(&self) -> &[NodeId] {
        &self.free_nodes
    }

    /// The nodes with no path to the ground, ascending.
    pub fn unreached(&self) -> &[NodeId] {
        &self.unreached
    }

    /// The row of `node`, if it is free.
    #[inline]
    pub fn row_of(&self, node: NodeId) -> Option<usize> {
        self.row_of
            .get(node as usize)
            .filter(|&&row| row != NO_ROW)
            .map(|&row| row as usize)
    }

    #[inline]
    pub(crate) fn span(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    /// The other rows that `row` is joined to, ascending, with the weights.
    pub(crate) fn entries(&self, row: usize) -> impl Iterator<Item = (u32, f64)> {
        self.span(row).map(|at| {
            (
                self.targets[at],
                self.weights.as_ref().map_or(1.0, |weights| weights[at]),
            )
        })
    }

    /// How much more tightly some row is tied to its neighbours than to the ground.
    pub(crate) fn stiffness(&self) -> f64 {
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
        let mut breadth = 0;
        for row in 0..self.dimension() {
            if !std::mem::replace(&mut seen[row], true) {
                let levels = level_sizes(vec![row as u32], &mut seen, |row| {
                    &self.targets[self.span(row as usize)]
                });
                breadth = levels.into_iter().fold(breadth, usize::max);
            }
        }
        breadth
    }
}

/// Searches breadth first from `queue`, whose nodes are already `seen`.
fn level_sizes<'a>(
    mut queue: Vec<u32>,
    seen: &mut [bool],
    neighbors: impl Fn(u32) -> &'a [u32],
) -> Vec<usize> {
    let (mut sizes, mut start) = (Vec::new(), 0);
    while start < queue.len() {
        let end = queue.len();
        sizes.push(end - start);
        for position in start..end {
            if queue.len() == seen.len() {
                break;
            }
            for &next in neighbors(queue[position]) {
                if !seen[next as usize] {
                    seen[next as usize] = true;
                    queue.push(next);
                }
            }
        }
        start = end;
    }
    sizes
}

/// The power of two that brings `largest` to between 1 and 2. Multiplying by it rounds nothing.
pub(crate) fn unit_scale(largest: f64) -> f64 {
    if largest == 0.0 {
        return 1.0;
    }
    let exponent = (largest.to_bits() >> 52).clamp(1, 2045);
    f64::from_bits((2046 - exponent) << 52)
}
