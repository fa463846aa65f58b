use sodality_graph::{Graph, GraphError, NodeId};

use crate::SolveError;
use crate::breadth_first::Levels;
use crate::matrix::{Matrix, NO_ROW};

/// The Laplacian `D − A` of a graph, less the rows and columns of its grounded nodes.
///
/// Row `i` belongs to node `free_nodes()[i]`. Nodes with no path to the ground would make the
/// matrix singular, so they get no row and are listed as [`unreached`](Self::unreached).
/// Self-loops cancel out of a Laplacian. Building costs O(n + m).
#[derive(Clone, Debug)]
pub struct GroundedLaplacian {
    free_nodes: Vec<NodeId>,
    unreached: Vec<NodeId>,
    row_of: Vec<u32>,
    pub(crate) matrix: Matrix,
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
        Ok(Self::build(graph, &is_grounded, &[]))
    }

    /// Grounds no node, but ties each of `leaks` to the ground by an edge of that positive weight.
    /// They must be nodes of `graph`.
    #[doc(hidden)]
    pub fn leaky(graph: &Graph, leaks: &[(NodeId, f64)]) -> Self {
        Self::build(graph, &vec![false; graph.node_count()], leaks)
    }

    fn build(graph: &Graph, is_grounded: &[bool], leaks: &[(NodeId, f64)]) -> Self {
        let mut reached = is_grounded.to_vec();
        leaks
            .iter()
            .for_each(|&(node, _)| reached[node as usize] = true);
        let sources = (graph.nodes().filter(|&node| reached[node as usize])).collect();
        let depth = Levels::search(sources, &mut reached, |node| graph.neighbors(node))
            .ends
            .len()
            .saturating_sub(1);
        let free_nodes: Vec<NodeId> = graph
            .nodes()
            .filter(|&node| reached[node as usize] && !is_grounded[node as usize])
            .collect();
        let mut row_of = vec![NO_ROW; graph.node_count()];
        for (row, &node) in (0..).zip(&free_nodes) {
            row_of[node as usize] = row;
        }
        let matrix = Matrix::new(graph, &free_nodes, &row_of, leaks, depth);
        let unreached = graph
            .nodes()
            .filter(|&node| !reached[node as usize])
            .collect();
        Self {
            free_nodes,
            unreached,
            row_of,
            matrix,
        }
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
}
