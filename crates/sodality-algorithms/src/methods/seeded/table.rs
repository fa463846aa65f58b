//! The seeds, once they are checked against a graph.

use sodality_graph::{Affinities, CommunityId, Graph, GraphError, NodeId, Partition};

use super::seeds::Seeds;
use crate::DetectError;
use crate::support::check::{self, require};

/// The column of a node that is in no community.
pub(super) const NO_COLUMN: u32 = u32::MAX;

/// The column and the confidence of every node.
pub(super) type Rated = (Vec<u32>, Vec<f64>);

/// Seeds whose affinities sum to within this of each other have the same sum.
const SAME_SUM: f64 = 1e-12;

/// Seeds that have been checked. Each community that has a seed is one *column*.
#[derive(Debug)]
pub(super) struct SeedTable {
    /// Ascending.
    pub(super) nodes: Vec<NodeId>,
    /// The `(column, affinity)` pairs above 0 of each of `nodes`, ascending.
    pub(super) rows: Vec<Vec<(u32, f64)>>,
    /// The community of each column, ascending.
    pub(super) communities: Vec<CommunityId>,
    pub(super) community_count: usize,
}

impl SeedTable {
    /// Only the graph of no nodes may go without seeds.
    pub(super) fn new(seeds: &Seeds, graph: &Graph) -> Result<Self, DetectError> {
        if seeds.entries.is_empty() && graph.node_count() > 0 {
            return Err(DetectError::NoSeeds);
        }
        let needed = seeds
            .entries()
            .map(|(_, community, _)| (community as usize).saturating_add(1))
            .max()
            .unwrap_or(0);
        let community_count = seeds.community_count.unwrap_or(needed);
        require(
            community_count >= needed,
            "community_count",
            community_count,
            format_args!("at least {needed}"),
        )?;
        // One large number makes the count, so refuse it here if no result could hold so many.
        Partition::numbered(community_count, [])?;
        for (node, community, affinity) in seeds.entries() {
            check::node(graph, node)?;
            if !(0.0..=1.0).contains(&affinity) {
                return Err(GraphError::InvalidAffinity {
                    node,
                    community,
                    affinity,
                }
                .into());
            }
        }
        let mut entries = seeds.entries.clone();
        entries.sort_by_key(|&(node, community, _)| (node, community));
        entries.dedup();
        if let Some(&[(node, community, first), (_, _, second)]) = entries
            .windows(2)
            .find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
        {
            return Err(DetectError::ConflictingSeed {
                node,
                community,
                first,
                second,
            });
        }
        let mut communities: Vec<_> = entries
            .iter()
            .filter(|entry| entry.2 > 0.0)
            .map(|entry| entry.1)
            .collect();
        communities.sort_unstable();
        communities.dedup();
        let mut table = Self {
            nodes: Vec::new(),
            rows: Vec::new(),
            communities,
            community_count,
        };
        for row in entries.chunk_by(|a, b| a.0 == b.0) {
            let positive = row.iter().filter(|entry| entry.2 > 0.0);
            let columns = positive
                .filter_map(|&(_, community, affinity)| {
                    Some((table.column_of(community)?, affinity))
                })
                .collect();
            table.nodes.push(row[0].0);
            table.rows.push(columns);
        }
        Ok(table)
    }

    /// The same columns, without the seeds at these places.
    pub(super) fn without(&self, places: &[usize]) -> Self {
        let mut kept = vec![true; self.nodes.len()];
        places.iter().for_each(|&place| kept[place] = false);
        let seeds = self.iter().zip(kept).filter(|&(_, kept)| kept);
        let (nodes, rows) = seeds.map(|((node, row), _)| (node, row.to_vec())).unzip();
        Self {
            nodes,
            rows,
            communities: self.communities.clone(),
            community_count: self.community_count,
        }
    }

    pub(super) fn column_count(&self) -> usize {
        self.communities.len()
    }

    pub(super) fn column_of(&self, community: CommunityId) -> Option<u32> {
        match self.communities.get(community as usize) {
            Some(&same) if same == community => Some(community),
            _ => self
                .communities
                .binary_search(&community)
                .ok()
                .map(|column| column as u32),
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (NodeId, &[(u32, f64)])> {
        self.nodes
            .iter()
            .copied()
            .zip(self.rows.iter().map(Vec::as_slice))
    }

    pub(super) fn is_seed(&self, node_count: usize) -> Vec<bool> {
        let mut is_seed = vec![false; node_count];
        self.nodes
            .iter()
            .for_each(|&node| is_seed[node as usize] = true);
        is_seed
    }

    /// Each seed in the column of its highest affinity, as confident as that leads; no other node in any.
    pub(super) fn rated(&self, node_count: usize) -> Rated {
        let (mut columns, mut confidences) = (vec![NO_COLUMN; node_count], vec![0.0; node_count]);
        for (node, row) in self.iter() {
            let (mut first, mut second) = (0.0, 0.0);
            for &(column, affinity) in row {
                second = affinity.min(first).max(second);
                if affinity > first {
                    (columns[node as usize], first) = (column, affinity);
                }
                confidences[node as usize] = (first - second) / (first + second);
            }
        }
        (columns, confidences)
    }

    /// A sparse table with the seeds' own rows, and `found(node)` by column for the other nodes.
    pub(super) fn affinities<R: Iterator<Item = (u32, f64)>>(
        &self,
        node_count: usize,
        mut found: impl FnMut(NodeId) -> R,
    ) -> Result<Affinities, GraphError> {
        let mut seeds = self.iter().peekable();
        let rows = (0..node_count as NodeId).map(|node| {
            let given = seeds.next_if(|seed| seed.0 == node).map(|seed| seed.1);
            let found = given.is_none().then(|| found(node));
            (given
                .into_iter()
                .flatten()
                .copied()
                .chain(found.into_iter().flatten()))
            .map(|(column, affinity)| (self.communities[column as usize], affinity))
        });
        Affinities::from_rows(self.community_count, rows)
    }

    /// The sum of each seed's affinities.
    pub(super) fn sums(&self) -> impl Iterator<Item = f64> {
        self.rows
            .iter()
            .map(|row| row.iter().map(|&(_, affinity)| affinity).sum())
    }

    /// The sum that all seeds share, if they do. Every reached node then has it too.
    pub(super) fn common_sum(&self) -> Option<f64> {
        let first = self.sums().next()?;
        self.sums()
            .all(|sum| (sum - first).abs() <= SAME_SUM * first)
            .then_some(first)
    }
}
