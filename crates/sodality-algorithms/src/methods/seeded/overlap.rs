use sodality_graph::{Affinities, Cover, Graph, GraphError, NodeId};

use super::ranking::{Leader, Ranking, Score, Shortlist};
use super::table::SeedTable;
use super::walk::SeededWalk;
use crate::support::check::require;
use crate::{DetectError, Detector, Monitor};

/// No node that is not a seed joins more communities than this.
const SHORTLIST: Shortlist = Shortlist {
    score: Score::Centred,
    width: 8,
};

/// The detector that [`SeededWalk::overlapping`] makes.
///
/// Raw affinities cannot be compared, because a community with more seeds has higher ones
/// everywhere. So a node's *belonging* to a community is its centred affinity (see
/// [`Assignment::Centred`](crate::Assignment::Centred)) divided by that of the community's median
/// member. The node joins each community to which it belongs at least
/// [`threshold`](Self::threshold) times as strongly as to its strongest, and at most eight. A seed
/// is judged by the affinities it was given, and so is a node with none above the mean.
///
/// It costs as much as the walk, and holds eight affinities a node.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, SeededWalk, Seeds};
///
/// // Three cliques of six, of which the first two share node 5.
/// let cliques = [0..6, 5..11, 11..17];
/// let pairs = cliques.into_iter().flat_map(|c| c.clone().flat_map(move |a| (a + 1..c.end).map(move |b| (a, b))));
/// let graph = Graph::from_edges(pairs)?;
///
/// let seeds = Seeds::from_labels([(0, 0), (1, 0), (9, 1), (10, 1), (16, 2)]);
/// let cover = SeededWalk::new(seeds).overlapping().detect(&graph)?;
/// assert_eq!(cover.communities_of(5), [0, 1]);
/// assert_eq!(cover.communities_of(4), [0]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SeededCover {
    walk: SeededWalk,
    threshold: f64,
}

impl SeededWalk {
    /// Makes a detector of overlapping communities.
    pub fn overlapping(self) -> SeededCover {
        SeededCover {
            walk: self,
            threshold: 0.5,
        }
    }
}

impl SeededCover {
    /// Sets how near its strongest belonging another must come, above 0 and at most 1. The default
    /// is 0.5; lower gives more overlap.
    pub fn threshold(mut self, threshold: f64) -> Self {
        self.threshold = threshold;
        self
    }

    /// Finds the cover from affinities that were already found for the same seeds.
    ///
    /// # Errors
    ///
    /// A [`DetectError`] for a bad threshold, or if the seeds or affinities do not fit the graph.
    pub fn apply(&self, graph: &Graph, affinities: &Affinities) -> Result<Cover, DetectError> {
        let table = self.table(graph)?;
        Ok(self.decide(
            graph,
            &table,
            &Ranking::of_affinities(graph, &table, affinities, SHORTLIST)?,
        )?)
    }

    fn table(&self, graph: &Graph) -> Result<SeedTable, DetectError> {
        require(
            self.threshold > 0.0 && self.threshold <= 1.0,
            "threshold",
            self.threshold,
            "above 0 and at most 1",
        )?;
        self.walk.table(&self.walk.seeds, graph)
    }

    fn decide(
        &self,
        graph: &Graph,
        table: &SeedTable,
        ranking: &Ranking,
    ) -> Result<Cover, GraphError> {
        let mut members: Vec<Vec<NodeId>> = vec![Vec::new(); table.column_count()];
        let mut join = |node, belongings: &[(u32, f64)]| {
            let strongest = belongings
                .iter()
                .fold(0.0, |strongest, entry| entry.1.max(strongest));
            for &(column, _) in belongings
                .iter()
                .filter(|entry| entry.1 >= self.threshold * strongest)
            {
                members[column as usize].push(node);
            }
        };
        table.iter().for_each(|(node, row)| join(node, row));
        let levels = typical_scores(ranking, table.column_count());
        let belonging =
            |leader: &Leader| (leader.column, leader.score / levels[leader.column as usize]);
        let mut belongings = Vec::new();
        for (node, leaders) in ranking.iter() {
            belongings.clear();
            belongings.extend(leaders.iter().filter(stands_out).map(belonging));
            if belongings.is_empty() {
                belongings.extend(
                    leaders
                        .iter()
                        .map(|leader| (leader.column, leader.affinity)),
                );
            }
            join(node, &belongings);
        }
        let of_community = |community| {
            table
                .column_of(community as u32)
                .map_or(&[][..], |column| &members[column as usize])
        };
        Cover::numbered(
            graph.node_count(),
            (0..table.community_count).map(|community| of_community(community).iter().copied()),
        )
    }
}

/// Whether an affinity is above its community's mean by more than the solver's error.
fn stands_out(leader: &&Leader) -> bool {
    leader.score > 1e-5 * leader.affinity
}

/// The median score of the nodes that rank each community first; 1 if there are none.
fn typical_scores(ranking: &Ranking, column_count: usize) -> Vec<f64> {
    let mut scores = vec![Vec::new(); column_count];
    for first in ranking
        .iter()
        .filter_map(|(_, leaders)| leaders.first())
        .filter(stands_out)
    {
        scores[first.column as usize].push(first.score);
    }
    let median = |mut scores: Vec<f64>| match scores.len() {
        0 => 1.0,
        count => *scores.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    };
    scores.into_iter().map(median).collect()
}

impl Detector for SeededCover {
    type Output = Cover;

    fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Cover, DetectError> {
        let table = self.table(graph)?;
        let (ranking, diagnostics) = self.walk.rank(graph, &table, SHORTLIST, monitor)?;
        monitor.report(&diagnostics);
        Ok(self.decide(graph, &table, &ranking)?)
    }
}
