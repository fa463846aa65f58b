//! Several communities a node.

use sodality_graph::{Affinities, Cover, Graph, NodeId};

use super::auto::Classifier;
use super::ranking::{Leader, Ranking, Score, Shortlist};
use super::table::{NO_COLUMN, SeedTable};
use super::walk::SeededWalk;
use crate::support::check;
use crate::support::sparse::SparseMap;
use crate::{DetectError, Detector, Monitor};

/// No node that is not a seed joins more communities than this.
const MAX_MEMBERSHIPS: usize = 8;
const SHORTLIST: Shortlist = Shortlist {
    score: Score::Centred,
    width: MAX_MEMBERSHIPS,
};
/// Where seeds are in this many communities each, these nest, and no partition is near the truth.
const NESTED_MEMBERSHIPS: f64 = 2.0;

/// The detector that [`SeededWalk::overlapping`] makes.
///
/// A node joins each community to which it *belongs* at least [`threshold`](Self::threshold) times
/// as strongly as to its strongest, and at most eight. A seed belongs as its affinities say. For the
/// other nodes there are two measures:
///
/// - [`Assignment::Auto`](crate::Assignment::Auto) first gives each node one community, which it
///   keeps. Its belonging to any is the weight of its edges to that community's members, and
///   must be above the threshold, unless it is the strongest.
/// - If the seeds are in two communities or more on average, communities nest, and the walk does
///   better. The belonging is then the [centred](crate::Assignment::Centred) affinity, divided by
///   that of the community's median member.
///
/// It costs at most about as much as the walk.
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

    /// Finds the cover from affinities that were already found for the same seeds. As with
    /// [`SeededPartition::apply`](crate::SeededPartition::apply), a few nodes may be decided otherwise.
    ///
    /// # Errors
    ///
    /// A [`DetectError`] for a bad threshold, or if the seeds or affinities do not fit the graph.
    pub fn apply(&self, graph: &Graph, affinities: &Affinities) -> Result<Cover, DetectError> {
        check::node_count(graph, affinities.node_count())?;
        self.find(graph, Some(affinities), &())
    }

    fn find(
        &self,
        graph: &Graph,
        given: Option<&Affinities>,
        monitor: &dyn Monitor,
    ) -> Result<Cover, DetectError> {
        check::positive_up_to("threshold", self.threshold, 1.0)?;
        let (walk, table) = (&self.walk, &self.walk.table(&self.walk.seeds, graph)?);
        let mut members: Vec<Vec<NodeId>> = vec![Vec::new(); table.column_count()];
        let mut join = |node, belongings: &[(u32, f64)]| {
            let strongest =
                (belongings.iter()).fold(0.0, |strongest, entry| entry.1.max(strongest));
            let joined = (belongings.iter()).filter(|entry| entry.1 >= self.threshold * strongest);
            joined.for_each(|entry| members[entry.0 as usize].push(node));
        };
        table.iter().for_each(|(node, row)| join(node, row));
        if table.sums().sum::<f64>() < NESTED_MEMBERSHIPS * table.nodes.len() as f64 {
            let (mut columns, _) = table.rated(graph.node_count());
            let classifier = Classifier {
                walk,
                graph,
                table,
                sizes: None,
                monitor,
            };
            monitor.report(&classifier.run(given, &mut columns, &mut [])?);
            by_neighbors(graph, table, &columns, &mut join);
        } else {
            let (ranking, diagnostics) = walk.rank(graph, table, given, SHORTLIST, monitor)?;
            monitor.report(&diagnostics);
            by_affinities(&ranking, table, &mut join);
        }
        let of_community = |community| {
            let column = table.column_of(community as u32);
            column
                .map_or(&[][..], |column| &members[column as usize])
                .iter()
                .copied()
        };
        Ok(Cover::numbered(
            graph.node_count(),
            (0..table.community_count).map(of_community),
        )?)
    }
}

/// Takes a node, and its belonging to some columns.
type Join<'a> = &'a mut dyn FnMut(NodeId, &[(u32, f64)]);

fn by_neighbors(graph: &Graph, table: &SeedTable, columns: &[u32], join: Join<'_>) {
    let mut given = vec![None; graph.node_count()];
    table
        .iter()
        .for_each(|(node, row)| given[node as usize] = Some(row));
    let (mut sums, mut belongings) = (SparseMap::<f64>::default(), Vec::new());
    for (node, &own) in graph.nodes().zip(columns) {
        if own == NO_COLUMN || given[node as usize].is_some() {
            continue;
        }
        sums.clear();
        sums.slot(own);
        for (other, weight) in graph.weighted_neighbors(node).filter(|edge| edge.0 != node) {
            let assigned = [(columns[other as usize], 1.0)];
            let row = given[other as usize].unwrap_or(&assigned);
            for &(column, affinity) in row.iter().filter(|entry| entry.0 != NO_COLUMN) {
                *sums.entry(column) += weight * affinity;
            }
        }
        // Exactly at the threshold is not enough, or any node with two edges in and one out would overlap.
        let strongest = sums.values.iter().copied().fold(0.0, f64::max);
        (sums.values.iter_mut().filter(|sum| **sum < strongest)).for_each(|sum| *sum *= 1.0 - 1e-9);
        sums.values[0] = strongest;
        belongings.clear();
        belongings.extend(sums.iter().map(|(column, &sum)| (column, sum)));
        belongings.sort_by(|one, other| other.1.total_cmp(&one.1));
        belongings.truncate(MAX_MEMBERSHIPS);
        join(node, &belongings);
    }
}

/// A node with no affinity above the mean is judged by the affinities themselves.
fn by_affinities(ranking: &Ranking, table: &SeedTable, join: Join<'_>) {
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
        self.find(graph, None, monitor)
    }
}
