//! The core decomposition, whose order keeps every list of higher neighbours short.

use sodality_graph::{Graph, NodeId};

use crate::support::loopless::neighbor_count;

/// The k-cores of a graph, and an order of its nodes that shows its degeneracy.
///
/// The k-core is the largest set of nodes in which each has at least k neighbours. Weights and
/// loops are ignored. Costs O(n + m), by the bucket method of Batagelj and Zaveršnik (2003).
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Graph, KCores};
///
/// let triangle_with_tail = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3)])?;
/// let cores = KCores::new(&triangle_with_tail);
/// assert_eq!(cores.core_numbers(), [2, 2, 2, 1]);
/// assert_eq!(cores.degeneracy(), 2);
/// assert_eq!(cores.core(2), [0, 1, 2]);
/// # Ok::<(), sodality_graph::GraphError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KCores {
    core_numbers: Vec<usize>,
    order: Vec<NodeId>,
}

impl KCores {
    /// Peels `graph`, always at a node with the fewest neighbours left.
    pub fn new(graph: &Graph) -> Self {
        let mut degrees: Vec<usize> = (graph.nodes())
            .map(|node| neighbor_count(graph, node))
            .collect();
        let (mut order, mut starts) = sorted_by_degree(&degrees);
        let mut positions = vec![0; order.len()];
        for (position, &node) in (0u32..).zip(&order) {
            positions[node as usize] = position;
        }

        for peeled in 0..order.len() {
            let node = order[peeled];
            let level = degrees[node as usize];
            for &neighbor in graph.neighbors(node) {
                let degree = degrees[neighbor as usize];
                if degree > level {
                    // Moved to the front of its bucket, it can pass into the bucket before.
                    let (front, own) = (starts[degree], positions[neighbor as usize]);
                    positions.swap(order[front] as usize, neighbor as usize);
                    order.swap(front, own as usize);
                    starts[degree] += 1;
                    degrees[neighbor as usize] -= 1;
                }
            }
        }
        Self {
            core_numbers: degrees,
            order,
        }
    }

    /// For each node, the largest k whose k-core holds it.
    pub fn core_numbers(&self) -> &[usize] {
        &self.core_numbers
    }

    /// The largest k with a k-core; 0 for a graph without edges.
    pub fn degeneracy(&self) -> usize {
        (self.order.last()).map_or(0, |&node| self.core_numbers[node as usize])
    }

    /// Every node, by rising core number. No node has more neighbours after it than its core
    /// number.
    pub fn order(&self) -> &[NodeId] {
        &self.order
    }

    /// The nodes of the k-core, ascending.
    pub fn core(&self, k: usize) -> Vec<NodeId> {
        let mut nodes = self.ordered_core(k).to_vec();
        nodes.sort_unstable();
        nodes
    }

    pub(super) fn ordered_core(&self, k: usize) -> &[NodeId] {
        let outside = (self.order).partition_point(|&node| self.core_numbers[node as usize] < k);
        &self.order[outside..]
    }
}

/// The nodes by rising degree, and where each degree starts among them.
fn sorted_by_degree(degrees: &[usize]) -> (Vec<NodeId>, Vec<usize>) {
    let mut starts = vec![0; degrees.iter().max().map_or(0, |most| most + 1)];
    for &degree in degrees {
        starts[degree] += 1;
    }
    let mut total = 0;
    for end in &mut starts {
        total += *end;
        *end = total;
    }
    let mut order = vec![0; degrees.len()];
    for (node, &degree) in degrees.iter().enumerate().rev() {
        starts[degree] -= 1;
        order[starts[degree]] = node as NodeId;
    }
    (order, starts)
}
