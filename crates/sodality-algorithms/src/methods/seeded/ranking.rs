//! The few best communities of each node: all that an assignment needs of the table.

use std::ops::Range;

use rayon::prelude::*;
use sodality_graph::{Affinities, Graph, GraphError, NodeId};
use sodality_linalg::rough::WIDEST;

use super::table::SeedTable;
use crate::DetectError;
use crate::support::check;

/// Subtracting a hair less than the mean gives a tie to the higher affinity.
const CENTRING: f64 = 1.0 - 1e-6;
const ROWS_PER_TASK: usize = 1024;

/// The affinities of every free node to at most [`WIDEST`] consecutive columns.
pub(super) struct Block<'a> {
    pub(super) columns: Range<usize>,
    pub(super) row: &'a (dyn Fn(usize) -> &'a [f64] + Sync),
    /// The least and greatest affinity of any seed, between which rounding must not let it stray.
    pub(super) bounds: &'a [(f64, f64)],
}

/// What a node's communities are ranked by.
#[derive(Clone, Copy, Debug)]
pub(super) enum Score {
    Raw,
    /// The affinity less the column's mean.
    Centred,
    /// The affinity over the column's mean.
    Relative,
}

impl Score {
    #[inline]
    fn of(self, affinity: f64, mean: f64) -> f64 {
        match self {
            Self::Raw => affinity,
            Self::Centred => affinity - CENTRING * mean,
            Self::Relative => affinity / (mean + f64::MIN_POSITIVE),
        }
    }
}

/// Which communities of each node are kept: the `width` of highest `score`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortlist {
    pub(super) score: Score,
    pub(super) width: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Leader {
    pub(super) column: u32,
    pub(super) affinity: f64,
    pub(super) score: f64,
}

const VACANT: Leader = Leader {
    column: u32::MAX,
    affinity: 0.0,
    score: f64::NEG_INFINITY,
};

pub(super) struct Ranking {
    /// The reached nodes that are not seeds, ascending.
    nodes: Vec<NodeId>,
    /// Each one's share of their total degree, by which a column's mean is weighted.
    shares: Vec<f64>,
    score: Score,
    width: usize,
    /// `width` for each node, best first.
    leaders: Vec<Leader>,
}

impl Ranking {
    pub(super) fn new(
        graph: &Graph,
        table: &SeedTable,
        nodes: Vec<NodeId>,
        Shortlist { score, width }: Shortlist,
    ) -> Self {
        let width = width.min(table.column_count()).max(1);
        let mut shares: Vec<f64> = nodes.iter().map(|&node| graph.degree(node)).collect();
        let volume = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        shares.iter_mut().for_each(|share| *share /= volume);
        Self {
            leaders: vec![VACANT; nodes.len() * width],
            nodes,
            shares,
            score,
            width,
        }
    }

    pub(super) fn of_affinities(
        graph: &Graph,
        table: &SeedTable,
        affinities: &Affinities,
        shortlist: Shortlist,
    ) -> Result<Self, DetectError> {
        check::node_count(graph, affinities.node_count())?;
        let mut left_out = table.is_seed(graph.node_count());
        affinities
            .unreached()
            .iter()
            .for_each(|&node| left_out[node as usize] = true);
        let mut ranking = Self::new(
            graph,
            table,
            graph
                .nodes()
                .filter(|&node| !left_out[node as usize])
                .collect(),
            shortlist,
        );
        let row = |node| {
            affinities
                .row(node)
                .filter_map(|(community, affinity)| Some((table.column_of(community)?, affinity)))
        };
        let mut means = vec![0.0; table.column_count()];
        for (&node, share) in ranking.nodes.iter().zip(&ranking.shares) {
            row(node).for_each(|(column, affinity)| means[column as usize] += share * affinity);
        }
        let (score, rows) = (ranking.score, ranking.leaders.par_chunks_mut(ranking.width));
        rows.zip(&ranking.nodes)
            .with_min_len(ROWS_PER_TASK)
            .for_each(|(leaders, &node)| {
                for (column, affinity) in row(node) {
                    offer(
                        leaders,
                        Leader {
                            column,
                            affinity,
                            score: score.of(affinity, means[column as usize]),
                        },
                    );
                }
            });
        Ok(ranking)
    }

    /// Takes in the next columns.
    pub(super) fn absorb(&mut self, block: &Block<'_>) {
        let partial = |(task, shares): (usize, &[f64])| {
            let mut sums = [0.0; WIDEST];
            for (row, share) in (task * ROWS_PER_TASK..).zip(shares) {
                (sums.iter_mut().zip((block.row)(row)))
                    .for_each(|(sum, value)| *sum += share * value);
            }
            sums
        };
        let tasks = self
            .shares
            .par_chunks(ROWS_PER_TASK)
            .with_min_len(2)
            .enumerate();
        let mut means = [0.0; WIDEST];
        for sums in tasks.map(partial).collect::<Vec<_>>() {
            (means.iter_mut().zip(sums)).for_each(|(mean, sum)| *mean += sum);
        }
        let (rule, last) = (self.score, self.width - 1);
        self.leaders
            .par_chunks_mut(self.width)
            .enumerate()
            .with_min_len(ROWS_PER_TASK)
            .for_each(|(row, leaders)| {
                // Few values get on the list, so they are first found without a branch.
                let (values, floor, mut better) = ((block.row)(row), leaders[last].score, 0u32);
                for (lane, (&value, &mean)) in values.iter().zip(&means).enumerate() {
                    better |= u32::from(rule.of(value, mean) > floor) << lane;
                }
                while better != 0 {
                    let lane = better.trailing_zeros() as usize;
                    let (least, most) = block.bounds[lane];
                    let leader = Leader {
                        column: (block.columns.start + lane) as u32,
                        affinity: values[lane].clamp(least, most),
                        score: rule.of(values[lane], means[lane]),
                    };
                    offer(leaders, leader);
                    better &= better - 1;
                }
            });
    }

    /// Each node with the communities to which it has any affinity, best first.
    pub(super) fn iter(&self) -> impl Iterator<Item = (NodeId, &[Leader])> {
        let rows = self
            .leaders
            .chunks(self.width)
            .map(|row| &row[..row.partition_point(|leader| leader.affinity > 0.0)]);
        self.nodes.iter().copied().zip(rows)
    }

    pub(super) fn to_affinities(
        &self,
        node_count: usize,
        table: &SeedTable,
    ) -> Result<Affinities, GraphError> {
        let mut ranked = self.iter().peekable();
        table.affinities(node_count, |node| {
            let leaders = ranked
                .next_if(|row| row.0 == node)
                .map_or(&[][..], |row| row.1);
            leaders
                .iter()
                .map(|leader| (leader.column, leader.affinity))
        })
    }
}

/// Columns come in ascending order, so a tie goes to the lowest.
#[inline]
fn offer(leaders: &mut [Leader], mut candidate: Leader) {
    if candidate.affinity > 0.0 {
        let place = leaders
            .iter()
            .take_while(|leader| leader.score >= candidate.score)
            .count();
        leaders[place..]
            .iter_mut()
            .for_each(|leader| std::mem::swap(leader, &mut candidate));
    }
}
