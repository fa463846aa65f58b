use libm::{expm1, log, log1p};
use rayon::prelude::*;
use sodality_graph::{Cover, Graph, NodeId};

use super::sums::sum_over_edges;
use crate::error::{invalid, require_same_nodes};
use crate::sorted::shared;
use crate::{MetricError, pairs};

/// The natural logarithm of the chance that the affiliation graph model (Yang and Leskovec, 2012)
/// draws exactly this graph.
///
/// Community `c` joins each pair of its members with chance `probabilities[c]`, and any pair at
/// all is joined with chance `background`, all independently. The value is −∞ if the graph cannot
/// be drawn: an edge has chance 0, or a missing one chance 1.
///
/// Weights and loops are ignored. Costs O((M + m) log n), times the memberships of a node.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Cover, Graph, metrics};
///
/// let path = Graph::from_edges([(0, 1), (1, 2)])?;
/// let cover = Cover::from_communities(3, [[0, 1, 2]])?;
/// let value = metrics::affiliation_log_likelihood(&path, &cover, &[0.5], 0.0)?;
/// assert!((value.exp() - 0.125).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`MetricError::InvalidParameter`] unless each community has one probability and all are from
/// 0 to 1; [`MetricError::Graph`] if the node counts differ.
pub fn affiliation_log_likelihood(
    graph: &Graph,
    cover: impl Into<Cover>,
    probabilities: &[f64],
    background: f64,
) -> Result<f64, MetricError> {
    let cover = cover.into();
    require_same_nodes(graph.node_count(), cover.node_count())?;
    require_probabilities(cover.community_count(), probabilities, background)?;
    let log_misses: Vec<f64> = probabilities.iter().map(|&p| log1p(-p)).collect();
    let background_miss = log1p(-background);

    let present = sum_over_edges(graph, |from, to, _| {
        if from == to {
            return 0.0;
        }
        let log_miss = shared(cover.communities_of(from), cover.communities_of(to))
            .fold(background_miss, |sum, c| sum + log_misses[c as usize]);
        log(-expm1(log_miss))
    });

    // A pair stays apart only if every cause misses it, so this part splits by cause.
    let missing: Vec<u64> = (0..cover.community_count() as u32)
        .into_par_iter()
        .map(|community| missing_edges(graph, cover.members(community)))
        .collect();
    let all_missing = pairs(graph.node_count()) - (graph.edge_count() - graph.loop_count()) as u64;
    let absent: f64 = (missing.into_iter().zip(log_misses))
        .chain([(all_missing, background_miss)])
        .filter(|&(count, _)| count > 0)
        .map(|(count, log_miss)| count as f64 * log_miss)
        .sum();
    Ok(present + absent)
}

fn missing_edges(graph: &Graph, members: &[NodeId]) -> u64 {
    let present = (members.iter().enumerate())
        .map(|(position, &node)| shared(graph.neighbors(node), &members[..position]).count());
    pairs(members.len()) - present.sum::<usize>() as u64
}

fn require_probabilities(
    community_count: usize,
    probabilities: &[f64],
    background: f64,
) -> Result<(), MetricError> {
    let outside = |probability: &f64| !(0.0..=1.0).contains(probability);
    if probabilities.len() != community_count {
        Err(invalid(
            "probabilities",
            format_args!("a list of {}", probabilities.len()),
            format_args!("a list of {community_count}, one for each community"),
        ))
    } else if let Some(community) = probabilities.iter().position(outside) {
        Err(invalid(
            "probabilities",
            format_args!("{} for community {community}", probabilities[community]),
            "from 0 to 1",
        ))
    } else if outside(&background) {
        Err(invalid("background", background, "from 0 to 1"))
    } else {
        Ok(())
    }
}
