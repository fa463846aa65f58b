//! What became of the communities between two partitions.

use std::collections::BTreeMap;
use std::fmt;

use foldhash::HashMap;
use sodality_graph::{CommunityId, NodeId, Partition};

/// A node whose community changed its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The node.
    pub node: NodeId,
    /// Its community before, or `None` if it was added.
    pub before: Option<CommunityId>,
    /// Its community now, or `None` if it was removed.
    pub after: Option<CommunityId>,
}

/// How many nodes had each pair of a community before and a community after.
pub(super) type Flows = HashMap<(Option<CommunityId>, Option<CommunityId>), usize>;

/// Which communities were born, ended, split or merged between two partitions.
///
/// The events are those of Palla, Barabási and Vicsek (2007) and of Greene, Doyle and Cunningham
/// (2010), decided here by majorities, so that there is no threshold to choose. The partitions must
/// have stable numbers, as from [`Leiden::previous`](crate::Leiden::previous) or a
/// [`Tracker`](crate::tracking::Tracker).
///
/// | A community | If |
/// | --- | --- |
/// | was born | its number has members after, and had none before |
/// | ended | its number had members before, and has none after |
/// | split | two or more later communities each drew more than half of their members from it |
/// | is a merger | two or more earlier communities each gave it more than half of their members |
///
/// The events overlap: a part of a split is usually born, and a source of a merger usually ends.
/// Every list is in ascending order.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Partition, tracking::Changes};
///
/// let before = Partition::numbered(3, [0, 0, 0, 0, 1, 1, 2].map(Some))?;
/// let after = Partition::numbered(4, [0, 0, 3, 3, 1, 1, 1, 1].map(Some))?;
/// let changes = Changes::between(&before, &after);
/// assert_eq!(changes.splits(), [(0, vec![0, 3])]);
/// assert_eq!(changes.merges(), [(1, vec![1, 2])]);
/// assert_eq!(changes.to_string(), "1 born, 1 ended, 1 split, 1 merged");
/// # Ok::<(), sodality::GraphError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    born: Vec<CommunityId>,
    ended: Vec<CommunityId>,
    splits: Vec<(CommunityId, Vec<CommunityId>)>,
    merges: Vec<(CommunityId, Vec<CommunityId>)>,
}

impl Changes {
    /// Compares two partitions, in O(n). Their node counts may differ: a node that is unassigned in
    /// one, or beyond its end, is absent from it, but still counts as a member in the other.
    pub fn between(before: &Partition, after: &Partition) -> Self {
        let mut flows = Flows::default();
        for node in 0..before.node_count().max(after.node_count()) as NodeId {
            let pair = (before.community_of(node), after.community_of(node));
            *flows.entry(pair).or_default() += 1;
        }
        Self::from_flows(&flows)
    }

    /// `flows` may leave out a community that neither gained nor lost a node.
    pub(super) fn from_flows(flows: &Flows) -> Self {
        let forward = flows.iter().map(|(&(from, to), &count)| (from, to, count));
        let backward = forward.clone().map(|(from, to, count)| (to, from, count));
        let (ended, merges) = fates(forward);
        let (born, splits) = fates(backward);
        Self {
            born,
            ended,
            splits,
            merges,
        }
    }

    /// The communities that are new.
    pub fn born(&self) -> &[CommunityId] {
        &self.born
    }

    /// The communities that are gone.
    pub fn ended(&self) -> &[CommunityId] {
        &self.ended
    }

    /// Each earlier community that split, with its parts. One of them may have kept its number.
    pub fn splits(&self) -> &[(CommunityId, Vec<CommunityId>)] {
        &self.splits
    }

    /// Each later community that is a merger, with its sources. One of them may have had its number.
    pub fn merges(&self) -> &[(CommunityId, Vec<CommunityId>)] {
        &self.merges
    }

    /// Whether there was no event. Nodes may still have moved.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// The communities that end, and the mergers. With time reversed, they are the births and splits.
fn fates(
    flows: impl Iterator<Item = (Option<CommunityId>, Option<CommunityId>, usize)> + Clone,
) -> (Vec<CommunityId>, Vec<(CommunityId, Vec<CommunityId>)>) {
    let mut sizes = BTreeMap::<_, usize>::new();
    for (from, _, count) in flows.clone() {
        *sizes.entry(from).or_default() += count;
    }
    let mut sources = BTreeMap::<_, Vec<_>>::new();
    for (from, to, count) in flows {
        let Some(to) = to else { continue };
        let majority = from.filter(|_| 2 * count > sizes[&from]);
        sources.entry(to).or_default().extend(majority);
    }
    let earlier = sizes.into_keys().flatten();
    let ended = earlier.filter(|from| !sources.contains_key(from)).collect();
    sources.retain(|_, sources| sources.len() > 1);
    sources.values_mut().for_each(|sources| sources.sort());
    (ended, sources.into_iter().collect())
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} born, {} ended, {} split, {} merged",
            self.born.len(),
            self.ended.len(),
            self.splits.len(),
            self.merges.len()
        )
    }
}
