//! The passes over the whole graph: the first, and those that start from the last result.

use sodality_graph::{Graph, NodeId, Partition};

use super::batch::Difference;
use super::state::{Node, Rules, State};
use crate::methods::multilevel::detectors::Leiden;
use crate::methods::multilevel::settings::Settings;
use crate::monitor::Recorder;
use crate::support::method::Found;
use crate::{Detector, Monitor};

pub(super) fn first_pass(settings: &Settings, graph: Graph, monitor: &dyn Monitor) -> Found<State> {
    let ((partition, rules), diagnostics) = detect(settings.clone(), &graph, monitor)?;
    let demands = &settings.demands;
    let record = |node| Node::new(demands.size_of(node), demands.fixed_in(node).is_some());
    let nodes = graph.nodes().map(record).collect();
    Ok((State::new(graph, nodes, &partition, rules), diagnostics))
}

/// The state after a batch. The search sees only the nodes that exist.
pub(super) fn next_pass(
    settings: &Settings,
    state: &State,
    difference: &Difference,
    monitor: &dyn Monitor,
) -> Found<State> {
    let graph = (state.graph).compacted(difference.node_count, &difference.weights)?;
    let (mut nodes, mut present) = (vec![Node::default(); graph.node_count()], Vec::new());
    for node in graph.nodes() {
        nodes[node as usize] = match difference.nodes.get(&node) {
            Some(&Some(size)) => Node::new(size, false),
            None if state.nodes[node].slot.is_some() => {
                Node::new(state.nodes[node].size, state.nodes[node].is_fixed)
            }
            _ => continue,
        };
        present.push(node);
    }

    let mut settings = settings.clone();
    let record = |node: NodeId| nodes[node as usize];
    let names_of = |is_named: &dyn Fn(NodeId) -> bool| {
        let name = |&node: &NodeId| state.name_of(node).filter(|_| is_named(node));
        Partition::numbered(state.totals.name_count, present.iter().map(name))
    };
    settings.demands.previous = Some(names_of(&|_| true)?);
    if nodes.iter().any(|node| node.is_fixed) {
        settings.demands.fixed = Some(names_of(&|node| record(node).is_fixed)?);
    }
    settings.demands.node_sizes = Some(present.iter().map(|&node| record(node).size).collect());

    let ((found, rules), diagnostics) = match present.len() == graph.node_count() {
        true => detect(settings, &graph, monitor)?,
        false => detect(settings, &graph.induced_subgraph(&present)?, monitor)?,
    };
    let mut names = vec![None; nodes.len()];
    for (place, name) in found.assignments() {
        names[present[place as usize] as usize] = Some(name);
    }
    let partition = Partition::numbered(found.community_count(), names)?;
    Ok((State::new(graph, nodes, &partition, rules), diagnostics))
}

fn detect(settings: Settings, graph: &Graph, monitor: &dyn Monitor) -> Found<(Partition, Rules)> {
    // The settings, not the type, say whether it is Leiden or Louvain.
    let (detector, recorder) = (Leiden(settings), Recorder::new(monitor));
    let partition = detector.detect_with(graph, &recorder)?;
    let (Leiden(settings), diagnostics) = (detector, recorder.into_diagnostics());
    let demands = &settings.demands;
    let (min_size, max_size) = demands.size_bounds();
    let rules = Rules {
        objective: settings.objective,
        resolution: (settings.resolution.or(diagnostics.resolution)).unwrap_or(1.0),
        min_size,
        max_size,
        count: demands.community_count,
        rng_seed: settings.rng_seed,
    };
    Ok(((partition, rules), diagnostics))
}
