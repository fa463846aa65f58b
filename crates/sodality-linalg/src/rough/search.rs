//! Breadth-first search, one component after another.

use std::ops::Range;

use sodality_graph::{Graph, NodeId};

use crate::panel::{BLOCK, NARROW, Passes, nothing, prefetch};

const ROWS_AHEAD: usize = 12;
/// A large level that is this many times the last shows a graph without near and far.
const EXPLOSION: usize = 5;

pub(super) struct Search<'a> {
    graph: &'a Graph,
    seen: Vec<bool>,
    unseen: usize,
    /// Has one spare place, as a node is written before it is known whether it is new.
    pub(super) order: Vec<NodeId>,
    pub(super) found: usize,
}

impl<'a> Search<'a> {
    /// The nodes that are `left_out` must all differ.
    pub(super) fn new(graph: &'a Graph, left_out: impl ExactSizeIterator<Item = NodeId>) -> Self {
        let (unseen, mut seen) = (
            graph.node_count() - left_out.len(),
            vec![false; graph.node_count()],
        );
        left_out.for_each(|node| seen[node as usize] = true);
        Self {
            graph,
            order: vec![0; unseen + 1],
            seen,
            unseen,
            found: 0,
        }
    }

    /// Appends the component of `root` and returns its depth, unless it has been seen.
    ///
    /// Once the levels explode, the order within them is no use to the cache. They are then ascending,
    /// which lets the few nodes that are left look for the level, instead of it for them (Beamer,
    /// Asanović and Patterson 2012). Either way gives the same order.
    pub(super) fn component_of(&mut self, root: NodeId) -> Option<usize> {
        if std::mem::replace(&mut self.seen[root as usize], true) {
            return None;
        }
        self.order[self.found] = root;
        let (mut level, mut depth, mut has_exploded) = (self.found..self.found + 1, 0, false);
        self.found += 1;
        loop {
            self.unseen -= level.len();
            if has_exploded && self.seen.len() <= 16 * level.len() {
                self.bottom_up(level.clone());
            } else {
                self.top_down(level.clone());
                if has_exploded {
                    self.order[level.end..self.found].sort_unstable();
                }
            }
            let next = level.end..self.found;
            if next.is_empty() {
                return Some(depth);
            }
            has_exploded |= next.len() >= EXPLOSION * level.len().max(BLOCK / 2);
            (level, depth) = (next, depth + 1);
        }
    }

    fn top_down(&mut self, level: Range<usize>) {
        let (order, seen, mut found) = (&mut self.order[..], &mut self.seen[..], self.found);
        let all = found + self.unseen;
        for place in level {
            if found == all {
                break;
            }
            prefetch_rows(self.graph, &order[place..found], false);
            for &neighbor in self.graph.neighbors(order[place]) {
                order[found] = neighbor;
                found += usize::from(!std::mem::replace(&mut seen[neighbor as usize], true));
            }
        }
        self.found = found;
    }

    fn bottom_up(&mut self, level: Range<usize>) {
        let mut is_in_level = vec![false; self.seen.len()];
        (self.order[level].iter()).for_each(|&node| is_in_level[node as usize] = true);
        let graph = self.graph;
        let blocks = Passes::new(graph.edge_count(), NARROW).map(
            &mut self.seen,
            nothing(),
            |first, seen, _| {
                let touches = |node| {
                    graph
                        .neighbors(node)
                        .iter()
                        .any(|&other| is_in_level[other as usize])
                };
                let found = (first as NodeId..)
                    .zip(seen)
                    .filter(|(node, seen)| !**seen && touches(*node));
                found
                    .map(|(node, seen)| {
                        *seen = true;
                        node
                    })
                    .collect::<Vec<_>>()
            },
        );
        for block in blocks {
            self.order[self.found..][..block.len()].copy_from_slice(&block);
            self.found += block.len();
        }
    }
}

/// Starts loading the rows of nodes that are soon to be visited, and before that, where they are.
#[inline(always)]
pub(super) fn prefetch_rows(graph: &Graph, upcoming: &[NodeId], with_weights: bool) {
    let (offsets, targets, weights) = graph.as_csr();
    if let (Some(&near), Some(&far)) = (upcoming.get(ROWS_AHEAD), upcoming.get(2 * ROWS_AHEAD)) {
        prefetch(offsets, far as usize);
        let start = offsets[near as usize];
        prefetch(targets, start);
        prefetch(targets, start + 15);
        if let Some(weights) = weights.filter(|_| with_weights) {
            [0, 8, 15]
                .into_iter()
                .for_each(|skip| prefetch(weights, start + skip));
        }
    }
}
