use sodality_graph::{Cover, Graph, GraphBuilder, Hierarchy, NodeId};

use crate::{GenerateError, Statistics};

/// A generated graph with the communities that were planted in it.
///
/// ```
/// use sodality_generators::RingOfCliques;
///
/// let (graph, truth) = RingOfCliques::new(6, 4).generate()?.into_parts();
/// assert_eq!((graph.node_count(), truth.community_count()), (24, 6));
/// # Ok::<(), sodality_generators::GenerateError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Planted {
    pub(crate) graph: Graph,
    pub(crate) truth: Cover,
    pub(crate) groups: Option<Cover>,
}

impl Planted {
    /// Repeated edges collapse.
    pub(crate) fn new(
        edges: impl IntoIterator<Item = (NodeId, NodeId)>,
        truth: Cover,
    ) -> Result<Self, GenerateError> {
        let builder = GraphBuilder::from_iter(edges).node_count(truth.node_count());
        Ok(Self {
            graph: builder.build()?,
            truth,
            groups: None,
        })
    }

    /// The graph. It has no loops, and no weights unless they were asked for.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The planted communities; of two levels, the finer. [`Cover::to_partition`] converts them
    /// if they are disjoint.
    pub fn truth(&self) -> &Cover {
        &self.truth
    }

    /// The groups of communities, if two levels were planted with [`Lfr::group_sizes`](crate::Lfr::group_sizes).
    pub fn groups(&self) -> Option<&Cover> {
        self.groups.as_ref()
    }

    /// The ground truth as a tree: communities at height 1 and groups, if any, at height 2.
    ///
    /// # Errors
    ///
    /// [`GenerateError::Graph`] names a node that is in two communities.
    pub fn hierarchy(&self) -> Result<Hierarchy, GenerateError> {
        let levels = [&self.truth].into_iter().chain(&self.groups);
        let levels: Vec<_> = levels.map(Cover::to_partition).collect::<Result<_, _>>()?;
        Ok(Hierarchy::from_levels(self.graph.node_count(), &levels)?)
    }

    /// Measures what was realised, in one pass over the edges.
    pub fn statistics(&self) -> Statistics {
        Statistics::of(self)
    }

    /// The graph and its [`truth`](Planted::truth).
    pub fn into_parts(self) -> (Graph, Cover) {
        (self.graph, self.truth)
    }
}

/// Answers whether two nodes have a community in common, for most nodes from one word each.
pub(crate) struct Homes<'a> {
    cover: &'a Cover,
    sole_community: Vec<u32>,
}

impl<'a> Homes<'a> {
    const NONE: u32 = u32::MAX;
    const SEVERAL: u32 = u32::MAX - 1;

    pub(crate) fn new(cover: &'a Cover) -> Self {
        let mut sole_community = vec![Self::NONE; cover.node_count()];
        for (community, members) in (0..).zip(cover.communities()) {
            for &node in members {
                let home = &mut sole_community[node as usize];
                *home = if *home == Self::NONE {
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
        let homes = [first, second].map(|node| self.sole_community[node as usize]);
        if homes[0].max(homes[1]) < Self::SEVERAL {
            return homes[0] == homes[1];
        }
        self.lists_meet(first, second)
    }

    #[inline(never)]
    fn lists_meet(&self, first: NodeId, second: NodeId) -> bool {
        let theirs = self.cover.communities_of(second);
        (self.cover.communities_of(first).iter()).any(|ours| theirs.binary_search(ours).is_ok())
    }
}
