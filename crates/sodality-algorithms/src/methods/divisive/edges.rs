//! The frame that the divisive methods share: a list of edges goes in, and the edges whose removal
//! split a group come out as a dendrogram.

use petgraph::unionfind::UnionFind;
use sodality_graph::{
    CommunityId, Graph, GraphError, Hierarchy, HierarchyBuilder, NodeId, Partition,
};

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
    pub(super) weight: f64,
}

impl Edge {
    pub(super) fn renumbered(self, new_ids: &[NodeId]) -> Self {
        Self {
            from: new_ids[self.from as usize],
            to: new_ids[self.to as usize],
            ..self
        }
    }
}

/// Every edge but the loops, which join nothing, in ascending order.
pub(super) fn removable_edges(graph: &Graph) -> Vec<Edge> {
    graph
        .edges()
        .filter(|(from, to, _)| from != to)
        .map(|(from, to, weight)| Edge { from, to, weight })
        .collect()
}

/// Undoes `splits`, last first, starting from the `groups` that were left at the end.
///
/// Groups of several nodes form the lowest level, and every split has a level to itself.
pub(super) fn dendrogram(
    groups: Vec<CommunityId>,
    splits: &[Edge],
) -> Result<Hierarchy, GraphError> {
    let groups = Partition::from_membership(groups);
    let mut builder = HierarchyBuilder::new(groups.node_count())?;
    let mut clusters = Vec::with_capacity(groups.community_count());
    let mut height = 0.0;
    for members in groups.to_cover().communities() {
        clusters.push(if let &[node] = members {
            node as usize
        } else {
            height = 1.0;
            builder.merge(members.iter().map(|&node| node as usize), height)?
        });
    }
    let mut joined = UnionFind::<CommunityId>::new(clusters.len());
    for edge in splits.iter().rev() {
        let sides =
            [edge.from, edge.to].map(|end| joined.find_mut(groups.membership()[end as usize]));
        height += 1.0;
        let cluster = builder.merge(sides.map(|side| clusters[side as usize]), height)?;
        joined.union(sides[0], sides[1]);
        clusters[joined.find_mut(sides[0]) as usize] = cluster;
    }
    Ok(builder.build())
}

/// The edges at each node: compressed rows of neighbours, each with the number of its edge.
/// Ascending edges give ascending rows.
pub(super) struct Incidence {
    offsets: Vec<usize>,
    pub(super) targets: Vec<NodeId>,
    pub(super) edges: Vec<usize>,
}

impl Incidence {
    pub(super) fn new(node_count: usize, edges: &[Edge]) -> Self {
        let mut offsets = vec![0; node_count + 1];
        for edge in edges {
            offsets[edge.from as usize + 1] += 1;
            offsets[edge.to as usize + 1] += 1;
        }
        for node in 0..node_count {
            offsets[node + 1] += offsets[node];
        }
        let mut next = offsets.clone();
        let (mut targets, mut numbers) = (vec![0; 2 * edges.len()], vec![0; 2 * edges.len()]);
        for (number, edge) in edges.iter().enumerate() {
            for (from, to) in [(edge.from, edge.to), (edge.to, edge.from)] {
                let arc = &mut next[from as usize];
                (targets[*arc], numbers[*arc]) = (to, number);
                *arc += 1;
            }
        }
        Self {
            offsets,
            targets,
            edges: numbers,
        }
    }

    #[inline]
    pub(super) fn arcs(&self, node: NodeId) -> std::ops::Range<usize> {
        self.offsets[node as usize]..self.offsets[node as usize + 1]
    }

    pub(super) fn degrees(&self) -> Vec<usize> {
        self.offsets.windows(2).map(|row| row[1] - row[0]).collect()
    }
}
