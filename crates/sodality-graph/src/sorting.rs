//! Sorts edges into rows, in parallel and without a second copy of them.
//!
//! Each task owns a range of rows and reads every edge, so tasks share nothing that they write.

use std::ops::Range;

use rayon::prelude::*;

use crate::NodeId;

/// Beyond this many tasks, rereading the edges costs more than sharing the writes saves.
const MAX_TASKS: usize = 8;
const EDGES_PER_TASK: usize = 1 << 15;
const BATCH: usize = 512;

pub(crate) struct Rows<T> {
    pub(crate) offsets: Vec<usize>,
    pub(crate) entries: Vec<T>,
}

/// The ends of a pair in whose rows it is listed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ends {
    Both,
    From,
    To,
}

/// Puts `entry(edge index, other end)` in the rows of each pair's `ends`, then sorts each row.
pub(crate) fn sorted_rows<T: Copy + Default + Send>(
    node_count: usize,
    pairs: &[(NodeId, NodeId)],
    ends: Ends,
    entry: impl Fn(usize, NodeId) -> T + Sync,
    sort: impl Fn(&mut [T]) + Sync,
) -> Rows<T> {
    let tasks = (pairs.len() / EDGES_PER_TASK)
        .min(rayon::current_num_threads())
        .clamp(1, MAX_TASKS);
    let mut offsets = vec![0; node_count + 1];
    let rows_per_task = node_count.div_ceil(tasks).max(1);
    offsets[1..]
        .par_chunks_mut(rows_per_task)
        .enumerate()
        .for_each(|(task, lengths)| {
            let first = task * rows_per_task;
            for_each_end(pairs, ends, first..first + lengths.len(), |row, _, _| {
                lengths[row] += 1
            });
        });

    // `offsets[v + 1]` is the write cursor of row `v`, so it finishes at the row's end.
    let mut total = 0;
    for cursor in &mut offsets[1..] {
        total += std::mem::replace(cursor, total);
    }
    let mut entries = vec![T::default(); total];

    let mut shares = Vec::with_capacity(tasks);
    let (mut cursors, mut unshared, mut first) = (&mut offsets[1..], &mut entries[..], 0);
    for task in 1..=tasks {
        let base = total - unshared.len();
        let rows = cursors.partition_point(|&start| task == tasks || start < total / tasks * task);
        let end = cursors.get(rows).copied().unwrap_or(total);
        let (own_cursors, own_entries);
        (own_cursors, cursors) = cursors.split_at_mut(rows);
        (own_entries, unshared) = unshared.split_at_mut(end - base);
        shares.push((first, base, own_cursors, own_entries));
        first += rows;
    }
    shares
        .into_par_iter()
        .for_each(|(first, base, cursors, entries)| {
            for_each_end(
                pairs,
                ends,
                first..first + cursors.len(),
                |row, edge, other| {
                    entries[cursors[row] - base] = entry(edge, other);
                    cursors[row] += 1;
                },
            );
            let mut start = 0;
            for &end in cursors.iter() {
                sort(&mut entries[start..end - base]);
                start = end - base;
            }
        });
    Rows { offsets, entries }
}

/// Calls `visit(row within rows, edge index, other end)` for each edge end in `rows`; once for a loop.
///
/// Ends are first gathered without branching, since whether one is in range cannot be predicted.
fn for_each_end(
    pairs: &[(NodeId, NodeId)],
    wanted: Ends,
    rows: Range<usize>,
    mut visit: impl FnMut(usize, usize, NodeId),
) {
    let (first, count) = (rows.start as NodeId, rows.len() as NodeId);
    let mut ends = [(0, 0, 0); 2 * BATCH];
    for (batch, pairs) in pairs.chunks(BATCH).enumerate() {
        let mut found = 0;
        let mut gather = |end: NodeId, index, other, counts: bool| {
            let row = end.wrapping_sub(first);
            // The remainder changes nothing, and spares a check of the bounds.
            ends[found % (2 * BATCH)] = (row, index, other);
            found += usize::from((row < count) & counts);
        };
        let pairs = (0u32..).zip(pairs);
        match wanted {
            Ends::Both => pairs.for_each(|(index, &(from, to))| {
                gather(from, index, to, true);
                gather(to, index, from, from != to);
            }),
            Ends::From => pairs.for_each(|(index, &(from, to))| gather(from, index, to, true)),
            Ends::To => pairs.for_each(|(index, &(from, to))| gather(to, index, from, true)),
        }
        for &(row, index, other) in &ends[..found] {
            visit(row as usize, batch * BATCH + index as usize, other);
        }
    }
}
