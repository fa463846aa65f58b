//! The seeds, as the user gives them.

use std::{borrow::Borrow, collections::BTreeMap, fmt::Debug, hash::Hash};

use sodality_graph::{CommunityId, GraphError, Labels, NodeId, NodeMap};

/// The nodes whose communities are known.
///
/// A seed is crisp (affinity 1 to one community), overlapping (1 to several) or fuzzy (anything
/// from 0 to 1). Its affinity to a community that is not listed is 0, so a node listed only with
/// affinity 0 is known to be in none. Results keep your community numbers.
///
/// Seeds are checked against the graph when a detector runs.
///
/// ```
/// # mod sodality { pub use sodality_algorithms::*; }
/// use sodality::Seeds;
///
/// let mut seeds = Seeds::from_labels([(0, 0), (5, 1)]);
/// seeds.add(3, 0, 0.25);
/// seeds.add(3, 1, 0.75);
/// assert_eq!(seeds.entries().count(), 4);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Seeds {
    pub(super) entries: Vec<(NodeId, CommunityId, f64)>,
    pub(super) community_count: Option<usize>,
}

impl Seeds {
    /// No seeds yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds from `(node, community)` pairs. A node in several pairs has affinity 1 to each.
    pub fn from_labels(labels: impl IntoIterator<Item = (NodeId, CommunityId)>) -> Self {
        Self::from_affinities(
            labels
                .into_iter()
                .map(|(node, community)| (node, community, 1.0)),
        )
    }

    /// Seeds from pairs of a node's label and a community's name. The names come back as the
    /// labels of the communities, sorted: integers by value, and then the rest as text.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Labels, Seeds};
    ///
    /// let staff = Labels::from_names(["Amy", "Jo", "Meg"])?;
    /// let (seeds, teams) = Seeds::from_names(&staff, [("Meg", "legal"), ("Amy", "sales")])?;
    /// assert_eq!(teams.find("sales"), Some(1));
    /// assert_eq!(seeds, Seeds::from_labels([(0, 1), (2, 0)]));
    /// # Ok::<(), sodality_graph::GraphError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`GraphError::UnknownLabel`] names a node that is not in `labels`.
    pub fn from_names(
        labels: &Labels,
        known: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<(Self, Labels), GraphError> {
        Self::named(known, |label| {
            let label = label.as_ref();
            labels.find(label).ok_or_else(|| label.to_owned())
        })
    }

    /// As [`Seeds::from_names`], for nodes that go by the keys of a [`NodeMap`]. Keys are borrowed,
    /// as in a look-up, so a `&HashMap` of them will do.
    ///
    /// # Errors
    ///
    /// [`GraphError::UnknownLabel`] names a key that is not in `map`.
    pub fn from_keys<'a, K, Q>(
        map: &NodeMap<K>,
        known: impl IntoIterator<Item = (&'a Q, impl AsRef<str>)>,
    ) -> Result<(Self, Labels), GraphError>
    where
        K: Borrow<Q> + Clone + Eq + Hash,
        Q: Debug + Eq + Hash + ?Sized + 'a,
    {
        Self::named(known, |&key| {
            let text = || format!("{key:?}").trim_matches('"').to_owned();
            map.find(key).ok_or_else(text)
        })
    }

    /// Sorts as the readers do, so that neither a file nor the order of a hash map changes anything.
    fn named<N>(
        known: impl IntoIterator<Item = (N, impl AsRef<str>)>,
        find: impl Fn(&N) -> Result<NodeId, String>,
    ) -> Result<(Self, Labels), GraphError> {
        let mut members = BTreeMap::<Result<u64, String>, Vec<NodeId>>::new();
        for (node, name) in known {
            let node = find(&node).map_err(|label| GraphError::UnknownLabel { label })?;
            let name = name.as_ref();
            let integer = name
                .parse()
                .ok()
                .filter(|value: &u64| value.to_string() == name);
            members
                .entry(integer.ok_or_else(|| name.to_owned()))
                .or_default()
                .push(node);
        }
        let mut pairs = Vec::new();
        for (community, nodes) in (0..).zip(members.values()) {
            pairs.extend(nodes.iter().map(|&node| (node, community)));
        }
        pairs.sort_unstable();
        let names = members
            .into_keys()
            .map(|name| name.map_or_else(String::from, |integer| integer.to_string()));
        Ok((Self::from_labels(pairs), Labels::from_names(names)?))
    }

    /// Seeds from `(node, community, affinity)` triples.
    pub fn from_affinities(entries: impl IntoIterator<Item = (NodeId, CommunityId, f64)>) -> Self {
        Self {
            entries: entries.into_iter().collect(),
            community_count: None,
        }
    }

    /// Fixes the number of communities in the result; those without a seed stay empty. By default
    /// it is one more than the largest community number.
    #[must_use]
    pub fn community_count(mut self, community_count: usize) -> Self {
        self.community_count = Some(community_count);
        self
    }

    /// Gives `node` an affinity to `community`.
    pub fn add(&mut self, node: NodeId, community: CommunityId, affinity: f64) {
        self.entries.push((node, community, affinity));
    }

    /// The seed nodes, ascending, each once.
    pub fn nodes(&self) -> Vec<NodeId> {
        let mut nodes = Vec::from_iter(self.entries().map(|(node, _, _)| node));
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// Every `(node, community, affinity)`, as given.
    pub fn entries(
        &self,
    ) -> impl Iterator<Item = (NodeId, CommunityId, f64)> + ExactSizeIterator + Clone + '_ {
        self.entries.iter().copied()
    }
}

impl FromIterator<(NodeId, CommunityId)> for Seeds {
    fn from_iter<I: IntoIterator<Item = (NodeId, CommunityId)>>(pairs: I) -> Self {
        Self::from_labels(pairs)
    }
}

impl Extend<(NodeId, CommunityId)> for Seeds {
    fn extend<I: IntoIterator<Item = (NodeId, CommunityId)>>(&mut self, pairs: I) {
        self.entries.append(&mut Self::from_labels(pairs).entries);
    }
}
