//! Every node's ranking of all the others, and how ties in it are broken.

use std::fmt;

use sodality_graph::{GraphError, NodeId};

use crate::DetectError;
use crate::support::rng::{shuffled_nodes, stream};

/// A node of a ranking. There are n² of them, so they are kept short.
pub(super) type Point = u16;

/// Affinities that differ by less than this share are a tie.
const TIE: f64 = 1e-10;

/// For every node, all nodes from nearest to farthest, itself first.
///
/// This is all that [`StableHierarchy`](crate::StableHierarchy) sees of a graph, so it also takes a
/// ranking in place of one: of points in space, say, or of documents by similarity. A ranking holds
/// at most 65,535 nodes, in 2n² bytes.
///
/// ```
/// # mod sodality { pub use sodality_algorithms::*; }
/// use sodality::{Detector, NeighborRanking, StableHierarchy};
///
/// let places = [0.0, 0.1, 0.3, 5.0, 5.2, 5.3_f64];
/// let closeness = places.map(|from| places.map(|to| -(from - to).abs()));
/// let ranking = NeighborRanking::from_affinities(closeness, 0)?;
/// assert!(ranking.neighbors(3).eq([3, 4, 5, 2, 1, 0]));
///
/// let hierarchy = StableHierarchy::new().noise(0.4).detect(&ranking)?;
/// assert!(hierarchy.to_cover()?.communities().any(|members| members == [3, 4, 5]));
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct NeighborRanking {
    node_count: usize,
    rows: Vec<Point>,
}

impl NeighborRanking {
    /// Takes, for each node, every other node from nearest to farthest. A node may stand anywhere
    /// in its own row, or be left out: it always ranks first.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidMatrix`] names a row that lacks a node, repeats one or has an unknown
    /// one; [`GraphError::TooLarge`] if the ranking cannot be held.
    pub fn from_rows(
        rows: impl IntoIterator<Item: AsRef<[NodeId]>, IntoIter: ExactSizeIterator>,
    ) -> Result<Self, DetectError> {
        let rows = rows.into_iter();
        let mut ranking = Self::blank(rows.len())?;
        let node_count = ranking.node_count;
        for (node, (given, row)) in rows.zip(ranking.rows_mut()).enumerate() {
            let others = (given.as_ref().iter()).filter(|&&other| other as usize != node);
            let mut is_listed = vec![false; node_count];
            (row[0], is_listed[node]) = (node as Point, true);
            for (rank, &other) in (1..).zip(others) {
                match is_listed.get_mut(other as usize) {
                    None => return invalid(node, format!("has the unknown node {other}")),
                    Some(true) => return invalid(node, format!("has node {other} twice")),
                    Some(listed) => (row[rank], *listed) = (other as Point, true),
                }
            }
            if let Some(missing) = is_listed.iter().position(|listed| !listed) {
                return invalid(node, format!("lacks node {missing}"));
            }
        }
        Ok(ranking)
    }

    /// Ranks each row of a square matrix by falling affinity. The matrix need not be symmetric or
    /// positive, so negated distances serve. Values equal to ten digits are ranked by one random
    /// order, which all rows share.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidMatrix`] names a row of the wrong length or with a value that is not
    /// finite; [`GraphError::TooLarge`] if the ranking cannot be held.
    pub fn from_affinities(
        rows: impl IntoIterator<Item: AsRef<[f64]>, IntoIter: ExactSizeIterator>,
        rng_seed: u64,
    ) -> Result<Self, DetectError> {
        let rows = rows.into_iter();
        let mut ranking = Self::blank(rows.len())?;
        let ties = TieOrder::new(ranking.node_count, rng_seed);
        for (node, (given, row)) in rows.zip(ranking.rows_mut()).enumerate() {
            let given = given.as_ref();
            if given.len() != row.len() {
                return invalid(
                    node,
                    format!("has {} values, not {}", given.len(), row.len()),
                );
            }
            if let Some(column) = given.iter().position(|value| !value.is_finite()) {
                return invalid(node, format!("has {} in column {column}", given[column]));
            }
            ties.rank(node, given, row);
        }
        Ok(ranking)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// All nodes from the nearest to `node` to the farthest; none if there is no such node.
    pub fn neighbors(
        &self,
        node: NodeId,
    ) -> impl Iterator<Item = NodeId> + ExactSizeIterator + Clone + '_ {
        let is_known = (node as usize) < self.node_count;
        let row = if is_known {
            self.row(node as usize)
        } else {
            &[]
        };
        row.iter().map(|&point| NodeId::from(point))
    }

    /// Rows for the caller to fill.
    pub(super) fn blank(node_count: usize) -> Result<Self, GraphError> {
        let mut rows = Vec::new();
        if node_count > usize::from(Point::MAX)
            || rows.try_reserve_exact(node_count * node_count).is_err()
        {
            return Err(GraphError::TooLarge {
                what: "nodes that all rank each other",
                count: node_count,
            });
        }
        rows.resize(node_count * node_count, 0);
        Ok(Self { node_count, rows })
    }

    #[inline]
    pub(super) fn row(&self, point: usize) -> &[Point] {
        &self.rows[point * self.node_count..][..self.node_count]
    }

    pub(super) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [Point]> {
        self.rows.chunks_mut(self.node_count.max(1))
    }
}

impl fmt::Debug for NeighborRanking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NeighborRanking")
            .field("node_count", &self.node_count)
            .finish_non_exhaustive()
    }
}

fn invalid<T>(row: usize, fault: String) -> Result<T, DetectError> {
    let reason = format!("row {row} {fault}");
    Err(GraphError::InvalidMatrix { reason }.into())
}

/// The one random order that breaks every tie.
pub(super) struct TieOrder(Vec<NodeId>);

impl TieOrder {
    pub(super) fn new(node_count: usize, rng_seed: u64) -> Self {
        Self(shuffled_nodes(node_count, &mut stream(rng_seed, 0)))
    }

    /// Fills `row` with `node`, and then the others by falling affinity.
    pub(super) fn rank(&self, node: usize, affinities: &[f64], row: &mut [Point]) {
        // Integers sort fastest. The low bits, which are worth less than a tie, hold the position
        // in the random order.
        let key = |(position, &other): (usize, &NodeId)| {
            let bits = affinities[other as usize].to_bits();
            // As unsigned integers, these bits are in the opposite order to the affinities.
            let falling = if bits >> 63 == 1 {
                bits
            } else {
                !bits ^ 1 << 63
            };
            (other as usize != node)
                .then_some(falling >> Point::BITS << Point::BITS | position as u64)
        };
        let mut keys: Vec<u64> = self.0.iter().enumerate().filter_map(key).collect();
        keys.sort_unstable();
        let node_of = |key: u64| self.0[usize::from(key as Point)];
        let are_tied = |&first: &u64, &second: &u64| {
            let [high, low] = [first, second].map(|key| affinities[node_of(key) as usize]);
            high - low <= TIE * high.abs()
        };
        for run in keys.chunk_by_mut(are_tied) {
            run.sort_unstable_by_key(|&key| key as Point);
        }
        row[0] = node as Point;
        for (slot, key) in row[1..].iter_mut().zip(keys) {
            *slot = node_of(key) as Point;
        }
    }
}

/// Rounds down a product that rounding may have left just short of a whole number, as 6 × (1/6).
pub(super) fn whole_part(value: f64) -> usize {
    (value + 1e-9) as usize
}
