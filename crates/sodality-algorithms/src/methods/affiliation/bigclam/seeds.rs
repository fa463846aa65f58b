//! New communities, from the neighbourhoods of edges that no community explains.

use sodality_graph::NodeId;

use super::model::Model;
use crate::support::loopless::others;
use crate::support::rng::mix;

/// The first sweep corrects it.
const FIRST_STRENGTH: f64 = 0.5;

/// Starts a community at each node that is in none of the new ones yet, and at more nodes if there
/// would otherwise be fewer than `min_count` communities. Returns their members.
///
/// Nodes of low degree go first, since their neighbours are the likeliest to be of one community.
pub(super) fn plant(model: &mut Model<'_>, min_count: usize, rng_seed: u64) -> Vec<NodeId> {
    let graph = model.graph;
    let mut starts: Vec<(usize, u64, NodeId)> = (graph.nodes())
        .map(|node| {
            let draw = mix(rng_seed, u64::from(node));
            (unexplained(model, node).count(), draw, node)
        })
        .filter(|&(degree, ..)| degree > 1)
        .collect();
    starts.sort_unstable();

    let mut covered = vec![false; graph.node_count()];
    let (mut seeds, mut spare) = (Vec::new(), Vec::new());
    for (.., node) in starts {
        if covered[node as usize] {
            spare.push(node);
        } else {
            unexplained(model, node).for_each(|other| covered[other as usize] = true);
            seeds.push(node);
        }
    }
    let lacking = min_count.saturating_sub(model.communities().count() + seeds.len());
    seeds.extend(spare.into_iter().take(lacking));

    let neighborhoods: Vec<Vec<NodeId>> = (seeds.into_iter())
        .map(|seed| unexplained(model, seed).chain([seed]).collect())
        .collect();
    for members in &neighborhoods {
        let community = model.add_community();
        for &node in members {
            if model.row(node).len() < model.max_memberships {
                model.set(node, community, FIRST_STRENGTH);
            }
        }
    }
    let mut members = neighborhoods.concat();
    members.sort_unstable();
    members.dedup();
    members
}

/// The neighbours whose edge to `node` is more likely the background's than any community's.
fn unexplained(model: &Model<'_>, node: NodeId) -> impl Iterator<Item = NodeId> {
    others(model.graph, node).filter(move |&other| {
        !model.held_out.contains(node, other) && model.rate(node, other) < 2.0 * model.background
    })
}
