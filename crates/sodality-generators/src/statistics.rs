use rayon::prelude::*;
use sodality_graph::{Graph, NodeId};

use crate::Planted;
use crate::co_membership::CoMembership;

const NODES_PER_CHUNK: usize = 1 << 12;

/// What a generator realised, measured on the finished graph. Degrees count edges, not weights.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of nodes.
    pub node_count: usize,
    /// The number of edges.
    pub edge_count: usize,
    /// The smallest degree.
    pub min_degree: usize,
    /// The mean degree.
    pub mean_degree: f64,
    /// The largest degree.
    pub max_degree: usize,
    /// The number of communities.
    pub community_count: usize,
    /// The size of the smallest community.
    pub min_community_size: usize,
    /// The size of the largest community.
    pub max_community_size: usize,
    /// The number of nodes that are in several communities.
    pub overlapping_node_count: usize,
    /// The share of the edges whose ends have no community in common; 0 without edges.
    pub mixing: f64,
    /// The mean, over nodes that have edges, of that share among a node's own edges.
    pub mean_node_mixing: f64,
    /// The share of the total weight that lies on those edges.
    pub weight_mixing: f64,
    /// The share of the edges that join different groups, if two levels were planted.
    pub group_mixing: Option<f64>,
}

impl Statistics {
    pub(crate) fn of(planted: &Planted) -> Self {
        let (graph, truth) = (planted.graph(), planted.truth());
        let co_membership = CoMembership::new(truth);
        let leaving = Leaving::of(graph, &co_membership);
        let degrees = graph.nodes().map(|node| graph.neighbors(node).len());
        let sizes = truth.communities().map(<[_]>::len);
        let ends = 2.0 * graph.edge_count() as f64;
        let joined = degrees.clone().filter(|&degree| degree > 0).count();
        Self {
            node_count: graph.node_count(),
            edge_count: graph.edge_count(),
            min_degree: degrees.clone().min().unwrap_or(0),
            mean_degree: ratio(ends, graph.node_count() as f64),
            max_degree: degrees.max().unwrap_or(0),
            community_count: truth.community_count(),
            min_community_size: sizes.clone().min().unwrap_or(0),
            max_community_size: sizes.max().unwrap_or(0),
            overlapping_node_count: graph
                .nodes()
                .filter(|&node| co_membership.overlaps(node))
                .count(),
            mixing: ratio(leaving.ends, ends),
            mean_node_mixing: ratio(leaving.node_shares, joined as f64),
            weight_mixing: ratio(leaving.weight, 2.0 * graph.total_weight()),
            group_mixing: (planted.groups())
                .map(|groups| ratio(Leaving::of(graph, &CoMembership::new(groups)).ends, ends)),
        }
    }
}

/// `part / whole`, or 0 if there is no whole.
pub(crate) fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// Sums over the edge ends that leave their node's communities.
#[derive(Default)]
struct Leaving {
    ends: f64,
    weight: f64,
    node_shares: f64,
}

impl Leaving {
    fn of(graph: &Graph, co_membership: &CoMembership<'_>) -> Self {
        let chunks: Vec<Self> = (graph.nodes().into_par_iter())
            .fold_chunks(NODES_PER_CHUNK, Self::default, |sum, node| {
                sum.plus(Self::at(node, graph, co_membership))
            })
            .collect();
        chunks.into_iter().fold(Self::default(), Self::plus)
    }

    fn at(node: NodeId, graph: &Graph, co_membership: &CoMembership<'_>) -> Self {
        let (mut ends, mut weight) = (0.0, 0.0);
        graph
            .weighted_neighbors(node)
            .for_each(|(other, strength)| {
                let leaves = f64::from(!co_membership.together(node, other));
                ends += leaves;
                weight += leaves * strength;
            });
        Self {
            ends,
            weight,
            node_shares: ratio(ends, graph.neighbors(node).len() as f64),
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            ends: self.ends + other.ends,
            weight: self.weight + other.weight,
            node_shares: self.node_shares + other.node_shares,
        }
    }
}
