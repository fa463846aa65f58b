use crate::error::{check_count, check_node_count};
use crate::{Graph, GraphBuilder, GraphError, Partition};

impl Graph {
    /// The graph of the communities, or quotient graph: node `c` stands for community `c`.
    ///
    /// The edges between two communities become one, with their weights summed, and those inside a
    /// community become its loop. A node's degree is therefore its community's volume, and with
    /// every node alone this graph has the modularity that `partition` has on the original.
    ///
    /// An empty community is an isolated node. Each unassigned node stays a node of its own, after
    /// the communities, as [`Partition::completed`] numbers them.
    ///
    /// Costs O(n + m), and the sorting of the edges that remain.
    ///
    /// ```
    /// # use sodality_graph as sodality;
    /// use sodality::{Graph, Partition};
    ///
    /// let square = Graph::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])?;
    /// let halves = square.community_graph(&Partition::from_membership([0, 0, 1, 1]))?;
    /// assert!(halves.edges().eq([(0, 0, 1.0), (0, 1, 2.0), (1, 1, 1.0)]));
    /// # Ok::<(), sodality_graph::GraphError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`GraphError::NodeCountMismatch`] if the partition is of another number of nodes, and
    /// [`GraphError::TooLarge`] past 32-bit ids.
    pub fn community_graph(&self, partition: &Partition) -> Result<Graph, GraphError> {
        check_node_count(self.node_count(), partition.node_count())?;
        let count = partition.community_count() + partition.unassigned().count();
        check_count("communities", count)?;
        let complete = partition.completed();
        let mut builder = GraphBuilder::new().node_count(count);
        // Summing a community at a time keeps memory to the edges that remain. Weights are
        // positive, so a sum of 0 marks a community that has not been met.
        let (mut sums, mut met) = (vec![0.0; count], Vec::new());
        for (community, members) in (0..).zip(complete.to_cover().communities()) {
            for &from in members {
                for (to, weight) in self.weighted_neighbors(from) {
                    let other = complete.membership()[to as usize];
                    // Each edge is seen from both ends, and counted from the lower.
                    if (community, from) <= (other, to) {
                        if sums[other as usize] == 0.0 {
                            met.push(other);
                        }
                        sums[other as usize] += weight;
                    }
                }
            }
            for other in met.drain(..) {
                let sum = std::mem::take(&mut sums[other as usize]);
                builder.add_weighted_edge(community, other, sum);
            }
        }
        builder.build()
    }
}
