use sodality_graph::kinds::Edges;
use sodality_graph::{Cover, Graph, NodeId, Partition};

use super::sums::{internal_weight, sum_over_edges};
use crate::error::{invalid, positive_total_weight, require_same_nodes};
use crate::sorted::shared;
use crate::{MetricError, pairs};

/// Newman and Girvan's modularity (2004): the share of the weight that lies inside communities,
/// less the share expected if edges were rewired at random. It lies between −½ and 1.
///
/// Weights count, and a loop adds twice its weight to its node's degree. Costs O(n + m).
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Graph, Partition, metrics};
///
/// let graph = Graph::from_edges([(0, 1), (2, 3)])?;
/// let partition = Partition::from_membership([0, 0, 1, 1]);
/// assert_eq!(metrics::modularity(&graph, &partition)?, 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`MetricError::Undefined`] without edges; [`MetricError::Graph`] if the node counts differ.
pub fn modularity(graph: &Graph, partition: &Partition) -> Result<f64, MetricError> {
    modularity_with_resolution(graph, partition, 1.0)
}

/// [`modularity`] with the expected share multiplied by `resolution` (Reichardt and Bornholdt,
/// 2006). A resolution above 1 favours smaller communities.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Graph, Partition, metrics};
///
/// let graph = Graph::from_edges([(0, 1), (2, 3)])?;
/// let partition = Partition::from_membership([0, 0, 1, 1]);
/// assert_eq!(metrics::modularity_with_resolution(&graph, &partition, 0.5)?, 0.75);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Those of [`modularity`], and [`MetricError::InvalidParameter`] for a negative or non-finite
/// resolution.
pub fn modularity_with_resolution(
    graph: &Graph,
    partition: &Partition,
    resolution: f64,
) -> Result<f64, MetricError> {
    require_resolution(resolution)?;
    require_same_nodes(graph.node_count(), partition.node_count())?;
    positive_total_weight(graph, "modularity")?;
    Ok(undirected_modularity(
        graph,
        &partition.completed(),
        resolution,
    ))
}

pub(super) fn undirected_modularity(graph: &Graph, complete: &Partition, resolution: f64) -> f64 {
    let total = graph.total_weight();
    let mut volumes = vec![0.0; complete.community_count()];
    for (node, community) in complete.assignments() {
        volumes[community as usize] += graph.degree(node);
    }
    internal_weight(Edges::Undirected(graph), complete) / total
        - resolution * expected_share(volumes, total)
}

/// The modularity of a cover (Shen, Cheng, Cai and Hu, 2009), in which each node is shared equally
/// among its communities. On disjoint communities it equals [`modularity`].
///
/// Weights and loops count as they do there. Costs O(M + m), times the memberships of a node.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Cover, Graph, metrics};
///
/// let bow_tie = Graph::from_edges([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])?;
/// let triangles = Cover::from_communities(5, [[0, 1, 2], [2, 3, 4]])?;
/// let quality = metrics::overlapping_modularity(&bow_tie, &triangles)?;
/// assert!((quality - 1.0 / 6.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Those of [`modularity`].
pub fn overlapping_modularity(graph: &Graph, cover: impl Into<Cover>) -> Result<f64, MetricError> {
    let cover = cover.into();
    require_same_nodes(graph.node_count(), cover.node_count())?;
    let total = positive_total_weight(graph, "overlapping modularity")?;
    let share = |node: NodeId| 1.0 / cover.communities_of(node).len().max(1) as f64;
    let inside = sum_over_edges(graph, |from, to, weight| {
        let common = shared(cover.communities_of(from), cover.communities_of(to)).count();
        common.max(usize::from(from == to)) as f64 * share(from) * share(to) * (weight / total)
    });
    let degrees = graph.degrees();
    let volume = |node: NodeId| degrees[node as usize] * share(node);
    let volumes = (cover.communities())
        .map(|members| members.iter().copied().map(volume).sum())
        .chain(cover.unassigned().map(volume));
    Ok(inside - expected_share(volumes, total))
}

/// The quality of the constant Potts model (Traag, Van Dooren and Nesterov, 2011): the weight
/// inside communities, less `resolution` for each pair of nodes that share one.
///
/// It is in units of weight, not normalised. A loop counts once, as inside. Costs O(n + m).
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Graph, Partition, metrics};
///
/// let path = Graph::from_edges([(0, 1), (1, 2), (2, 3)])?;
/// let partition = Partition::from_membership([0, 0, 0, 1]);
/// assert_eq!(metrics::constant_potts(&path, &partition, 0.5)?, 2.0 - 0.5 * 3.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`MetricError::InvalidParameter`] for a negative or non-finite resolution;
/// [`MetricError::Graph`] if the node counts differ.
pub fn constant_potts(
    graph: &Graph,
    partition: &Partition,
    resolution: f64,
) -> Result<f64, MetricError> {
    require_resolution(resolution)?;
    require_same_nodes(graph.node_count(), partition.node_count())?;
    let together: u64 = partition.sizes().into_iter().map(pairs).sum();
    Ok(
        internal_weight(Edges::Undirected(graph), &partition.completed())
            - resolution * together as f64,
    )
}

/// Divides before it squares, so that weights near the ends of the range neither overflow nor vanish.
fn expected_share(volumes: impl IntoIterator<Item = f64>, total_weight: f64) -> f64 {
    (volumes.into_iter())
        .map(|volume| volume / (2.0 * total_weight))
        .map(|share| share * share)
        .sum()
}

pub(super) fn require_resolution(resolution: f64) -> Result<(), MetricError> {
    if resolution.is_finite() && resolution >= 0.0 {
        Ok(())
    } else {
        Err(invalid("resolution", resolution, "finite and at least 0"))
    }
}
