use std::ops::Range;

use crate::error::check_node_count;
use crate::lists::Lists;
use crate::{Cover, GraphError, HierarchyBuilder, NodeId, Partition};

/// Nested communities: a forest whose leaves are the graph's nodes.
///
/// The forest's vertices are called *clusters*, and are numbered as in SciPy. Clusters 0 to `n - 1`
/// are the single nodes. Cluster `n + i` is made by merge `i`, which joins two or more earlier
/// clusters at some height. Heights never fall, and the merges of one height make a *level*. A
/// disconnected graph usually has several roots.
///
/// ```
/// # use sodality_graph as sodality;
/// use sodality::{Cut, Graph, HierarchyBuilder};
///
/// let mut builder = HierarchyBuilder::new(5)?;
/// let left = builder.merge([0, 1, 2], 1.0)?;
/// let right = builder.merge([3, 4], 1.0)?;
/// builder.merge([left, right], 2.0)?;
/// let hierarchy = builder.build();
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)])?;
/// assert_eq!(hierarchy.cut(&graph, Cut::MaxModularity)?.membership(), [0, 0, 0, 1, 1]);
/// assert_eq!(hierarchy.members(right), [3, 4]);
/// # Ok::<(), sodality_graph::GraphError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hierarchy {
    /// The children of each merge.
    children: Lists<usize>,
    heights: Vec<f64>,
    /// Of every cluster; a root is its own parent.
    parents: Vec<usize>,
    /// The nodes, ordered so that every cluster is one run of them.
    leaves: Vec<NodeId>,
    runs: Vec<Range<u32>>,
}

impl Hierarchy {
    /// Stacks partitions, finest first. Partition `i` is formed at height `i + 1`; one that equals
    /// the partition before it adds nothing.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidHierarchy`] if a partition splits a community of the one before, and
    /// [`GraphError::NodeCountMismatch`] if one is not of `node_count` nodes.
    pub fn from_levels<'a>(
        node_count: usize,
        levels: impl IntoIterator<Item = &'a Partition>,
    ) -> Result<Self, GraphError> {
        let mut builder = HierarchyBuilder::new(node_count)?;
        let mut cluster_of: Vec<usize> = (0..node_count).collect();
        let mut children = Vec::new();
        for (level, partition) in levels.into_iter().enumerate() {
            check_node_count(node_count, partition.node_count())?;
            for members in partition.completed().to_cover().communities() {
                children.clear();
                children.extend(members.iter().map(|&node| cluster_of[node as usize]));
                children.sort_unstable();
                children.dedup();
                if children
                    .iter()
                    .map(|&child| builder.size(child))
                    .sum::<usize>()
                    != members.len()
                {
                    let reason = format!(
                        "partition {level} splits a finer community, near node {}",
                        members[0]
                    );
                    return Err(GraphError::InvalidHierarchy { reason });
                }
                if children.len() > 1 {
                    let cluster = builder.merge(children.iter().copied(), (level + 1) as f64)?;
                    members
                        .iter()
                        .for_each(|&node| cluster_of[node as usize] = cluster);
                }
            }
        }
        Ok(builder.build())
    }

    pub(super) fn from_valid_merges(
        children: Lists<usize>,
        heights: Vec<f64>,
        parents: Vec<usize>,
        sizes: &[u32],
    ) -> Self {
        let node_count = parents.len() - heights.len();
        let mut runs = vec![0..0; parents.len()];
        let mut next_root = 0;
        // Parents have higher numbers, so going down places each cluster before its children.
        for cluster in (0..parents.len()).rev() {
            if parents[cluster] == cluster {
                runs[cluster] = next_root..next_root + sizes[cluster];
                next_root += sizes[cluster];
            }
            let mut start = runs[cluster].start;
            for &child in cluster
                .checked_sub(node_count)
                .map_or(&[][..], |merge| children.get(merge))
            {
                runs[child] = start..start + sizes[child];
                start += sizes[child];
            }
        }
        let mut leaves = vec![0; node_count];
        for (node, run) in (0..).zip(&runs[..node_count]) {
            leaves[run.start as usize] = node;
        }
        Self {
            children,
            heights,
            parents,
            leaves,
            runs,
        }
    }

    /// The number of the graph's nodes, which are the leaves.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.leaves.len()
    }

    /// The clusters that are not leaves, in the order in which they were merged.
    #[inline]
    pub fn merges(&self) -> Range<usize> {
        self.node_count()..self.parents.len()
    }

    /// The number of distinct heights at which there are merges.
    pub fn level_count(&self) -> usize {
        self.level_sizes().count()
    }

    /// The number of merges in each level.
    pub(super) fn level_sizes(&self) -> impl Iterator<Item = usize> {
        self.heights.chunk_by(|a, b| a == b).map(<[_]>::len)
    }

    /// The clusters that have no parent, ascending.
    pub fn roots(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.parents.len()).filter(|&cluster| self.parents[cluster] == cluster)
    }

    /// The cluster into which `cluster` was merged, if any.
    #[inline]
    pub fn parent(&self, cluster: usize) -> Option<usize> {
        self.parents
            .get(cluster)
            .copied()
            .filter(|&parent| parent != cluster)
    }

    /// The clusters that were merged into `cluster`, ascending; none for a leaf.
    #[inline]
    pub fn children(&self, cluster: usize) -> &[usize] {
        cluster
            .checked_sub(self.node_count())
            .map_or(&[], |merge| self.children.get(merge))
    }

    /// The height at which `cluster` was formed; 0 for a leaf. Each detector says what it measures.
    #[inline]
    pub fn height(&self, cluster: usize) -> f64 {
        let merge = cluster.checked_sub(self.node_count());
        merge
            .and_then(|merge| self.heights.get(merge))
            .copied()
            .unwrap_or(0.0)
    }

    /// The nodes under `cluster`, in the order in which a dendrogram would draw them. Costs O(1).
    #[inline]
    pub fn members(&self, cluster: usize) -> &[NodeId] {
        self.runs.get(cluster).map_or(&[], |run| {
            &self.leaves[run.start as usize..run.end as usize]
        })
    }

    /// Every merge as a community, in the order of [`Hierarchy::merges`].
    ///
    /// # Errors
    ///
    /// [`GraphError::TooLarge`] past 2³⁰ memberships, which a deep tree can reach with 50,000 nodes.
    pub fn to_cover(&self) -> Result<Cover, GraphError> {
        const MAX_MEMBERSHIPS: usize = 1 << 30;
        let count = self.merges().fold(0usize, |count, cluster| {
            count.saturating_add(self.members(cluster).len())
        });
        if count > MAX_MEMBERSHIPS {
            return Err(GraphError::TooLarge {
                what: "memberships",
                count,
            });
        }
        Cover::numbered(
            self.node_count(),
            self.merges()
                .map(|cluster| self.members(cluster).iter().copied()),
        )
    }
}
