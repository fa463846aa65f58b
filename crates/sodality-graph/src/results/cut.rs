use crate::error::check_node_count;
use crate::{CommunityId, Graph, GraphError, Hierarchy, NodeId, Partition};

/// Modularities closer than this are a tie, so that rounding never picks the cut.
const TIE: f64 = 1e-12;

/// Where to cut a [`Hierarchy`]. Every cut keeps the merges up to some point, and undoes the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cut {
    /// The cut of highest modularity, the finest on a tie. Single nodes if there are no edges.
    #[default]
    MaxModularity,
    /// This many communities. Where a merge of three or more clusters steps over that number, the
    /// cut is the last one with more.
    Communities(usize),
    /// The communities after this many levels. Level 0 is the single nodes, and
    /// [`Hierarchy::level_count`] the roots.
    Level(usize),
}

impl Hierarchy {
    /// Cuts the hierarchy of `graph` into a partition.
    ///
    /// Costs O(n), and O(m log n) for [`Cut::MaxModularity`], which scores all cuts in one pass.
    ///
    /// # Errors
    ///
    /// [`GraphError::CutOutOfRange`] gives the counts or levels that exist, and
    /// [`GraphError::NodeCountMismatch`] means that the hierarchy is of another graph.
    pub fn cut(&self, graph: &Graph, cut: Cut) -> Result<Partition, GraphError> {
        check_node_count(graph.node_count(), self.node_count())?;
        let within = |requested, unit, least, most| {
            if (least..=most).contains(&requested) {
                Ok(())
            } else {
                Err(GraphError::CutOutOfRange {
                    requested,
                    unit,
                    least,
                    most,
                })
            }
        };
        let merges = match cut {
            Cut::MaxModularity => self.merges_of_max_modularity(graph),
            Cut::Communities(wanted) => {
                within(
                    wanted,
                    "communities",
                    self.roots().count(),
                    self.node_count(),
                )?;
                let mut count = self.node_count();
                let enough_remain = |&cluster: &usize| {
                    count -= self.children(cluster).len() - 1;
                    count >= wanted
                };
                self.merges().take_while(enough_remain).count()
            }
            Cut::Level(level) => {
                within(level, "levels", 0, self.level_count())?;
                self.level_sizes().take(level).sum()
            }
        };
        Ok(self.after_merges(merges))
    }

    fn after_merges(&self, merges: usize) -> Partition {
        let kept = self.node_count() + merges;
        let mut membership = vec![0; self.node_count()];
        let tops =
            (0..kept).filter(|&cluster| self.parent(cluster).is_none_or(|parent| parent >= kept));
        for (community, cluster) in tops.enumerate() {
            for &node in self.members(cluster) {
                membership[node as usize] = community as CommunityId;
            }
        }
        Partition::from_membership(membership)
    }

    fn merges_of_max_modularity(&self, graph: &Graph) -> usize {
        let total = graph.total_weight();
        if total == 0.0 {
            return 0;
        }
        let joined_weights = self.weight_joined_by_each_merge(graph);
        let mut shares: Vec<f64> = graph
            .nodes()
            .map(|node| graph.degree(node) / (2.0 * total))
            .collect();
        let (mut gain, mut best_gain, mut best) = (0.0, 0.0, 0);
        for (merge, cluster) in self.merges().enumerate() {
            let (mut share, mut expected) = (0.0, 0.0);
            for &child in self.children(cluster) {
                expected += 2.0 * share * shares[child];
                share += shares[child];
            }
            shares.push(share);
            gain += joined_weights[merge] / total - expected;
            if gain > best_gain + TIE {
                (best_gain, best) = (gain, merge + 1);
            }
        }
        best
    }

    /// The weight of the edges whose ends each merge is the first to bring together.
    ///
    /// Union by size without path compression keeps the time of every link, in trees of depth log n.
    fn weight_joined_by_each_merge(&self, graph: &Graph) -> Vec<f64> {
        const NEVER: u32 = u32::MAX;
        let mut links: Vec<(NodeId, u32)> = graph.nodes().map(|node| (node, NEVER)).collect();
        let mut leaders: Vec<NodeId> = graph.nodes().collect();
        for (merge, cluster) in (0..).zip(self.merges()) {
            let children = self.children(cluster).iter().copied();
            let largest = children
                .clone()
                .max_by_key(|&child| self.members(child).len())
                .unwrap_or(0);
            for child in children.filter(|&child| child != largest) {
                links[leaders[child] as usize] = (leaders[largest], merge);
            }
            leaders.push(leaders[largest]);
        }
        let mut weights = vec![0.0; self.merges().len()];
        for (mut from, mut to, weight) in graph.edges() {
            let mut merge = NEVER;
            while from != to {
                if links[to as usize].1 < links[from as usize].1 {
                    std::mem::swap(&mut from, &mut to);
                }
                (from, merge) = links[from as usize];
                if merge == NEVER {
                    break;
                }
            }
            if merge != NEVER {
                weights[merge as usize] += weight;
            }
        }
        weights
    }
}
