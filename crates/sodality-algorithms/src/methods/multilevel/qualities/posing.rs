//! From a graph of any kind to a [`Problem`]: its network, and the records of its nodes.

use sodality_graph::kinds::{DirectedGraph, Edges, GraphKind, Term};
use sodality_graph::{Graph, WeightedNeighbors};
use sodality_metrics::MapEquation;

use super::super::objective::Objective;
use super::arcs::ArcFlows;
use super::flows::Flows;
use super::masses::Masses;
use super::products::Products;
use crate::DetectError;
use crate::engine::{Coarse, Counted, Instance, Network, Problem, Weight, Weighted, Workers};

pub(crate) type Posed<'g> = Result<Box<dyn Problem + 'g>, DetectError>;

/// The terms that count.
pub(crate) fn terms_of(graph: &dyn GraphKind) -> Vec<Term<'_>> {
    let mut terms = graph.terms();
    terms.retain(|term| term.factor > 0.0 || term.factor < 0.0 && term.edges.count() > 0);
    terms
}

/// The number of nodes and edges.
pub(crate) fn item_count(graph: &dyn GraphKind) -> usize {
    graph.node_count()
        + graph
            .terms()
            .iter()
            .map(|term| term.edges.count())
            .sum::<usize>()
}

/// Modularity or the constant Potts quality, in units of weight.
pub(crate) fn pairwise<'g>(
    terms: &[Term<'g>],
    node_count: usize,
    objective: Objective,
    resolution: f64,
    workers: &mut Workers,
) -> Posed<'g> {
    if let &[
        Term {
            factor: 1.0,
            edges: Edges::Undirected(graph),
        },
    ] = terms
    {
        return Ok(match Counted::new(graph) {
            Some(network) => Instance::boxed(network, Masses::new(graph, objective, resolution)),
            None => Instance::boxed(Weighted(graph), Masses::new(graph, objective, resolution)),
        });
    }
    let nodes = Products::new(terms, node_count, objective, resolution);
    let count: usize = terms.iter().map(|term| term.edges.count()).sum();
    let is_plain = |term: &Term| term.factor == 1.0 && !is_weighted(term.edges);
    Ok(
        if terms.iter().all(is_plain) && count.max(node_count) < 1 << 31 {
            Instance::boxed(summed::<u32>(terms, node_count, count, workers)?, nodes)
        } else {
            Instance::boxed(summed::<f64>(terms, node_count, count, workers)?, nodes)
        },
    )
}

fn is_weighted(edges: Edges) -> bool {
    match edges {
        Edges::Undirected(graph) => graph.is_weighted(),
        Edges::Directed(graph) => graph.is_weighted(),
        Edges::Bipartite(graph) => graph.as_graph().is_weighted(),
    }
}

/// All the terms' edges, without direction.
fn summed<W: Weight>(
    terms: &[Term],
    node_count: usize,
    count: usize,
    workers: &mut Workers,
) -> Result<Coarse<W>, DetectError> {
    Coarse::from_lists(
        node_count,
        2 * count + node_count,
        workers,
        &|node, tally| {
            for term in terms {
                let mut add = |row: WeightedNeighbors| {
                    let scaled = |weight: f64| W::from_real(term.factor * weight);
                    tally.extend(
                        row.map(|(other, weight)| (other, scaled(weight).only_if(other != node))),
                    );
                };
                match term.edges {
                    Edges::Undirected(graph) => add(graph.weighted_neighbors(node)),
                    Edges::Bipartite(graph) => add(graph.as_graph().weighted_neighbors(node)),
                    Edges::Directed(graph) => {
                        add(graph.weighted_successors(node));
                        add(graph.weighted_predecessors(node));
                    }
                }
            }
        },
    )
}

/// The map equation of a walk on an undirected graph, in negated bits.
pub(crate) fn undirected_map<'g>(
    graph: &'g Graph,
    markov_time: f64,
    workers: &mut Workers,
) -> Posed<'g> {
    // The walk takes a loop in one direction only, so it counts once.
    let loop_weight = |node| match graph.loop_count() {
        0 => 0.0,
        _ => graph.edge_weight(node, node).unwrap_or(0.0),
    };
    let volume = 2.0 * graph.total_weight() - graph.nodes().map(loop_weight).sum::<f64>();
    let volume = if volume > 0.0 { volume } else { 1.0 };
    let rates = graph.nodes().map(|node| {
        let (degree, own) = (graph.degree(node), loop_weight(node));
        let exit = markov_time * ((degree - 2.0 * own) / volume);
        [(degree - own) / volume, exit, exit]
    });
    if let Some(network) = Counted::new(graph) {
        return Ok(Instance::boxed(
            network,
            Flows::new(rates, 2.0 * markov_time / volume),
        ));
    }
    // Shares of the volume, as 1 / volume may be too large for a float.
    let work = 2 * graph.edge_count() + graph.node_count();
    let network = Coarse::from_lists(graph.node_count(), work, workers, &|node, tally| {
        let row = graph.weighted_neighbors(node);
        tally.extend(row.map(|(other, weight)| (other, (weight / volume).only_if(other != node))));
    })?;
    Ok(Instance::boxed(
        network,
        Flows::new(rates, 2.0 * markov_time),
    ))
}

/// The map equation of a walk along the arcs.
pub(crate) fn directed_map<'g>(
    graph: &'g DirectedGraph,
    walk: MapEquation,
    markov_time: f64,
    workers: &mut Workers,
) -> Posed<'g> {
    // Stored flows are a little quicker to read, and take three times the graph's own memory.
    const MAX_STORED_ARCS: usize = 1 << 20;
    directed_map_storing(MAX_STORED_ARCS, graph, walk, markov_time, workers)
}

pub(super) fn directed_map_storing<'g>(
    max_stored_arcs: usize,
    graph: &'g DirectedGraph,
    walk: MapEquation,
    markov_time: f64,
    workers: &mut Workers,
) -> Posed<'g> {
    const FLOW_TOLERANCE: f64 = 1e-8;
    if graph.arc_count() == 0 {
        let network = Coarse::<f64>::from_lists(graph.node_count(), 0, workers, &|_, _| ())?;
        return Ok(Instance::boxed(
            network,
            Flows::new(graph.nodes().map(|_| [0.0; 3]), 0.0),
        ));
    }
    let flow = walk.directed_flow(graph, FLOW_TOLERANCE)?;
    let arcs = ArcFlows {
        graph,
        per_weight: flow.per_weight,
    };
    let others =
        |node| (arcs.row(node)).map(move |(other, flow)| (other, flow.only_if(other != node)));
    let rates = graph.nodes().map(|node| {
        let mut flows = others(node).map(|(_, flow)| flow);
        let exit: f64 = flows.by_ref().take(graph.successors(node).len()).sum();
        let enter: f64 = flows.sum();
        [
            flow.node[node as usize],
            markov_time * exit,
            markov_time * enter,
        ]
    });
    let nodes = Flows::new(rates, markov_time);
    if graph.arc_count() > max_stored_arcs {
        return Ok(Instance::boxed(arcs, nodes));
    }
    let work = arcs.entry_count() + graph.node_count();
    let network = Coarse::from_lists(graph.node_count(), work, workers, &|node, tally| {
        tally.extend(others(node));
    })?;
    Ok(Instance::boxed(network, nodes))
}
