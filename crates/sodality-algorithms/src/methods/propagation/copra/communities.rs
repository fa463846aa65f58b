//! From labels to communities that are connected, and not within one another.

use petgraph::unionfind::UnionFind;
use sodality_graph::{Affinities, CommunityId, Cover, Graph, GraphError, NodeId};

use crate::support::batches::Row;

/// The members of one community, ascending, each with its belonging factor.
type Members = Vec<(NodeId, f64)>;

pub(super) struct Communities {
    node_count: usize,
    /// In the order in which a cover numbers them.
    communities: Vec<Members>,
}

impl Communities {
    pub(super) fn new(graph: &Graph, rows: &[Row]) -> Result<Self, GraphError> {
        let mut communities = connected_parts(graph, rows);
        communities.retain(|members| members.len() > 1);
        communities.sort_by(|a, b| nodes(a).cmp(nodes(b)));
        let mut found = Self {
            node_count: graph.node_count(),
            communities,
        };
        found.absorb_contained()?;
        Ok(found)
    }

    pub(super) fn to_cover(&self) -> Result<Cover, GraphError> {
        Cover::numbered(self.node_count, self.communities.iter().map(nodes))
    }

    pub(super) fn to_affinities(&self) -> Result<Affinities, GraphError> {
        let mut rows = vec![Row::new(); self.node_count];
        for (community, members) in (0..).zip(&self.communities) {
            for &(node, factor) in members {
                rows[node as usize].push((community, factor));
            }
        }
        let normalised = rows.iter().map(|row| {
            let total: f64 = row.iter().map(|&(_, factor)| factor).sum();
            (row.iter()).map(move |&(community, factor)| (community, factor / total))
        });
        let unreached = (0..).zip(&rows).filter(|(_, row)| row.is_empty());
        Affinities::from_rows(self.communities.len(), normalised)?
            .with_unreached(unreached.map(|(node, _)| node))
    }

    /// Hands each community's factors to the largest that contains it, which nothing else contains.
    fn absorb_contained(&mut self) -> Result<(), GraphError> {
        let cover = self.to_cover()?;
        for (community, members) in (0..).zip(cover.communities()) {
            let holds_all = |other: &CommunityId| {
                (members.iter()).all(|&node| cover.communities_of(node).contains(other))
            };
            let largest = (cover.communities_of(members[0]).iter().copied())
                .filter(holds_all)
                .max_by_key(|&other| cover.members(other).len());
            let Some(host) = largest.filter(|&host| host != community) else {
                continue;
            };
            for (node, factor) in std::mem::take(&mut self.communities[community as usize]) {
                let position = cover.members(host).partition_point(|&other| other < node);
                self.communities[host as usize][position].1 += factor;
            }
        }
        self.communities.retain(|members| !members.is_empty());
        Ok(())
    }
}

fn nodes(members: &Members) -> impl Iterator<Item = NodeId> {
    members.iter().map(|&(node, _)| node)
}

/// The connected parts of each label.
fn connected_parts(graph: &Graph, rows: &[Row]) -> Vec<Members> {
    let mut count = 0;
    let starts: Vec<usize> = (rows.iter())
        .map(|row| {
            count += row.len();
            count - row.len()
        })
        .collect();
    let entries = |node: NodeId| (starts[node as usize]..).zip(&rows[node as usize]);

    let mut joined = UnionFind::<usize>::new(count);
    for (from, to, _) in graph.edges() {
        for (here, &(label, _)) in entries(from) {
            if let Some((there, _)) = entries(to).find(|(_, entry)| entry.0 == label) {
                joined.union(here, there);
            }
        }
    }
    let (mut parts, mut part_of) = (Vec::<Members>::new(), vec![None; count]);
    for node in graph.nodes() {
        for (entry, &(_, factor)) in entries(node) {
            let part = *part_of[joined.find_mut(entry)].get_or_insert_with(|| {
                parts.push(Members::new());
                parts.len() - 1
            });
            parts[part].push((node, factor));
        }
    }
    parts
}
