//! Chooses the part of a tree that fits a number of rows.
//!
//! The top of a large tree is often a long chain from which single nodes fall off. So rather than
//! cut at a height, the outline drops the branches below some size, and keeps the forks that remain.

use std::cmp::Reverse;

use sodality_graph::Hierarchy;

/// A cluster that is drawn, and the fork from which it hangs.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) cluster: usize,
    pub(super) fork: Option<usize>,
}

pub(super) struct Outline {
    /// The size of the smallest branch that is followed.
    pub(super) min_size: usize,
    /// The branches that do not fork again, from top to bottom.
    pub(super) rows: Vec<Branch>,
    /// Children before parents.
    pub(super) forks: Vec<Branch>,
}

impl Outline {
    pub(super) fn new(hierarchy: &Hierarchy, max_rows: usize) -> Self {
        let min_size = min_size(hierarchy, max_rows);
        let size = |cluster: usize| hierarchy.members(cluster).len();
        let followed = |clusters: &mut dyn Iterator<Item = usize>| {
            let mut large: Vec<usize> = clusters
                .filter(|&cluster| size(cluster) >= min_size)
                .collect();
            // The last is drawn first.
            large.sort_by_key(|&cluster| (size(cluster), Reverse(cluster)));
            large
        };
        let hanging = |clusters: Vec<usize>, fork| {
            clusters
                .into_iter()
                .map(move |cluster| Branch { cluster, fork })
        };

        let (mut rows, mut forks) = (Vec::new(), Vec::new());
        let mut pending: Vec<Branch> = hanging(followed(&mut hierarchy.roots()), None).collect();
        while let Some(branch) = pending.pop() {
            let (mut cluster, mut children) = (branch.cluster, vec![branch.cluster]);
            while let [only] = children[..] {
                (cluster, children) = (
                    only,
                    followed(&mut hierarchy.children(only).iter().copied()),
                );
            }
            if children.is_empty() {
                rows.push(branch);
            } else {
                forks.push(Branch { cluster, ..branch });
                pending.extend(hanging(children, Some(cluster)));
            }
        }
        forks.sort_by_key(|fork| fork.cluster);
        Self {
            min_size,
            rows,
            forks,
        }
    }
}

/// The lowest size at which the rows fit. Each row ends in a cluster of that size or more whose
/// children are all smaller.
fn min_size(hierarchy: &Hierarchy, max_rows: usize) -> usize {
    let size = |cluster: usize| hierarchy.members(cluster).len();
    let mut change = vec![0isize; hierarchy.node_count() + 2];
    for cluster in 0..hierarchy.merges().end {
        let largest_child = hierarchy
            .children(cluster)
            .iter()
            .map(|&child| size(child))
            .max();
        change[largest_child.unwrap_or(0) + 1] += 1;
        change[size(cluster) + 1] -= 1;
    }
    let mut rows = 0;
    let fits = |&size: &usize| {
        rows += change[size];
        rows as usize <= max_rows
    };
    (1..change.len()).find(fits).unwrap_or(1)
}
