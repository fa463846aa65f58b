use std::{cmp::Reverse, collections::HashMap};

use crate::error::check_node;
use crate::{Graph, GraphError, NodeId, NodeMap};

impl Graph {
    /// The graph on `nodes` and the edges between them. Its node `i` is `nodes[i]` of this graph.
    ///
    /// The cost follows the degrees of `nodes`, not the size of this graph.
    ///
    /// ```
    /// # use sodality_graph as sodality;
    /// use sodality::Graph;
    ///
    /// let graph = Graph::from_edges([(0, 1), (2, 3), (3, 4)])?;
    /// assert_eq!(graph.induced_subgraph(&[3, 2, 4])?, Graph::from_edges([(0, 1), (0, 2)])?);
    /// # Ok::<(), sodality_graph::GraphError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`GraphError::UnknownNode`] or [`GraphError::RepeatedNode`].
    pub fn induced_subgraph(&self, nodes: &[NodeId]) -> Result<Graph, GraphError> {
        // A table over all nodes is faster than hashing, unless clearing it would be the main cost.
        let use_table = nodes.len() >= self.node_count() / 256;
        let mut table = vec![None; if use_table { self.node_count() } else { 0 }];
        let mut map = HashMap::new();
        for (new, &node) in (0..).zip(nodes) {
            check_node(node, self.node_count())?;
            let earlier = if use_table {
                table[node as usize].replace(new)
            } else {
                map.insert(node, new)
            };
            if earlier.is_some() {
                return Err(GraphError::RepeatedNode { node });
            }
        }
        Ok(if use_table {
            self.renumbered(nodes, |node| table[node as usize])
        } else {
            self.renumbered(nodes, |node| map.get(&node).copied())
        })
    }

    /// The connected component with most nodes, and a map whose keys are their ids in this graph.
    ///
    /// The nodes keep their order. Of components of equal size, the one with the lowest node is
    /// taken, and a graph of no nodes gives itself. Costs O(n + m).
    ///
    /// ```
    /// # use sodality_graph as sodality;
    /// use sodality::Graph;
    ///
    /// let graph = Graph::from_edges([(0, 1), (2, 3), (3, 4)])?;
    /// let (largest, original) = graph.largest_component();
    /// assert_eq!(largest, Graph::from_edges([(0, 1), (1, 2)])?);
    /// assert_eq!(original.get(0), Some(&2));
    /// assert_eq!((original.find(&4), original.find(&1)), (Some(2), None));
    /// # Ok::<(), sodality_graph::GraphError>(())
    /// ```
    pub fn largest_component(&self) -> (Graph, NodeMap<NodeId>) {
        let components = self.connected_components();
        let largest = ((0..).zip(components.sizes()))
            .min_by_key(|&(_, size)| Reverse(size))
            .map(|(component, _)| component);
        let nodes: Vec<NodeId> = (self.nodes())
            .filter(|&node| components.community_of(node) == largest)
            .collect();
        let mut new_ids = vec![None; self.node_count()];
        for (new, &node) in (0..).zip(&nodes) {
            new_ids[node as usize] = Some(new);
        }
        let component = self.renumbered(&nodes, |node| new_ids[node as usize]);
        (component, NodeMap::from_valid_keys(nodes))
    }

    fn renumbered(&self, nodes: &[NodeId], new_id: impl Fn(NodeId) -> Option<NodeId>) -> Graph {
        let mut offsets = Vec::with_capacity(nodes.len() + 1);
        let (mut targets, mut weights, mut row) = (Vec::new(), Vec::new(), Vec::new());
        offsets.push(0);
        for &node in nodes {
            row.clear();
            row.extend(
                self.weighted_neighbors(node)
                    .filter_map(|(to, weight)| Some((new_id(to)?, weight))),
            );
            row.sort_unstable_by_key(|&(to, _)| to);
            targets.extend(row.iter().map(|&(to, _)| to));
            if self.is_weighted() {
                weights.extend(row.iter().map(|&(_, weight)| weight));
            }
            offsets.push(targets.len());
        }
        targets.shrink_to_fit();
        weights.shrink_to_fit();
        Graph::from_valid_rows(offsets, targets, Some(weights))
    }
}
