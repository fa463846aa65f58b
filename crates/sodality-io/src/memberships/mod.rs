//! Seeds, ground truth and results: which nodes are in which communities.

mod clu;
mod collector;
mod columns;
mod json;
mod layout;
mod nodes;
mod reader;
mod row_names;
mod rows;
mod sizes;
pub(crate) mod words;

use sodality_graph::{Affinities, CommunityId, Cover, Labels, NodeId};

pub use layout::Layout;
pub(crate) use reader::LINES_MARK;
pub use reader::{MembershipReader, read_memberships};
pub use sizes::NodeSizes;

use crate::interner::{Interner, Token};
use crate::{Note, ReadError};

/// The communities that a file puts the nodes of a graph in, and how strongly.
#[derive(Clone, Debug, PartialEq)]
pub struct Memberships {
    node_count: usize,
    community_labels: Labels,
    /// Sorted, without repeats, and in range.
    entries: Vec<(NodeId, CommunityId, f64)>,
    skipped: usize,
    skipped_communities: Vec<String>,
    notes: Vec<Note>,
}

impl Memberships {
    /// The file's name for each community, sorted: integers by value, then the rest as text.
    ///
    /// The communities of a one-community-a-line file are numbered from 0 in the order of its lines.
    pub fn community_labels(&self) -> &Labels {
        &self.community_labels
    }

    /// Every `(node, community, affinity)`, sorted. The affinity is 1 where the file gives none.
    pub fn entries(
        &self,
    ) -> impl Iterator<Item = (NodeId, CommunityId, f64)> + ExactSizeIterator + Clone + '_ {
        self.entries.iter().copied()
    }

    /// How many memberships were skipped because the graph does not have their node.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// The names of the communities whose every node was skipped, sorted as text. They are not
    /// among the [`Self::community_labels`].
    pub fn skipped_communities(&self) -> &[String] {
        &self.skipped_communities
    }

    /// What the reader skipped or assumed.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The memberships whose affinity is above 0, numbered as [`Self::community_labels`] is.
    pub fn to_cover(&self) -> Cover {
        let mut communities = vec![Vec::new(); self.community_labels.len()];
        for (node, community, _) in self.entries().filter(|entry| entry.2 > 0.0) {
            communities[community as usize].push(node);
        }
        Cover::numbered(self.node_count, communities).expect("entries were checked when read")
    }

    /// The affinities, numbered as [`Self::community_labels`] is.
    pub fn to_affinities(&self) -> Affinities {
        let mut rest = &self.entries[..];
        let rows = (0..self.node_count).map(|node| {
            let length = rest
                .iter()
                .take_while(|entry| entry.0 as usize == node)
                .count();
            let row;
            (row, rest) = rest.split_at(length);
            row.iter()
                .map(|&(_, community, affinity)| (community, affinity))
        });
        Affinities::from_rows(self.community_labels.len(), rows)
            .expect("entries were checked when read")
    }

    /// Takes distinct entries whose communities are tokens of `names`.
    pub(crate) fn from_tokens(
        node_count: usize,
        names: Interner,
        mut entries: Vec<(NodeId, Token, f64)>,
    ) -> Result<Self, ReadError> {
        let (community_labels, numbering) = names.sort(entries.iter().map(|entry| entry.1))?;
        for entry in &mut entries {
            entry.1 = numbering.id(entry.1);
        }
        entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
        Ok(Self {
            node_count,
            community_labels,
            entries,
            skipped: 0,
            skipped_communities: Vec::new(),
            notes: Vec::new(),
        })
    }
}
