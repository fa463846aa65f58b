use sodality_graph::{Cover, Graph};

use super::sums::sum_over_edges;
use crate::MetricError;
use crate::error::{positive_total_weight, require_same_nodes};
use crate::sorted::shared;

/// The share of the weight on edges whose ends have a community in common, from 0 to 1
/// (Brandes, Gaertler and Wagner, 2003).
///
/// A loop counts once, as inside. Costs O(M + m), times the memberships of a node.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Graph, Partition, metrics};
///
/// let graph = Graph::from_weighted_edges([(0, 1, 3.0), (1, 2, 1.0)])?;
/// let partition = Partition::from_membership([0, 0, 1]);
/// assert_eq!(metrics::coverage(&graph, &partition)?, 0.75);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`MetricError::Undefined`] without edges; [`MetricError::Graph`] if the node counts differ.
pub fn coverage(graph: &Graph, communities: impl Into<Cover>) -> Result<f64, MetricError> {
    let cut = cut_size(graph, communities)?;
    Ok((1.0 - cut / positive_total_weight(graph, "coverage")?).max(0.0))
}

/// The total weight of the edges whose ends have no community in common.
///
/// A loop is never cut. Costs O(M + m), times the memberships of a node.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Graph, Partition, metrics};
///
/// let graph = Graph::from_weighted_edges([(0, 1, 3.0), (1, 2, 0.5)])?;
/// let partition = Partition::from_membership([0, 0, 1]);
/// assert_eq!(metrics::cut_size(&graph, &partition)?, 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`MetricError::Graph`] if the node counts differ.
pub fn cut_size(graph: &Graph, communities: impl Into<Cover>) -> Result<f64, MetricError> {
    let cover = communities.into();
    require_same_nodes(graph.node_count(), cover.node_count())?;
    Ok(sum_over_edges(graph, |from, to, weight| {
        let mut common = shared(cover.communities_of(from), cover.communities_of(to));
        weight * f64::from(from != to && common.next().is_none())
    }))
}
