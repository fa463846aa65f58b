//! Aggregation: the network whose nodes are the communities of another.

use std::ops::Range;

use sodality_graph::{CommunityId, NodeId};

use super::groups::Groups;
use super::network::{Network, Weight};
use super::tally::Tally;
use super::workers::{Workers, poll};
use crate::support::prefetch::{prefetch, prefetch_start};
use crate::{DetectError, Monitor};

/// A large group is summed in instalments of about this many entries, which stay in the cache.
const MAX_LOOSE_ENTRIES: usize = 1 << 12;

/// A network whose nodes are the communities of a finer one. It has no loops.
///
/// Rows stay in the blocks in which threads wrote them, so nothing is counted twice or gathered.
pub(crate) struct Coarse<W: Weight> {
    blocks: Vec<Box<[W::Packed]>>,
    rows: Vec<Row>,
    id_bits: u32,
    entry_count: usize,
}

#[derive(Clone, Copy, Default)]
struct Row {
    start: usize,
    len: u32,
    block: u32,
}

impl<W: Weight> Coarse<W> {
    /// Merges the members of each of `groups`, which were made from `membership`.
    pub(crate) fn aggregate(
        fine: &impl Network<Weight = W>,
        membership: &[CommunityId],
        groups: &Groups,
        workers: &mut Workers<W>,
    ) -> Result<Self, DetectError> {
        let work = fine.work(fine.node_count());
        let tasks = groups.tasks(work);
        let mut rows = vec![Row::default(); groups.len()];
        let mut blocks: Vec<Box<[W::Packed]>> = vec![Box::default(); tasks.len()];
        let aggregation = Aggregation {
            fine,
            membership,
            groups,
            monitor: workers.monitor,
            id_bits: groups.len().next_power_of_two().ilog2(),
        };
        let mut unwritten = &mut rows[..];
        let tasks =
            (tasks.into_iter().zip(&mut blocks).zip(0..)).map(|((groups, block), index)| {
                let rows = unwritten.split_off_mut(..groups.len()).unwrap_or_default();
                (groups, rows, block, index)
            });
        workers.share(work, tasks, |scratch, (groups, rows, block, index)| {
            scratch.packed.clear();
            aggregation.write_rows(groups, index, rows, &mut scratch.packed, &mut scratch.tally)?;
            *block = Box::from(&scratch.packed[..]);
            Ok(())
        })?;
        Ok(Self {
            entry_count: blocks.iter().map(|block| block.len()).sum(),
            blocks,
            rows,
            id_bits: aggregation.id_bits,
        })
    }

    #[inline]
    fn packed_row(&self, node: NodeId) -> &[W::Packed] {
        let Row { start, len, block } = self.rows[node as usize];
        &self.blocks[block as usize][start..start + len as usize]
    }
}

struct Aggregation<'a, N> {
    fine: &'a N,
    membership: &'a [CommunityId],
    groups: &'a Groups,
    monitor: &'a dyn Monitor,
    id_bits: u32,
}

impl<W: Weight, N: Network<Weight = W>> Aggregation<'_, N> {
    fn write_rows(
        &self,
        groups: Range<usize>,
        block: u32,
        rows: &mut [Row],
        packed: &mut Vec<W::Packed>,
        tally: &mut Tally<W>,
    ) -> Result<(), DetectError> {
        let (fine, membership, id_bits) = (self.fine, self.membership, self.id_bits);
        let members = self.groups.members();
        for (group, row) in groups.zip(rows) {
            let mut limit = MAX_LOOSE_ENTRIES;
            tally.clear();
            for place in self.groups.span(group..group + 1) {
                poll(self.monitor, place)?;
                fine.look_ahead(&members[place..], membership);
                tally.extend(fine.row(members[place]).map(|(neighbor, weight)| {
                    let other = membership[neighbor as usize];
                    (other, weight.only_if(other as usize != group))
                }));
                if tally.len() > limit {
                    limit = 2 * tally.combine(self.groups.len()).len() + MAX_LOOSE_ENTRIES;
                }
            }
            let start = packed.len();
            W::pack(tally.combine(self.groups.len()), id_bits, packed);
            let len = (packed.len() - start) as u32;
            *row = Row { start, len, block };
        }
        Ok(())
    }
}

impl<W: Weight> Network for Coarse<W> {
    type Weight = W;

    fn node_count(&self) -> usize {
        self.rows.len()
    }

    fn entry_count(&self) -> usize {
        self.entry_count
    }

    #[inline]
    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, W)> {
        let id_bits = self.id_bits;
        (self.packed_row(node).iter()).map(move |&packed| W::unpack(packed, id_bits))
    }

    #[inline]
    fn prefetch_bounds(&self, node: NodeId) {
        prefetch(&self.rows, node as usize);
    }

    #[inline]
    fn prefetch_row(&self, node: NodeId) {
        prefetch_start(self.packed_row(node));
    }
}
