//! Balcan and Liang's definitions, as tests of a given set of nodes.

use sodality_graph::{GraphError, NodeId};

use super::ranking::{NeighborRanking, Point, whole_part};
use crate::DetectError;
use crate::support::check;

impl NeighborRanking {
    /// Whether `members` are an α-compact blob (Balcan and Liang's Definition 1).
    ///
    /// In a blob of s nodes, at most αn of a member's s nearest are outside it, and at most αn of
    /// any other node's s nearest are inside it. Costs O(n s).
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Graph, StableHierarchy};
    ///
    /// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
    /// let ranking = StableHierarchy::new().ranking(&graph)?;
    /// assert!(ranking.is_compact_blob(&[0, 1, 2], 0.0)?);
    /// assert!(!ranking.is_compact_blob(&[1, 2, 3], 0.0)?);
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An `alpha` outside 0 to 1, or a node that is unknown or repeated.
    pub fn is_compact_blob(&self, members: &[NodeId], alpha: f64) -> Result<bool, DetectError> {
        check::within("alpha", alpha, 0.0..=1.0)?;
        let is_member = self.flags(members)?;
        let view = View::new(self, &vec![false; self.node_count()], members.len(), alpha);
        Ok(view.is_blob(&is_member, members.len()))
    }

    /// Whether `members` are an (α, β, ν)-stable community when `bad_nodes` are the bad points
    /// (Balcan and Liang's Definition 3; with none and ν = 0, Definition 2).
    ///
    /// There may be at most νn bad nodes, and they are struck from the community and from every
    /// ranking. Each member left must then lie in an α-compact blob of more than 6(α + ν)n members.
    /// A share β of that blob must have at most αn outsiders among their c nearest, where c counts
    /// the members. No outsider may have more than αn members among its c nearest.
    ///
    /// The blobs need not be given: all are found. Costs O(c³) to propose them, and O(n c) to test
    /// each. With β ≥ 5/6, [`StableHierarchy`](crate::StableHierarchy) at a noise of (α + ν)n has a
    /// cluster that differs from a stable community in bad nodes only.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Graph, StableHierarchy};
    ///
    /// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
    /// let ranking = StableHierarchy::new().ranking(&graph)?;
    /// assert!(ranking.is_stable_community(&[3, 4, 5], &[], 0.05, 1.0, 0.0)?);
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An `alpha`, `beta` or `nu` outside 0 to 1, or a node that is unknown or repeated.
    pub fn is_stable_community(
        &self,
        members: &[NodeId],
        bad_nodes: &[NodeId],
        alpha: f64,
        beta: f64,
        nu: f64,
    ) -> Result<bool, DetectError> {
        check::within("alpha", alpha, 0.0..=1.0)?;
        check::within("beta", beta, 0.0..=1.0)?;
        check::within("nu", nu, 0.0..=1.0)?;
        let (mut is_member, is_bad) = (self.flags(members)?, self.flags(bad_nodes)?);
        (bad_nodes.iter()).for_each(|&node| is_member[node as usize] = false);
        let size = self.node_count();
        let good: Vec<usize> = (0..size).filter(|&node| is_member[node]).collect();
        let view = View::new(self, &is_bad, good.len(), alpha);
        let fits = |node: usize| view.fits(node, &is_member, good.len());
        if bad_nodes.len() > whole_part(nu * size as f64)
            || !(0..size).all(|node| is_member[node] || fits(node))
        {
            return Ok(false);
        }

        let is_great: Vec<bool> = (0..size).map(fits).collect();
        let is_mostly_great = |blob: &[usize]| {
            let others = blob.iter().filter(|&&node| !is_great[node]).count();
            others <= whole_part((1.0 - beta) * blob.len() as f64)
        };
        let min_size = whole_part(6.0 * (alpha + nu) * size as f64) + 1;
        let ranks = view.ranks(&good);
        let mut is_covered = vec![false; size];
        for &node in &good {
            if !is_covered[node] {
                let mut blobs = view.blobs_around(node, &good, &ranks, min_size);
                let Some(blob) = blobs.find(|blob| is_mostly_great(blob)) else {
                    return Ok(false);
                };
                blob.into_iter().for_each(|node| is_covered[node] = true);
            }
        }
        Ok(true)
    }

    fn flags(&self, nodes: &[NodeId]) -> Result<Vec<bool>, GraphError> {
        let node_count = self.node_count();
        let mut flags = vec![false; node_count];
        for &node in nodes {
            match flags.get_mut(node as usize) {
                None => return Err(GraphError::UnknownNode { node, node_count }),
                Some(true) => return Err(GraphError::RepeatedNode { node }),
                Some(flag) => *flag = true,
            }
        }
        Ok(flags)
    }
}

/// The start of every ranking, with the bad nodes struck out.
struct View {
    /// Empty for a bad node.
    rows: Vec<Vec<Point>>,
    /// ⌊αn⌋.
    allowance: usize,
}

impl View {
    fn new(ranking: &NeighborRanking, is_bad: &[bool], length: usize, alpha: f64) -> Self {
        let row = |node: usize| {
            let good = (ranking.row(node).iter()).filter(|&&other| !is_bad[usize::from(other)]);
            (good.take(if is_bad[node] { 0 } else { length }).copied()).collect()
        };
        Self {
            rows: (0..is_bad.len()).map(row).collect(),
            allowance: whole_part(alpha * is_bad.len() as f64),
        }
    }

    /// Whether few enough of the `size` nearest to `node` are on the other side of the set's
    /// border.
    fn fits(&self, node: usize, is_member: &[bool], size: usize) -> bool {
        let mut across = (self.rows[node].iter().take(size))
            .filter(|&&other| is_member[usize::from(other)] != is_member[node]);
        across.nth(self.allowance).is_none()
    }

    fn is_blob(&self, is_member: &[bool], size: usize) -> bool {
        (0..self.rows.len()).all(|node| self.fits(node, is_member, size))
    }

    /// For each of `nodes`, the rank that it gives to every node, or `Point::MAX` if out of view.
    fn ranks(&self, nodes: &[usize]) -> Vec<Vec<Point>> {
        let ranks_from = |&node: &usize| {
            let mut ranks = vec![Point::MAX; self.rows.len()];
            for (rank, &other) in self.rows[node].iter().enumerate() {
                ranks[usize::from(other)] = rank as Point;
            }
            ranks
        };
        nodes.iter().map(ranks_from).collect()
    }

    /// Every blob of at least `min_size` nodes that holds `node` and lies within `community`.
    ///
    /// Two members of a blob of s nodes share at least s − 2αn of their s nearest, and a member and
    /// an outsider at most 2αn. So above 4αn there is one candidate of each size.
    fn blobs_around(
        &self,
        node: usize,
        community: &[usize],
        ranks: &[Vec<Point>],
        min_size: usize,
    ) -> impl Iterator<Item = Vec<usize>> {
        let mut shared = vec![0; community.len()];
        let mut is_near = vec![false; self.rows.len()];
        (1..=community.len()).filter_map(move |size| {
            let latest = usize::from(self.rows[node][size - 1]);
            let mut candidate = Vec::new();
            for ((&other, ranks), shared) in community.iter().zip(ranks).zip(&mut shared) {
                *shared += usize::from(usize::from(ranks[latest]) < size)
                    + usize::from(is_near[usize::from(self.rows[other][size - 1])]);
                candidate.extend((*shared + 2 * self.allowance >= size).then_some(other));
            }
            is_near[latest] = true;
            if size < min_size || candidate.len() != size {
                return None;
            }
            let mut is_member = vec![false; self.rows.len()];
            candidate.iter().for_each(|&node| is_member[node] = true);
            self.is_blob(&is_member, size).then_some(candidate)
        })
    }
}
