use sodality_graph::{Affinities, Graph, Partition};

use super::confidence::RatedPartition;
use super::ranking::{Ranking, Score, Shortlist};
use super::refine::Refinement;
use super::table::{NO_COLUMN, SeedTable};
use super::walk::SeededWalk;
use crate::{DetectError, Detector, Monitor};

/// Refinement may choose a community further down a node's ranking, whose score is then needed.
const REFINED_WIDTH: usize = 4;

/// How affinities pick a node's one community.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Assignment {
    /// The affinity that most exceeds that community's mean, weighted by degree, over the reached
    /// nodes that are not seeds. A community with many seeds then has no head start.
    #[default]
    #[doc(alias = "Centered")]
    Centred,
    /// The highest affinity, as in Dreier (2014). A well-seeded community can swallow the rest.
    Argmax,
}

/// The detector that [`SeededWalk::assign`] makes.
///
/// Communities keep the numbers of the seeds. A seed goes to the community of its highest affinity,
/// and a node that no seed reaches is left [`unassigned`](Partition::unassigned). Only a few
/// affinities a node are ever held, however many communities there are. It costs as much as the walk.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Assignment, Detector, Graph, SeededWalk, Seeds};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5), (6, 7)])?;
/// let detector = SeededWalk::new(Seeds::from_labels([(0, 0), (5, 1)])).assign(Assignment::Centred);
/// let partition = detector.detect(&graph)?;
/// assert_eq!((partition.community_of(2), partition.community_of(7)), (Some(0), None));
///
/// let rated = detector.with_confidence().detect(&graph)?;
/// assert!(rated.confidence(1) > rated.confidence(2));
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SeededPartition {
    walk: SeededWalk,
    assignment: Assignment,
    refine: bool,
}

impl SeededWalk {
    /// Makes a detector that puts each reached node in one community.
    pub fn assign(self, assignment: Assignment) -> SeededPartition {
        SeededPartition {
            walk: self,
            assignment,
            refine: false,
        }
    }
}

impl SeededPartition {
    /// Afterwards moves each node, but never a seed, to the neighbouring community that raises
    /// modularity most, in rounds of O(m) until none moves, or for 30 rounds at most, which the
    /// [`Diagnostics`](crate::Diagnostics) report as `capped`.
    ///
    /// This rescues dense, noisy graphs, and can cost a few points on sparse ones, so it is off by
    /// default. With [`Assignment::Centred`] it starts from each affinity divided by its community's
    /// mean, which leaves a poorly seeded community enough nodes to grow from.
    pub fn refine(mut self, refine: bool) -> Self {
        self.refine = refine;
        self
    }

    /// Makes a detector that also says how safe each node's community is, at no further cost.
    pub fn with_confidence(self) -> SeededConfidence {
        SeededConfidence(self)
    }

    pub(super) fn rate(
        &self,
        graph: &Graph,
        monitor: &dyn Monitor,
    ) -> Result<RatedPartition, DetectError> {
        let table = self.walk.table(&self.walk.seeds, graph)?;
        let (ranking, mut diagnostics) =
            self.walk.rank(graph, &table, self.shortlist(), monitor)?;
        let (assigned, settled) = self.decide(graph, &table, &ranking, monitor)?;
        diagnostics.capped |= !settled;
        monitor.report(&diagnostics);
        Ok(assigned)
    }

    /// Assigns the nodes from affinities that were already found for the same seeds.
    ///
    /// # Errors
    ///
    /// A [`DetectError`] if the seeds or the affinities do not fit the graph.
    pub fn apply(
        &self,
        graph: &Graph,
        affinities: &Affinities,
    ) -> Result<RatedPartition, DetectError> {
        let table = self.walk.table(&self.walk.seeds, graph)?;
        let ranking = Ranking::of_affinities(graph, &table, affinities, self.shortlist())?;
        Ok(self.decide(graph, &table, &ranking, &())?.0)
    }

    fn shortlist(&self) -> Shortlist {
        let (score, width) = match self.assignment {
            Assignment::Centred if self.refine => (Score::Relative, REFINED_WIDTH),
            Assignment::Argmax if self.refine => (Score::Raw, REFINED_WIDTH),
            Assignment::Centred => (Score::Centred, 2),
            Assignment::Argmax => (Score::Raw, 2),
        };
        Shortlist { score, width }
    }

    /// Also returns whether refinement, if any, settled.
    fn decide(
        &self,
        graph: &Graph,
        table: &SeedTable,
        ranking: &Ranking,
        monitor: &dyn Monitor,
    ) -> Result<(RatedPartition, bool), DetectError> {
        let mut columns = vec![NO_COLUMN; graph.node_count()];
        let mut confidence = vec![0.0; graph.node_count()];
        for (node, row) in table.iter() {
            let mut row = row.to_vec();
            row.sort_by(|a, b| b.1.total_cmp(&a.1));
            if let Some(&(column, first)) = row.first() {
                let second = row.get(1).map_or(0.0, |entry| entry.1);
                (columns[node as usize], confidence[node as usize]) =
                    (column, (first - second) / (first + second));
            }
        }
        for (node, leaders) in ranking.iter() {
            (columns[node as usize], confidence[node as usize]) = match leaders {
                [] => continue,
                [only] => (only.column, 1.0),
                [first, second, ..] => (
                    first.column,
                    ((first.score - second.score) / (first.affinity + second.affinity)).min(1.0),
                ),
            };
        }
        let settled = !self.refine
            || Refinement::new(graph, table, &mut columns).run(
                ranking,
                &mut confidence,
                monitor,
            )?;
        let membership = columns
            .into_iter()
            .map(|column| table.communities.get(column as usize).copied());
        let rated = RatedPartition {
            partition: Partition::numbered(table.community_count, membership)?,
            confidences: confidence,
        };
        Ok((rated, settled))
    }
}

impl Detector for SeededPartition {
    type Output = Partition;

    fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Partition, DetectError> {
        Ok(self.rate(graph, monitor)?.partition)
    }
}

/// The detector that [`SeededPartition::with_confidence`] makes.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SeededConfidence(SeededPartition);

impl Detector for SeededConfidence {
    type Output = RatedPartition;

    fn detect_with(
        &self,
        graph: &Graph,
        monitor: &dyn Monitor,
    ) -> Result<RatedPartition, DetectError> {
        self.0.rate(graph, monitor)
    }
}
