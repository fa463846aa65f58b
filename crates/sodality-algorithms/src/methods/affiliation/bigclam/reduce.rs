//! Which communities to merge or drop.
//!
//! Writing a community down takes nats: to say which nodes are in it, and how strongly. The *price*
//! is the log-likelihood that each such nat must earn. At price 1 this is minimum description
//! length.

use libm::{lgamma, log};
use sodality_graph::CommunityId;

use super::model::{Members, Model};
use super::patch::Patch;
use crate::support::scratch::PerThread;
use crate::support::sparse::SparseMap;
use crate::{DetectError, Monitor};

const PARTNERS: usize = 2;
/// Trying a merge costs the larger community's edges, which each tiny one may not ask for.
const MAX_SIZE_RATIO: usize = 10;

/// A step to one community fewer.
pub(super) struct Reduction {
    /// The one to drop, or the two to merge.
    pub(super) communities: Vec<CommunityId>,
    /// What takes their place; nobody, if one is dropped.
    pub(super) merged: Members,
    /// The price above which the step pays.
    break_even: f64,
}

#[derive(Default)]
pub(super) struct Scratch {
    patch: Patch,
    ties: SparseMap<f64>,
}

/// The steps that pay at `price` and involve a community not yet reviewed, the surest first.
pub(super) fn paying_reductions(
    model: &Model<'_>,
    members: &[Members],
    price: f64,
    workers: &PerThread<Scratch>,
    monitor: &dyn Monitor,
) -> Result<Vec<Reduction>, DetectError> {
    let pending: Vec<CommunityId> = (model.communities())
        .filter(|&community| !model.column(community).reviewed)
        .collect();
    let partners = workers.map(&pending, 4, |scratch, &community| {
        closest_partners(model, members, community, &mut scratch.ties)
    });
    let mut pairs: Vec<Vec<CommunityId>> = partners.concat();
    pairs.sort_unstable();
    pairs.dedup();

    let paying = |groups: &[Vec<CommunityId>]| {
        let mut found = Vec::new();
        for chunk in groups.chunks(1024) {
            monitor.checkpoint("merging communities", 0, None)?;
            found.extend(workers.map(chunk, 2, |scratch, group| {
                Some(appraise(model, members, group, &mut scratch.patch))
                    .filter(|step| step.break_even < price)
            }));
        }
        Ok::<Vec<_>, DetectError>(found.into_iter().flatten().collect())
    };
    let mut steps = paying(&pairs)?;

    // A fragment may not pay its way alone, so it is dropped only if it has nothing to merge with.
    let mut can_merge = vec![false; members.len()];
    for &community in steps.iter().flat_map(|step| &step.communities) {
        can_merge[community as usize] = true;
    }
    let alone = pending.into_iter().filter(|&c| !can_merge[c as usize]);
    steps.extend(paying(&alone.map(|c| vec![c]).collect::<Vec<_>>())?);
    steps.sort_by(|a, b| a.break_even.total_cmp(&b.break_even));
    Ok(steps)
}

/// `community` paired with each of the few others to which its edges run most densely.
fn closest_partners(
    model: &Model<'_>,
    members: &[Members],
    community: CommunityId,
    ties: &mut SparseMap<f64>,
) -> Vec<Vec<CommunityId>> {
    ties.clear();
    for &(node, strength) in &members[community as usize] {
        let seen = (model.graph.neighbors(node).iter())
            .filter(|&&neighbor| !model.held_out.contains(node, neighbor));
        for &(other, other_strength) in seen.flat_map(|&neighbor| model.row(neighbor)) {
            *ties.entry(other) += strength * other_strength;
        }
    }
    let size = model.column(community).size;
    let is_comparable = |other: usize| size.max(other) <= MAX_SIZE_RATIO * size.min(other);
    let mut ranked: Vec<(f64, CommunityId)> = (ties.iter())
        .filter(|&(other, _)| other != community && is_comparable(model.column(other).size))
        .map(|(other, tie)| (tie / model.column(other).sum, other))
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    (ranked.into_iter().take(PARTNERS))
        .map(|(_, other)| vec![community.min(other), community.max(other)])
        .collect()
}

fn appraise(
    model: &Model<'_>,
    members: &[Members],
    communities: &[CommunityId],
    patch: &mut Patch,
) -> Reduction {
    patch.load(model, members, communities);
    let strengths = match communities {
        [_] => Vec::new(),
        _ => patch.merged(),
    };
    let length = |size| description_length(size, model.graph.node_count());
    let before: f64 = communities
        .iter()
        .map(|&c| length(model.column(c).size))
        .sum();
    Reduction {
        communities: communities.to_vec(),
        break_even: patch.loss(&strengths) / (before - length(strengths.len())),
        merged: patch.with_nodes(strengths),
    }
}

/// The nats for a community's size, for its choice of members, and one for each strength.
fn description_length(size: usize, node_count: usize) -> f64 {
    if size == 0 {
        return 0.0;
    }
    let (size, nodes) = (size as f64, node_count as f64);
    let choice = lgamma(nodes + 1.0) - lgamma(size + 1.0) - lgamma(nodes - size + 1.0);
    log(nodes) + choice + size
}
