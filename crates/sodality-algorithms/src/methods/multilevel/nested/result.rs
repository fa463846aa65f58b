//! What a nested detector returns.

use sodality_graph::{CommunityId, NodeId, Partition};

/// Communities within communities, from [`Leiden::nested`](crate::Leiden::nested).
///
/// Level 0 has every node. A deeper level has only the nodes whose community on the level above was
/// too large. No two communities have the same number, even on different levels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NestedCommunities {
    pub(super) levels: Vec<Partition>,
    pub(super) parents: Vec<Option<CommunityId>>,
}

impl NestedCommunities {
    /// The communities of each level, coarsest first.
    pub fn levels(&self) -> &[Partition] {
        &self.levels
    }

    /// The community that this one was split from.
    pub fn parent(&self, community: CommunityId) -> Option<CommunityId> {
        *self.parents.get(community as usize)?
    }

    /// Each node's deepest community, renumbered. None of them is too large.
    pub fn finest(&self) -> Partition {
        let deepest = |node| {
            self.levels
                .iter()
                .rev()
                .find_map(|level| level.community_of(node))
        };
        let nodes = 0..self.levels[0].node_count() as NodeId;
        Partition::from_membership(nodes.filter_map(deepest))
    }

    /// Every `(node, level, community, parent)`, by level and then by node.
    pub fn rows(
        &self,
    ) -> impl Iterator<Item = (NodeId, usize, CommunityId, Option<CommunityId>)> + '_ {
        self.levels
            .iter()
            .enumerate()
            .flat_map(move |(level, partition)| {
                let row = move |(node, community)| (node, level, community, self.parent(community));
                partition.assignments().map(row)
            })
    }
}
