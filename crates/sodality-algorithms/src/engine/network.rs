//! One view of the input graph and of its aggregates, compiled once for counts and once for reals.

use std::hint::select_unpredictable;
use std::ops::{Add, AddAssign, Sub, SubAssign};

use sodality_graph::{Graph, NodeId};

use crate::support::prefetch::{prefetch, prefetch_start};

/// The weight of an edge, or a sum of them.
pub(crate) trait Weight:
    Copy
    + Default
    + PartialOrd
    + Send
    + Sync
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + AddAssign
    + SubAssign
{
    /// A neighbour and a weight, as an aggregate graph stores them.
    type Packed: Copy + Default + Send + Sync;

    const ZERO: Self;

    /// Takes a value that the type can hold exactly.
    fn from_real(value: f64) -> Self;

    /// A number that is 0 for a weight of 0, and rises with the weight.
    fn to_bits(self) -> u64;

    /// Appends edges whose targets are below 2^`id_bits`.
    fn pack(edges: &[(NodeId, Self)], id_bits: u32, row: &mut Vec<Self::Packed>);

    fn unpack(packed: Self::Packed, id_bits: u32) -> (NodeId, Self);

    /// Itself or 0, without a branch.
    #[inline]
    fn only_if(self, condition: bool) -> Self {
        select_unpredictable(condition, self, Self::ZERO)
    }
}

/// A count shares 32 bits with its target, and one too large for its share becomes parallel edges.
/// So an aggregate of an unweighted graph never takes more room than the graph.
impl Weight for u32 {
    type Packed = u32;

    const ZERO: Self = 0;

    #[inline]
    fn from_real(value: f64) -> Self {
        value as u32
    }

    #[inline]
    fn to_bits(self) -> u64 {
        self.into()
    }

    #[inline]
    fn pack(edges: &[(NodeId, u32)], id_bits: u32, row: &mut Vec<u32>) {
        let most = u32::MAX >> id_bits;
        let packed = |target, count: u32| count.min(most) << id_bits | target;
        row.extend(edges.iter().map(|&(target, count)| packed(target, count)));
        if edges.iter().fold(0, |bits, &(_, count)| bits | count) > most {
            for &(target, count) in edges {
                let rests = (1..count.div_ceil(most)).map(|written| count - written * most);
                row.extend(rests.map(|rest| packed(target, rest)));
            }
        }
    }

    #[inline]
    fn unpack(packed: u32, id_bits: u32) -> (NodeId, u32) {
        (packed & ((1 << id_bits) - 1), packed >> id_bits)
    }
}

/// Twelve bytes, where a tuple would take sixteen.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(crate) struct RealEdge(NodeId, f64);

impl Weight for f64 {
    type Packed = RealEdge;

    const ZERO: Self = 0.0;

    #[inline]
    fn from_real(value: f64) -> Self {
        value
    }

    #[inline]
    fn to_bits(self) -> u64 {
        f64::to_bits(self)
    }

    #[inline]
    fn pack(edges: &[(NodeId, f64)], _: u32, row: &mut Vec<RealEdge>) {
        row.extend(
            edges
                .iter()
                .map(|&(target, weight)| RealEdge(target, weight)),
        );
    }

    #[inline]
    fn unpack(packed: RealEdge, _: u32) -> (NodeId, f64) {
        (packed.0, packed.1)
    }
}

/// The most nodes for which a table of 32-bit numbers stays in a core's own cache.
pub(super) const MAX_CACHED_NODES: usize = 1 << 17;

/// Rows of weighted neighbours. A row need not be sorted, and may name a neighbour twice.
pub(crate) trait Network: Sync {
    type Weight: Weight;

    fn node_count(&self) -> usize;

    /// The total length of the rows.
    fn entry_count(&self) -> usize;

    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, Self::Weight)>;

    /// Starts loading the record of where the row is.
    fn prefetch_bounds(&self, node: NodeId);

    fn prefetch_row(&self, node: NodeId);

    /// Starts loading the rows of the nodes that will be visited next, and what a `table` too large
    /// for the cache says of their neighbours.
    #[inline(always)]
    fn look_ahead(&self, upcoming: &[NodeId], table: &[u32]) {
        if let Some(&node) = upcoming.get(12) {
            self.prefetch_bounds(node);
        }
        if let Some(&node) = upcoming.get(6) {
            self.prefetch_row(node);
        }
        if table.len() > MAX_CACHED_NODES
            && let Some(&node) = upcoming.get(2)
        {
            (self.row(node)).for_each(|(neighbor, _)| prefetch(table, neighbor as usize));
        }
    }

    /// The cost of visiting `nodes` average nodes, in row entries.
    fn work(&self, nodes: usize) -> usize {
        const NODE_OVERHEAD: usize = 8;
        nodes.saturating_mul(self.entry_count() / self.node_count().max(1) + NODE_OVERHEAD)
    }
}

/// An unweighted graph, all of whose sums of degrees fit 32 bits.
pub(crate) struct Counted<'a> {
    offsets: &'a [usize],
    targets: &'a [NodeId],
}

impl<'a> Counted<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Option<Self> {
        let (offsets, targets, weights) = graph.as_csr();
        let fits = graph.edge_count().max(graph.node_count()) < 1 << 31;
        (fits && weights.is_none()).then_some(Self { offsets, targets })
    }

    #[inline]
    fn neighbors(&self, node: NodeId) -> &[NodeId] {
        &self.targets[self.offsets[node as usize]..self.offsets[node as usize + 1]]
    }
}

impl Network for Counted<'_> {
    type Weight = u32;

    fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    fn entry_count(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, u32)> {
        self.neighbors(node).iter().map(|&neighbor| (neighbor, 1))
    }

    #[inline]
    fn prefetch_bounds(&self, node: NodeId) {
        prefetch(self.offsets, node as usize);
    }

    #[inline]
    fn prefetch_row(&self, node: NodeId) {
        prefetch_start(self.neighbors(node));
    }
}

/// Any graph.
pub(crate) struct Weighted<'a>(pub(crate) &'a Graph);

impl Network for Weighted<'_> {
    type Weight = f64;

    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    fn entry_count(&self) -> usize {
        self.0.as_csr().1.len()
    }

    #[inline]
    fn row(&self, node: NodeId) -> impl ExactSizeIterator<Item = (NodeId, f64)> {
        let (offsets, targets, weights) = self.0.as_csr();
        let row = offsets[node as usize]..offsets[node as usize + 1];
        let weights = weights.map_or(&[][..], |weights| &weights[row.clone()]);
        // Unlike the graph's own iterator, this one fills a vector without a check for each item.
        let edges = targets[row].iter().enumerate();
        edges.map(|(index, &neighbor)| (neighbor, weights.get(index).copied().unwrap_or(1.0)))
    }

    #[inline]
    fn prefetch_bounds(&self, node: NodeId) {
        prefetch(self.0.as_csr().0, node as usize);
    }

    #[inline]
    fn prefetch_row(&self, node: NodeId) {
        let (offsets, targets, weights) = self.0.as_csr();
        let row = offsets[node as usize]..offsets[node as usize + 1];
        prefetch_start(&targets[row.clone()]);
        if let Some(weights) = weights {
            prefetch_start(&weights[row]);
        }
    }
}
