//! How often a teleporting walk takes each arc of a directed graph.
//!
//! **Idea.** Let y(v) be the visits to v for each unit of its out-degree d(v). With teleportation
//! 1 − β and a total weight m, and up to a common factor,
//!
//! ```text
//! d(v) y(v) = d(v) / m + β Σ y(u) w(u, v)
//! ```
//!
//! and arc (u, v) has the flow y(u) w(u, v). Nodes with no arc out take no part: what reaches them
//! teleports, which changes only the common factor.
//!
//! **Departure from power iteration.** A sweep uses each new value at once (Gauss–Seidel) and solves
//! for a node's own loop. It then rescales y so that exactly the flow that teleports, 1, leaves the
//! system, which removes the slowest part of the error. Sweeps are serial, and so reproducible.

use sodality_graph::NodeId;
use sodality_graph::kinds::DirectedGraph;

use crate::MetricError;
use crate::error::no_edges;

/// The flow of a walk whose teleportations are not recorded.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct DirectedFlow {
    /// Of each node: the flow of the arcs into it. They add up to 1.
    pub node: Vec<f64>,
    /// Of each node: an arc from it has this flow, times the arc's weight.
    pub per_weight: Vec<f64>,
}

/// What a sweep needs to know of a node that has an arc out.
struct Source {
    node: NodeId,
    degree: f64,
    /// Its share of the teleportations.
    landing: f64,
    /// 1 / (degree − β × its loop's weight).
    inverse: f64,
    /// The part of its degree over which the walk teleports, at once or from a dead end.
    leak: f64,
    /// Its value before the sweep.
    before: f64,
}

pub(super) fn directed(
    graph: &DirectedGraph,
    teleportation: f64,
    tolerance: f64,
) -> Result<DirectedFlow, MetricError> {
    if graph.arc_count() == 0 {
        return Err(no_edges("the codelength"));
    }
    let follow = 1.0 - teleportation;
    let mut sources = sources(graph, teleportation);
    let mut values = vec![0.0; graph.node_count()];
    for source in &sources {
        values[source.node as usize] = source.before;
    }
    // The error falls by about `follow` a sweep or faster; this many would take it to e⁻¹⁰⁰.
    for _ in 0..(100.0 / teleportation) as usize {
        let mut leaked = 0.0;
        for source in &sources {
            values[source.node as usize] = 0.0;
            let value =
                (source.landing + follow * inflow(graph, source.node, &values)) * source.inverse;
            values[source.node as usize] = value;
            leaked += value * source.leak;
        }
        let (scale, mut total, mut change) = (leaked.recip(), 0.0, 0.0);
        for source in &mut sources {
            let value = &mut values[source.node as usize];
            *value *= scale;
            total += *value * source.degree;
            change += (*value - source.before).abs() * source.degree;
            source.before = *value;
        }
        if !total.is_finite() {
            return Err(undefined("some weights are too close to 0; scale them up"));
        }
        if change <= tolerance * total {
            values.iter_mut().for_each(|value| *value /= total);
            return Ok(DirectedFlow {
                node: graph
                    .nodes()
                    .map(|node| inflow(graph, node, &values))
                    .collect(),
                per_weight: values,
            });
        }
    }
    Err(undefined(
        "the flow does not settle; raise the teleportation",
    ))
}

fn sources(graph: &DirectedGraph, teleportation: f64) -> Vec<Source> {
    let (follow, total) = (1.0 - teleportation, graph.total_weight());
    let mut to_dead_ends = vec![0.0; graph.node_count()];
    for node in graph
        .nodes()
        .filter(|&node| graph.successors(node).is_empty())
    {
        (graph.weighted_predecessors(node))
            .for_each(|(from, weight)| to_dead_ends[from as usize] += weight);
    }
    let source = |node| {
        let degree = graph.out_degree(node);
        Source {
            node,
            degree,
            landing: degree / total,
            inverse: (degree - follow * graph.arc_weight(node, node).unwrap_or(0.0)).recip(),
            leak: teleportation * degree + follow * to_dead_ends[node as usize],
            before: total.recip(),
        }
    };
    (graph
        .nodes()
        .filter(|&node| !graph.successors(node).is_empty()))
    .map(source)
    .collect()
}

/// Σ values(u) w(u, node), in four running sums so that no addition waits for the one before.
#[inline]
fn inflow(graph: &DirectedGraph, node: NodeId, values: &[f64]) -> f64 {
    #[inline(always)]
    fn sum(count: usize, term: impl Fn(usize) -> f64) -> f64 {
        let mut sums = [0.0; 4];
        for four in 0..count / 4 {
            sums = std::array::from_fn(|lane| sums[lane] + term(4 * four + lane));
        }
        (count / 4 * 4..count).fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, arc| {
            sum + term(arc)
        })
    }
    let (offsets, sources, weights) = graph.in_csr();
    let row = offsets[node as usize]..offsets[node as usize + 1];
    let sources = &sources[row.clone()];
    match weights.map(|weights| &weights[row]) {
        None => sum(sources.len(), |arc| values[sources[arc] as usize]),
        Some(weights) => sum(sources.len(), |arc| {
            values[sources[arc] as usize] * weights[arc]
        }),
    }
}

pub(super) fn undefined(reason: &'static str) -> MetricError {
    MetricError::Undefined {
        metric: "the codelength",
        reason,
    }
}
