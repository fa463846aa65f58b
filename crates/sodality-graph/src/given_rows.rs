//! Checks that a caller's compressed rows are those of an undirected graph.

use crate::error::{check_count, check_node, check_weight};
use crate::{GraphError, NodeId};

/// Mirrors lie all over memory. Read so many at a time, their cache misses overlap.
const MIRRORS_AT_ONCE: usize = 512;

pub(crate) fn check_shape(
    offsets: &[usize],
    targets: &[NodeId],
    weights: Option<&[f64]>,
) -> Result<(), GraphError> {
    let reason = if offsets.first() != Some(&0)
        || offsets.last() != Some(&targets.len())
        || !offsets.is_sorted()
    {
        "the offsets must rise from 0 to the number of targets"
    } else if weights.is_some_and(|weights| weights.len() != targets.len()) {
        "there must be as many weights as targets"
    } else {
        return check_count("nodes", offsets.len() - 1);
    };
    Err(GraphError::InvalidMatrix {
        reason: reason.to_owned(),
    })
}

/// Rows are visited in ascending order, so each entry's mirror is the next unmatched one in its row.
pub(crate) fn check_symmetry(
    offsets: &[usize],
    targets: &[NodeId],
    weights: Option<&[f64]>,
) -> Result<(), GraphError> {
    let node_count = offsets.len() - 1;
    let weight_at = |position: usize| weights.map_or(1.0, |weights| weights[position]);
    let invalid = |reason| Err(GraphError::InvalidMatrix { reason });
    let unmirrored = |from, to| {
        invalid(format!(
            "row {to} does not mirror its column at entry ({from}, {to})"
        ))
    };
    let mut matched = vec![0u32; node_count];
    let mut unread = Vec::new();
    for (from, row) in (0..).zip(offsets.windows(2)) {
        if !targets[row[0]..row[1]].is_sorted_by(|a, b| a < b) {
            return invalid(format!("row {from} is not strictly ascending"));
        }
        let unmatched = row[0] + matched[from as usize] as usize..row[1];
        for (position, &to) in unmatched.clone().zip(&targets[unmatched]) {
            let weight = weight_at(position);
            check_node(to, node_count)?;
            check_weight(from, to, weight)?;
            if weight == 0.0 {
                return invalid(format!("entry ({from}, {to}) is a stored 0"));
            }
            let mirror = offsets[to as usize] + matched[to as usize] as usize;
            if mirror >= offsets[to as usize + 1] {
                return unmirrored(from, to);
            }
            unread.push((from, to, weight, mirror));
            matched[to as usize] += 1;
        }
        if unread.len() >= MIRRORS_AT_ONCE || from as usize + 1 == node_count {
            for (from, to, weight, mirror) in unread.drain(..) {
                if targets[mirror] != from || weight_at(mirror) != weight {
                    return unmirrored(from, to);
                }
            }
        }
    }
    Ok(())
}
