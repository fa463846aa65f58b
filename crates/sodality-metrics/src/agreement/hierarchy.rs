use sodality_graph::{Hierarchy, NodeId};

/// Finds the cluster of a hierarchy that is nearest to a set of nodes, without visiting them all.
///
/// In dendrogram order every cluster is one run of nodes. Of the clusters that hold the same part
/// of the set, the smallest is the nearest, and that is a leaf or the lowest common ancestor of two
/// of the set's nodes that follow each other.
pub(super) struct ClusterIndex<'a> {
    hierarchy: &'a Hierarchy,
    positions: Vec<usize>,
    /// A segment tree of maxima. Its leaf `p` is the lowest common ancestor of positions `p` and
    /// `p + 1`, and ancestors have higher numbers than their descendants.
    joins: Vec<usize>,
}

const DIFFERENT_TREES: usize = usize::MAX;

impl<'a> ClusterIndex<'a> {
    pub(super) fn new(hierarchy: &'a Hierarchy) -> Self {
        let node_count = hierarchy.node_count();
        let mut positions = vec![0; node_count];
        let order = hierarchy.roots().flat_map(|root| hierarchy.members(root));
        for (position, &node) in order.enumerate() {
            positions[node as usize] = position;
        }
        let mut index = Self {
            hierarchy,
            positions,
            joins: vec![DIFFERENT_TREES; 2 * node_count],
        };
        for cluster in hierarchy.merges() {
            for &child in hierarchy.children(cluster) {
                let (_, end) = index.run(child);
                if end < index.run(cluster).1 {
                    index.joins[node_count + end - 1] = cluster;
                }
            }
        }
        for parent in (1..node_count).rev() {
            index.joins[parent] = index.joins[2 * parent].max(index.joins[2 * parent + 1]);
        }
        index
    }

    /// The size of the least symmetric difference between a cluster and `members`, one or more.
    pub(super) fn min_distance(&self, members: &[NodeId]) -> usize {
        let mut places: Vec<usize> = (members.iter())
            .map(|&node| self.positions[node as usize])
            .collect();
        places.sort_unstable();
        let before = |position| places.partition_point(|&place| place < position);
        let from_leaf = members.len() - 1;
        (places.windows(2))
            .map(|pair| self.common_ancestor(pair[0], pair[1]))
            .filter(|&cluster| cluster != DIFFERENT_TREES)
            .map(|cluster| self.run(cluster))
            .map(|(start, end)| members.len() + (end - start) - 2 * (before(end) - before(start)))
            .fold(from_leaf, usize::min)
    }

    /// The first position of `cluster`, and the one after its last.
    fn run(&self, cluster: usize) -> (usize, usize) {
        let members = self.hierarchy.members(cluster);
        let start = self.positions[members[0] as usize];
        (start, start + members.len())
    }

    fn common_ancestor(&self, left: usize, right: usize) -> usize {
        let (mut low, mut high) = (left + self.positions.len(), right + self.positions.len());
        let mut ancestor = 0;
        while low < high {
            if low % 2 == 1 {
                ancestor = ancestor.max(self.joins[low]);
            }
            if high % 2 == 1 {
                ancestor = ancestor.max(self.joins[high - 1]);
            }
            (low, high) = (low.div_ceil(2), high / 2);
        }
        ancestor
    }
}
