//! How each node is divided among its communities, whatever kind of result said so.

use sodality_graph::{Affinities, CommunityId, Cover, NodeId};

/// More slices than this cannot be told apart, and would make heavy overlap costly.
const MAX_SLICES: usize = 8;
const THINNEST_SLICE: f64 = 0.02;

pub(super) struct Shares {
    starts: Vec<usize>,
    slices: Vec<(CommunityId, f64)>,
}

impl Shares {
    pub(super) fn new(cover: &Cover, affinities: Option<&Affinities>) -> Self {
        let (mut starts, mut slices) = (vec![0], Vec::new());
        let mut row: Vec<(CommunityId, f64)> = Vec::new();
        for node in 0..cover.node_count() as NodeId {
            row.clear();
            match affinities {
                Some(affinities) => {
                    row.extend(affinities.row(node));
                    row.sort_by(|a, b| b.1.total_cmp(&a.1));
                }
                None => {
                    row.extend(
                        cover
                            .communities_of(node)
                            .iter()
                            .map(|&community| (community, 1.0)),
                    );
                    row.sort_by_key(|&(community, _)| cover.members(community).len());
                }
            }
            let relative = row
                .iter()
                .map(|&(community, affinity)| (community, affinity / row[0].1));
            let total: f64 = relative.clone().map(|(_, affinity)| affinity).sum();
            let visible = relative
                .filter(|&(_, affinity)| affinity == 1.0 || affinity >= THINNEST_SLICE * total);
            slices.extend(
                visible
                    .take(MAX_SLICES)
                    .map(|(community, affinity)| (community, affinity / total)),
            );
            starts.push(slices.len());
        }
        Self { starts, slices }
    }

    /// The node's largest shares, in falling order; among equals the smaller community comes first.
    /// They add up to less than 1 if some were left out.
    pub(super) fn of(&self, node: NodeId) -> &[(CommunityId, f64)] {
        &self.slices[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// A community that is among the strongest of both nodes.
    pub(super) fn shared(&self, [first, second]: [usize; 2]) -> Option<CommunityId> {
        let theirs = self.strongest(second as NodeId);
        (self.strongest(first as NodeId))
            .find(|&community| theirs.clone().any(|other| other == community))
    }

    /// The communities in which the node has its largest share, or nearly so.
    pub(super) fn strongest(&self, node: NodeId) -> impl Iterator<Item = CommunityId> + Clone {
        let slices = self.of(node);
        slices
            .iter()
            .take_while(|slice| slice.1 >= 0.9 * slices[0].1)
            .map(|slice| slice.0)
    }
}
