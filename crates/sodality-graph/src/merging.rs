//! Turns a list of edges into sorted rows, merging the pairs that it repeats.

use crate::adjacency::Adjacency;
use crate::sorting::{self, Ends, Rows};
use crate::{GraphError, NodeId};

/// What becomes of a pair of nodes that is given more than once, in either direction unless the
/// graph is directed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MergeRule {
    /// One edge of weight 1 if no weight was given at all, and otherwise [`MergeRule::Sum`].
    #[default]
    Auto,
    /// The weights add up; without weights, the edge counts its repeats.
    Sum,
    /// The largest weight is kept.
    Max,
    /// The smallest weight is kept.
    Min,
    /// The mean of the weights.
    Mean,
    /// A repeat is an error.
    Reject,
}

/// What a [`GraphBuilder`](crate::GraphBuilder) did to the edges it was given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuildReport {
    /// Edges that were merged into an earlier one between the same nodes.
    pub merged: usize,
    /// Pairs left out because their weight, after merging, was 0.
    pub zero_weight: usize,
}

/// Edges whose nodes and weights have been checked. It is `pub` only to appear in sealed traits.
#[derive(Debug)]
pub struct EdgeList {
    pub(crate) node_count: usize,
    /// If the edges join two sides; their right ends have been moved past the left side.
    pub(crate) left_count: Option<usize>,
    pub(crate) pairs: Vec<(NodeId, NodeId)>,
    /// One for each pair, or none.
    pub(crate) weights: Vec<f64>,
    pub(crate) merge_rule: MergeRule,
}

impl EdgeList {
    /// One set of rows for each of `sides`, and how many pairs were left out for weighing nothing.
    pub(crate) fn into_rows(
        mut self,
        sides: &[Ends],
    ) -> Result<(Vec<Adjacency>, usize), GraphError> {
        let (mut all, mut zero_weight) = (Vec::new(), 0);
        for (side, &ends) in (1..).zip(sides) {
            let rows;
            (rows, zero_weight) = self
                .rows(ends, side == sides.len())
                .map_err(|error| self.as_given(error))?;
            all.push(rows);
        }
        Ok((all, zero_weight))
    }

    /// The `last` call frees the edges before it merges, which lowers the peak of memory.
    fn rows(&mut self, ends: Ends, last: bool) -> Result<(Adjacency, usize), GraphError> {
        let Self {
            node_count,
            pairs,
            weights,
            merge_rule,
            ..
        } = self;
        if weights.is_empty() {
            let rows = sorting::sorted_rows(
                *node_count,
                pairs,
                ends,
                |_, to| to,
                <[NodeId]>::sort_unstable,
            );
            if last {
                *pairs = Vec::new();
            }
            return Ok((collapse_repeats(rows, *merge_rule)?, 0));
        }
        // Sorting repeats by weight makes their sum independent of the input's order.
        let sort = |row: &mut [(NodeId, f64)]| {
            row.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.total_cmp(&b.1)))
        };
        let given = weights.as_slice();
        let rows =
            sorting::sorted_rows(*node_count, pairs, ends, |edge, to| (to, given[edge]), sort);
        if last {
            (*pairs, *weights) = (Vec::new(), Vec::new());
        }
        merge_weights(&rows, ends, *merge_rule)
    }

    /// Names a repeat by the numbers that it was given with.
    fn as_given(&self, mut error: GraphError) -> GraphError {
        if let GraphError::RepeatedEdge { to, .. } = &mut error {
            *to -= self.left_count.unwrap_or(0) as NodeId;
        }
        error
    }
}

fn collapse_repeats(rows: Rows<NodeId>, merge_rule: MergeRule) -> Result<Adjacency, GraphError> {
    let Rows {
        mut offsets,
        entries: mut targets,
    } = rows;
    let (mut start, mut kept) = (0, 0);
    for (from, end) in (0..).zip(&mut offsets[1..]) {
        let row = &targets[start..*end];
        if let Some(repeat) = row.windows(2).find(|pair| pair[0] == pair[1]) {
            if merge_rule == MergeRule::Reject {
                return Err(GraphError::RepeatedEdge {
                    from,
                    to: repeat[0],
                });
            }
            let mut previous = NodeId::MAX;
            for position in start..*end {
                let to = targets[position];
                targets[kept] = to;
                kept += usize::from(to != previous);
                previous = to;
            }
        } else {
            if kept != start {
                targets.copy_within(start..*end, kept);
            }
            kept += *end - start;
        }
        start = std::mem::replace(end, kept);
    }
    targets.truncate(kept);
    targets.shrink_to_fit();
    Ok(Adjacency::new(offsets, targets, None))
}

/// Returns the rows, and how many pairs were left out for weighing nothing.
fn merge_weights(
    rows: &Rows<(NodeId, f64)>,
    ends: Ends,
    merge_rule: MergeRule,
) -> Result<(Adjacency, usize), GraphError> {
    let mut offsets = Vec::with_capacity(rows.offsets.len());
    let mut targets = Vec::with_capacity(rows.entries.len());
    let mut weights = Vec::with_capacity(rows.entries.len());
    let mut zero_weight = 0;
    offsets.push(0);
    for (from, row) in (0..).zip(rows.offsets.windows(2)) {
        for repeats in rows.entries[row[0]..row[1]].chunk_by(|a, b| a.0 == b.0) {
            let (to, least) = repeats[0];
            let sum = || repeats.iter().map(|&(_, weight)| weight).sum::<f64>();
            let weight = match merge_rule {
                _ if repeats.len() == 1 => least,
                MergeRule::Auto | MergeRule::Sum => sum(),
                MergeRule::Max => repeats[repeats.len() - 1].1,
                MergeRule::Min => least,
                MergeRule::Mean => sum() / repeats.len() as f64,
                MergeRule::Reject => return Err(GraphError::RepeatedEdge { from, to }),
            };
            if weight != 0.0 {
                targets.push(to);
                weights.push(weight);
            } else {
                zero_weight += usize::from(from <= to || ends != Ends::Both);
            }
        }
        offsets.push(targets.len());
    }
    targets.shrink_to_fit();
    weights.shrink_to_fit();
    Ok((Adjacency::new(offsets, targets, Some(weights)), zero_weight))
}
