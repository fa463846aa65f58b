use std::{borrow::Borrow, collections::HashMap, hash::Hash};

use crate::error::check_count;
use crate::{CommunityId, Cover, Graph, GraphBuilder, GraphError, Labels, NodeId, Partition};

/// Translates between your own ids for nodes, the keys, and a graph's [`NodeId`]s.
///
/// [`Graph::from_keyed_edges`] and [`Graph::from_petgraph`] return one beside the graph. [`Labels`]
/// is its compact twin for text, with the same verbs.
#[derive(Clone, Debug)]
pub struct NodeMap<K> {
    keys: Vec<K>,
    nodes: HashMap<K, NodeId>,
}

impl<K: Clone + Eq + Hash> NodeMap<K> {
    /// The keys must be distinct.
    pub(crate) fn new(keys: Vec<K>) -> Result<Self, GraphError> {
        check_count("nodes", keys.len())?;
        Ok(Self::from_valid_keys(keys))
    }

    /// The keys must be distinct, and no more than a graph can have nodes.
    pub(crate) fn from_valid_keys(keys: Vec<K>) -> Self {
        let nodes = keys.iter().cloned().zip(0..).collect();
        Self { keys, nodes }
    }

    /// The node that has this key.
    pub fn find<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<NodeId>
    where
        K: Borrow<Q>,
    {
        self.nodes.get(key).copied()
    }

    /// The key of this node.
    pub fn get(&self, node: NodeId) -> Option<&K> {
        self.keys.get(node as usize)
    }

    /// Every key, in order of node.
    pub fn iter(&self) -> std::slice::Iter<'_, K> {
        self.keys.iter()
    }

    /// The number of keys, which is the number of nodes.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The text that `name` gives each key, for writers and pictures.
    ///
    /// ```
    /// # use sodality_graph as sodality;
    /// use sodality::Graph;
    ///
    /// let (_, years) = Graph::from_keyed_edges([(1990, 2004), (2004, 2011)])?;
    /// assert_eq!(years.to_labels(|year| format!("AD {year}"))?.find("AD 2004"), Some(1));
    /// # Ok::<(), sodality_graph::GraphError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`GraphError::RepeatedLabel`] if two keys get the same text.
    pub fn to_labels<'a, S: AsRef<str>>(
        &'a self,
        name: impl FnMut(&'a K) -> S,
    ) -> Result<Labels, GraphError> {
        Labels::from_names(self.iter().map(name))
    }

    /// Every key with its community in `partition`, if it has one, in order of node.
    ///
    /// # Errors
    ///
    /// [`GraphError::NodeCountMismatch`] if the partition is of another number of nodes.
    pub fn assignments<'a>(
        &'a self,
        partition: &'a Partition,
    ) -> Result<impl Iterator<Item = (&'a K, Option<CommunityId>)> + Clone, GraphError> {
        partition.beside(self.iter())
    }

    /// The members of each community of a [`Partition`] or [`Cover`], as keys.
    ///
    /// # Errors
    ///
    /// [`GraphError::NodeCountMismatch`] if the result is of another number of nodes.
    pub fn communities(&self, result: impl Into<Cover>) -> Result<Vec<Vec<K>>, GraphError> {
        result
            .into()
            .named(self.len(), |node| self.keys[node as usize].clone())
    }

    /// Carries a partition of another graph over to this one, by the keys that the two share.
    ///
    /// Communities keep their numbers, and a new node is unassigned. The nodes that have gone come
    /// last, beyond this graph's end, which is how a detector's `previous` takes them.
    ///
    /// `keys` are those of the partition's nodes, in order: the other graph's map, or a list that an
    /// earlier run of your program stored beside the partition.
    ///
    /// ```
    /// # use sodality_graph as sodality;
    /// use sodality::{Graph, Partition};
    ///
    /// let (_, old) = Graph::from_keyed_edges([("b", "c"), ("c", "d")])?;
    /// let (_, new) = Graph::from_keyed_edges([("a", "c"), ("c", "d")])?;
    /// let carried = new.carry_over(&Partition::from_membership([0, 1, 1]), &old)?;
    /// assert_eq!(carried, Partition::numbered(2, [None, Some(1), Some(1), Some(0)])?);
    /// # Ok::<(), sodality::GraphError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`GraphError::NodeCountMismatch`] if the partition is not of the nodes of `keys`, and
    /// [`GraphError::Overlap`] if they list a node of this graph in two communities.
    pub fn carry_over<'a>(
        &self,
        partition: &Partition,
        keys: impl IntoIterator<Item = &'a K>,
    ) -> Result<Partition, GraphError>
    where
        K: 'a,
    {
        let (keys, mut carried) = (Vec::from_iter(keys), vec![None; self.len()]);
        for (key, community) in partition.beside(keys.into_iter())? {
            match self.find(key) {
                Some(node) => match (carried[node as usize], community) {
                    (Some(first), Some(second)) if first != second => {
                        return Err(GraphError::Overlap { node });
                    }
                    (first, second) => carried[node as usize] = first.or(second),
                },
                None => carried.push(community),
            }
        }
        Partition::numbered(partition.community_count(), carried)
    }

    /// The nodes at the two ends of an edge between keys.
    pub(crate) fn ends(&self, from: &K, to: &K) -> Option<(NodeId, NodeId)> {
        Some((self.find(from)?, self.find(to)?))
    }
}

impl<'a, K> IntoIterator for &'a NodeMap<K> {
    type Item = &'a K;
    type IntoIter = std::slice::Iter<'a, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.iter()
    }
}

impl<K: PartialEq> PartialEq for NodeMap<K> {
    fn eq(&self, other: &Self) -> bool {
        self.keys == other.keys
    }
}

impl<K: Eq> Eq for NodeMap<K> {}

impl Graph {
    /// Builds an unweighted graph from edges between keys of your own: names, or ids with gaps.
    ///
    /// Nodes are numbered in the order of their keys, so the order of the edges does not matter.
    ///
    /// ```
    /// # use sodality_graph as sodality;
    /// use sodality::Graph;
    ///
    /// let (graph, names) = Graph::from_keyed_edges([("oak", "elm"), ("cod", "eel")])?;
    /// let groups = names.communities(&graph.connected_components())?;
    /// assert_eq!(groups, [["cod", "eel"], ["elm", "oak"]]);
    /// # Ok::<(), sodality_graph::GraphError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`GraphError::TooLarge`] past 32-bit ids.
    pub fn from_keyed_edges<K: Clone + Ord + Hash>(
        edges: impl IntoIterator<Item = (K, K)>,
    ) -> Result<(Self, NodeMap<K>), GraphError> {
        let edges: Vec<_> = edges.into_iter().collect();
        let map = NodeMap::new(distinct(edges.iter().flat_map(|(from, to)| [from, to])))?;
        let builder: GraphBuilder = edges
            .iter()
            .filter_map(|(from, to)| map.ends(from, to))
            .collect();
        Ok((builder.build()?, map))
    }

    /// As [`Graph::from_keyed_edges`], with weights. Repeated pairs sum.
    ///
    /// # Errors
    ///
    /// Those of [`GraphBuilder::build`].
    pub fn from_weighted_keyed_edges<K: Clone + Ord + Hash>(
        edges: impl IntoIterator<Item = (K, K, f64)>,
    ) -> Result<(Self, NodeMap<K>), GraphError> {
        let edges: Vec<_> = edges.into_iter().collect();
        let map = NodeMap::new(distinct(edges.iter().flat_map(|(from, to, _)| [from, to])))?;
        let builder: GraphBuilder = (edges.iter())
            .filter_map(|(from, to, weight)| {
                map.ends(from, to).map(|(from, to)| (from, to, *weight))
            })
            .collect();
        Ok((builder.build()?, map))
    }
}

fn distinct<'a, K: Clone + Ord + 'a>(keys: impl Iterator<Item = &'a K>) -> Vec<K> {
    let mut keys: Vec<&K> = keys.collect();
    keys.sort_unstable();
    keys.dedup();
    keys.into_iter().cloned().collect()
}
