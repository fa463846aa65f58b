//! The distances across all edges, before anything has merged.
//!
//! Walks are reversible, so Σₖ Pᵗ(i,k) Pᵗ(j,k) / d(k) = P²ᵗ(i,j) / d(j): walking on for as long
//! again gives a node's products with its neighbours, without their distributions.

use sodality_graph::NodeId;

use super::cache::Cache;
use super::distribution::squared_distance;
use super::walk::{Walk, Walker};
use crate::methods::agglomerative::panel::{Adjacency, LANES};
use crate::support::scratch::PerThread;
use crate::{DetectError, Monitor};

/// The nodes walked between two looks at the cache. Fixed, so that threads do not change what it
/// holds.
const WAVE: usize = 32 * LANES;

/// The squared distance across each edge. Keeps the distributions for as long as `cache` has room.
pub(super) fn walk_from_all(
    walk: &Walk,
    cache: &mut Cache,
    monitor: &dyn Monitor,
) -> Result<Vec<([NodeId; 2], f64)>, DetectError> {
    let adjacency = &walk.adjacency;
    // Each edge is measured from its end of lower degree.
    let partners = |node: NodeId| {
        let neighbors = adjacency.neighbors(node as usize).iter().copied();
        neighbors.take_while(move |&to| to < node).chain([node])
    };
    let walkers = PerThread::new(|| Walker::new(walk));
    let walk_from = |walker: &mut Walker, sources: &[NodeId], keep: bool| {
        monitor.stop_if_cancelled()?;

        walker.walk_out(sources.chunks(1));
        let kept = walker.distributions(if keep { sources.len() } else { 0 });
        walker.walk_on(sources.iter().copied().flat_map(partners));
        let mut products = Vec::new();
        for (lane, &from) in sources.iter().enumerate() {
            products.extend(partners(from).map(|to| ([to, from], walker.product(lane, to))));
        }

        Ok::<_, DetectError>((kept, products))
    };

    let order = neighbors_together(adjacency);
    let mut norms = vec![0.0; order.len()];
    let mut across_edges = Vec::with_capacity(adjacency.arc_count() / 2);
    for (done, wave) in (0..).step_by(WAVE).zip(order.chunks(WAVE)) {
        monitor.checkpoint("comparing neighbours", done, Some(order.len()))?;
        let keep = !cache.is_full();
        let panels: Vec<&[NodeId]> = wave.chunks(LANES).collect();
        let walked = walkers.map(&panels, 1, |walker, sources| {
            walk_from(walker, sources, keep)
        });
        let (kept, products): (Vec<_>, Vec<_>) = walked.into_iter().collect::<Result<_, _>>()?;
        for (&node, distribution) in wave.iter().zip(kept.into_iter().flatten()) {
            cache.put(node, distribution);
        }
        for ([to, from], product) in products.into_iter().flatten() {
            if to == from {
                norms[to as usize] = product;
            } else {
                across_edges.push(([to, from], product));
            }
        }
    }
    for (ends, value) in &mut across_edges {
        *value = squared_distance(ends.map(|end| norms[end as usize]), *value);
    }
    Ok(across_edges)
}

/// All nodes, siblings of a depth-first search side by side: their walks cover the same ground.
fn neighbors_together(adjacency: &Adjacency) -> Vec<NodeId> {
    let mut is_listed = vec![false; adjacency.node_count()];
    let (mut order, mut stack) = (Vec::with_capacity(is_listed.len()), Vec::new());
    for root in 0..is_listed.len() as NodeId {
        let mut found = &[root][..];
        loop {
            for &node in found {
                if !std::mem::replace(&mut is_listed[node as usize], true) {
                    order.push(node);
                    stack.push(node);
                }
            }
            let Some(node) = stack.pop() else { break };
            found = adjacency.neighbors(node as usize);
        }
    }
    order
}
