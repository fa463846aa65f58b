//! Modularity and the constant Potts quality of every kind of graph, as sums over its terms.

use sodality_graph::kinds::{Edges, GraphKind, Term};
use sodality_graph::{NodeId, Partition};

use super::modularity::{require_resolution, undirected_modularity};
use super::sums::internal_weight;
use crate::error::{no_edges, require_same_nodes};
use crate::{MetricError, pairs};

/// The modularity of a graph of any [kind](sodality_graph::kinds), at a resolution. Costs O(n + m)
/// for each layer.
///
/// | Kind | The weight expected from `i` to `j`, if the total is m | Source |
/// | --- | --- | --- |
/// | undirected | as in [`modularity_with_resolution`](crate::modularity_with_resolution) | |
/// | directed | out-degree of `i` × in-degree of `j` / m | Leicht and Newman, 2008 |
/// | bipartite | degree of `i` × degree of `j` / m across the sides, and none within | Barber, 2007 |
///
/// A signed graph has (m⁺Q⁺ − m⁻Q⁻) / (m⁺ + m⁻), from the modularities Q and total weights m of its
/// two parts (Traag and Bruggeman, 2009). A layered graph has the mean of its layers' modularities,
/// each counted by its weight times its total weight (Mucha and others, 2010, with one partition
/// for all layers). A part or layer without edges counts for nothing.
///
/// A directed loop is one arc. A symmetric directed graph therefore has the modularity of
/// [`to_undirected`](sodality_graph::kinds::DirectedGraph::to_undirected), in which each pair of
/// opposite arcs is summed and each loop keeps its weight.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::kinds::SignedGraph;
/// use sodality::{Partition, metrics};
///
/// let graph: SignedGraph = SignedGraph::from_weighted_edges([(0, 1, 1.0), (2, 3, 1.0), (1, 2, -2.0)])?;
/// let factions = Partition::from_membership([0, 0, 1, 1]);
/// assert_eq!(metrics::generalized_modularity(&graph, &factions, 1.0)?, 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Those of [`modularity_with_resolution`](crate::modularity_with_resolution).
pub fn generalized_modularity(
    graph: &dyn GraphKind,
    partition: &Partition,
    resolution: f64,
) -> Result<f64, MetricError> {
    require_resolution(resolution)?;
    require_same_nodes(graph.node_count(), partition.node_count())?;
    let mut terms = graph.terms();
    terms.retain(|term| term.factor != 0.0 && term.edges.count() > 0);
    if terms.is_empty() {
        return Err(no_edges("modularity"));
    }
    // In logarithms, because a factor times a total weight may be too small for a float.
    let size =
        |term: &Term<'_>| libm::log2(term.factor.abs()) + libm::log2(term.edges.total_weight());
    let largest = terms.iter().map(size).fold(f64::MIN, f64::max);
    let weight = |term: &Term<'_>| libm::exp2(size(term) - largest).copysign(term.factor);
    let total: f64 = terms.iter().map(|term| weight(term).abs()).sum();
    let complete = partition.completed();
    Ok((terms.iter())
        .map(|term| weight(term) / total * modularity_of(term.edges, &complete, resolution))
        .sum())
}

/// The [`constant_potts`](crate::constant_potts) quality of a graph of any
/// [kind](sodality_graph::kinds): the weight inside communities, with its signs, less `resolution`
/// for each pair in a community that an edge could join.
///
/// Those are the ordered pairs in a directed graph, and the pairs across the sides in a bipartite
/// one. Layers add up, each times its weight. Costs O(n + m) for each layer.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::kinds::DirectedGraph;
/// use sodality::{Partition, metrics};
///
/// let cycle = DirectedGraph::from_edges([(0, 1), (1, 2), (2, 0)])?;
/// let whole = Partition::from_membership([0, 0, 0]);
/// assert_eq!(metrics::generalized_constant_potts(&cycle, &whole, 0.25)?, 3.0 - 0.25 * 6.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Those of [`constant_potts`](crate::constant_potts).
pub fn generalized_constant_potts(
    graph: &dyn GraphKind,
    partition: &Partition,
    resolution: f64,
) -> Result<f64, MetricError> {
    require_resolution(resolution)?;
    require_same_nodes(graph.node_count(), partition.node_count())?;
    let complete = partition.completed();
    let undirected_pairs = complete.sizes().into_iter().map(pairs).sum::<u64>() as f64;
    let quality = |term: &Term<'_>| {
        // A pair is charged once, with the positive edges.
        let charged = match term.edges {
            _ if term.factor < 0.0 => 0.0,
            Edges::Undirected(_) => undirected_pairs,
            Edges::Directed(_) => 2.0 * undirected_pairs,
            Edges::Bipartite(graph) => {
                mass_products(&complete, |node| on_side(node, graph.left_count(), 1.0))
            }
        };
        term.factor * (internal_weight(term.edges, &complete) - resolution * charged)
    };
    Ok((graph.terms().iter().filter(|term| term.factor != 0.0))
        .map(quality)
        .sum())
}

fn modularity_of(edges: Edges<'_>, complete: &Partition, resolution: f64) -> f64 {
    let total = edges.total_weight();
    let expected = match edges {
        Edges::Undirected(graph) => return undirected_modularity(graph, complete, resolution),
        Edges::Directed(graph) => mass_products(complete, |node| {
            [
                graph.out_degree(node) / total,
                graph.in_degree(node) / total,
            ]
        }),
        Edges::Bipartite(graph) => mass_products(complete, |node| {
            on_side(
                node,
                graph.left_count(),
                graph.as_graph().degree(node) / total,
            )
        }),
    };
    internal_weight(edges, complete) / total - resolution * expected
}

fn on_side(node: NodeId, left_count: usize, mass: f64) -> [f64; 2] {
    if (node as usize) < left_count {
        [mass, 0.0]
    } else {
        [0.0, mass]
    }
}

/// Adds up the nodes' two `masses` in each community, and sums the products of those.
fn mass_products(complete: &Partition, masses: impl Fn(NodeId) -> [f64; 2]) -> f64 {
    let mut sums = vec![[0.0; 2]; complete.community_count()];
    for (node, community) in complete.assignments() {
        let ([first, second], sum) = (masses(node), &mut sums[community as usize]);
        *sum = [sum[0] + first, sum[1] + second];
    }
    sums.iter().map(|[first, second]| first * second).sum()
}
