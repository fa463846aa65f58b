use sodality_graph::{Cover, Hierarchy, NodeId, Partition};

use super::best_match::{jaccard_of_counts, mean_row_f1};
use super::hierarchy::ClusterIndex;
use super::table::{Cell, Table, mean, occupied};
use crate::MetricError;
use crate::error::require_same_nodes;

/// A ground truth, and the metrics in which it and the result do not play the same part.
///
/// It may overlap, and may label only some of the nodes.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::metrics::Truth;
/// use sodality::{Cover, Partition};
///
/// let truth = Truth::new(Cover::from_communities(4, [[0, 1], [2, 3]])?);
/// let found = Partition::from_membership([0, 0, 1, 2]);
/// assert_eq!(truth.theta(&found)?, 0.75);
/// assert_eq!(truth.recovery_error(&found)?, 0.125);
/// assert_eq!(truth.fraction_correct(&found)?, 0.75);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Each metric gives [`MetricError::Undefined`] if the truth has no community, and
/// [`MetricError::Graph`] if the result has another number of nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Truth {
    cover: Cover,
}

impl Truth {
    /// Takes a cover or a partition as the truth.
    pub fn new(communities: impl Into<Cover>) -> Self {
        Self {
            cover: communities.into(),
        }
    }

    /// The true communities, for the symmetric metrics.
    pub fn cover(&self) -> &Cover {
        &self.cover
    }

    /// The truth and `found` on the labelled nodes alone, so that no metric holds it against a
    /// result that it also places the others.
    ///
    /// Nodes are renumbered in order; communities keep their numbers. Costs O(n + M).
    ///
    /// ```
    /// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
    /// use sodality::{Cover, Partition};
    ///
    /// use sodality::metrics::{Truth, nmi};
    ///
    /// let partial = Truth::new(Cover::from_communities(6, [[0, 1], [4, 5]])?);
    /// let (truth, found) = partial.restrict(Partition::from_membership([0, 0, 0, 1, 1, 1]))?;
    /// assert_eq!(truth.theta(&found)?, 1.0);
    /// assert_eq!(nmi(&truth.cover().to_partition()?, &found.to_partition()?)?, 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`MetricError::Graph`] if the node counts differ.
    pub fn restrict(&self, found: impl Into<Cover>) -> Result<(Self, Cover), MetricError> {
        let found = found.into();
        require_same_nodes(self.cover.node_count(), found.node_count())?;
        let mut new_ids = vec![None; found.node_count()];
        let mut count = 0;
        for node in self.labelled_nodes() {
            new_ids[node as usize] = Some(count);
            count += 1;
        }
        let restricted = |cover: &Cover| {
            let communities = (cover.communities())
                .map(|members| members.iter().filter_map(|&node| new_ids[node as usize]));
            Cover::numbered(count as usize, communities)
        };
        Ok((Self::new(restricted(&self.cover)?), restricted(&found)?))
    }

    /// The share of the labelled nodes that `found` puts in a true community of theirs *under the
    /// same number* (the Q of Dreier, 2014).
    ///
    /// It suits seeded results, which keep the numbers of their seeds. An unassigned node is
    /// wrong. Costs O(n + M).
    ///
    /// # Errors
    ///
    /// See [`Truth`].
    pub fn fraction_correct(&self, found: &Partition) -> Result<f64, MetricError> {
        self.require_comparable("fraction correct", found.node_count())?;
        Ok(mean(self.labelled_nodes().map(|node| {
            let is_true = |community| self.cover.communities_of(node).contains(&community);
            f64::from(found.community_of(node).is_some_and(is_true))
        })))
    }

    /// The suitability Θ (Padrol-Sureda and others, 2010), from 0 to 1.
    ///
    /// Each found community goes to the true one of highest [`jaccard`](crate::jaccard). A
    /// true community scores the mean similarity of those it gets, or 0 if it gets none, and Θ is
    /// the mean score. So that numbering cannot matter, a tie goes to all who are tied, and a found
    /// community that meets no true one goes to none. Costs O(n + X log X).
    ///
    /// # Errors
    ///
    /// See [`Truth`].
    pub fn theta(&self, found: impl Into<Cover>) -> Result<f64, MetricError> {
        let table = self.table("theta", found)?;
        let similarity = |cell: &Cell| jaccard_of_counts(cell.common, table.sizes_at(cell));
        let mut best = vec![0.0; table.column_sizes.len()];
        for cell in &table.cells {
            best[cell.column] = similarity(cell).max(best[cell.column]);
        }
        Ok(mean(table.rows().map(|(_, cells)| {
            let mut won = (cells.iter())
                .filter(|cell| similarity(cell) == best[cell.column])
                .map(similarity)
                .peekable();
            if won.peek().is_some() { mean(won) } else { 0.0 }
        })))
    }

    /// The mean F1 score of each true community against its best match in `found`, from 0 to 1.
    ///
    /// This half of [`best_match_f1`](crate::best_match_f1) does not mind extra communities, so it
    /// suits a truth that lists only some. Costs O(n + X log X).
    ///
    /// ```
    /// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
    /// use sodality::{Cover, Partition, metrics};
    ///
    /// let truth = metrics::Truth::new(Cover::from_communities(4, [[0, 1]])?);
    /// assert_eq!(truth.one_sided_f1(Partition::from_membership([0, 0, 1, 1]))?, 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// See [`Truth`].
    pub fn one_sided_f1(&self, found: impl Into<Cover>) -> Result<f64, MetricError> {
        Ok(mean_row_f1(&self.table("one-sided F1", found)?))
    }

    /// Balcan and Liang's recovery error (2013), from 0 to 1: the share of all nodes by which a
    /// true community differs from the nearest found one, as a mean over the true communities.
    ///
    /// Costs O(n + X log X).
    ///
    /// # Errors
    ///
    /// See [`Truth`]. It is also undefined if `found` has no community.
    pub fn recovery_error(&self, found: impl Into<Cover>) -> Result<f64, MetricError> {
        let metric = "recovery error";
        let table = self.table(metric, found)?;
        let smallest = (occupied(&table.column_sizes).min()).ok_or(MetricError::Undefined {
            metric,
            reason: "the result has no community",
        })?;
        let distances = table.rows().map(|(size, cells)| {
            (cells.iter())
                .map(|cell| size + table.column_sizes[cell.column] - 2 * cell.common)
                .fold(size + smallest, usize::min) as f64
        });
        Ok(mean(distances) / table.node_count as f64)
    }

    /// The [`recovery_error`](Self::recovery_error) against every cluster of a hierarchy, its
    /// leaves included. Costs O(n + M log n), however deep the hierarchy is.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
    /// use sodality::{Cover, Hierarchy, Partition, metrics};
    ///
    /// let levels = [[0, 0, 1, 2, 2], [0, 0, 0, 1, 1]].map(Partition::from_membership);
    /// let hierarchy = Hierarchy::from_levels(5, &levels)?;
    /// let nested = Cover::from_communities(5, [vec![0, 1], vec![0, 1, 2]])?;
    /// assert_eq!(metrics::Truth::new(nested).hierarchy_recovery_error(&hierarchy)?, 0.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// See [`Truth`].
    pub fn hierarchy_recovery_error(&self, found: &Hierarchy) -> Result<f64, MetricError> {
        self.require_comparable("recovery error", found.node_count())?;
        let index = ClusterIndex::new(found);
        let distances = (self.cover.communities())
            .filter(|members| !members.is_empty())
            .map(|members| index.min_distance(members) as f64);
        Ok(mean(distances) / found.node_count() as f64)
    }

    fn labelled_nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.cover.node_count() as NodeId)
            .filter(|&node| !self.cover.communities_of(node).is_empty())
    }

    /// With the true communities as its rows.
    fn table(&self, metric: &'static str, found: impl Into<Cover>) -> Result<Table, MetricError> {
        let found = found.into();
        self.require_comparable(metric, found.node_count())?;
        Table::new(&self.cover, &found)
    }

    fn require_comparable(
        &self,
        metric: &'static str,
        node_count: usize,
    ) -> Result<(), MetricError> {
        require_same_nodes(self.cover.node_count(), node_count)?;
        if self.cover.membership_count() == 0 {
            return Err(MetricError::Undefined {
                metric,
                reason: "the ground truth has no community",
            });
        }
        Ok(())
    }
}
