use sodality_graph::{Cover, NodeId};

/// Answers whether two nodes have a community in common, for most nodes from one word each.
pub(crate) struct CoMembership<'a> {
    cover: &'a Cover,
    sole_community: Vec<u32>,
}

impl<'a> CoMembership<'a> {
    const NONE: u32 = u32::MAX;
    const SEVERAL: u32 = u32::MAX - 1;

    pub(crate) fn new(cover: &'a Cover) -> Self {
        let mut sole_community = vec![Self::NONE; cover.node_count()];
        for (community, members) in (0..).zip(cover.communities()) {
            for &node in members {
                let sole = &mut sole_community[node as usize];
                *sole = if *sole == Self::NONE {
                    community
                } else {
                    Self::SEVERAL
                };
            }
        }
        Self {
            cover,
            sole_community,
        }
    }

    #[inline]
    pub(crate) fn overlaps(&self, node: NodeId) -> bool {
        self.sole_community[node as usize] == Self::SEVERAL
    }

    #[inline]
    pub(crate) fn together(&self, first: NodeId, second: NodeId) -> bool {
        let sole = [first, second].map(|node| self.sole_community[node as usize]);
        if sole[0].max(sole[1]) < Self::SEVERAL {
            return sole[0] == sole[1];
        }
        self.lists_meet(first, second)
    }

    #[inline(never)]
    fn lists_meet(&self, first: NodeId, second: NodeId) -> bool {
        let theirs = self.cover.communities_of(second);
        (self.cover.communities_of(first).iter()).any(|ours| theirs.binary_search(ours).is_ok())
    }
}
