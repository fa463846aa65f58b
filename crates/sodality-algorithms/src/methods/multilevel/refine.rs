//! Leiden's refinement: each community is rebuilt from single nodes, by merges along its edges.

use std::hint::select_unpredictable;

use rand::seq::SliceRandom;
use sodality_graph::{CommunityId, NodeId};

use super::objective::Quality;
use crate::DetectError;
use crate::engine::{Groups, Network, Team, poll, subdivide};
use crate::support::rng;

/// Returns each node's part. In a random order, every node that is still alone joins the part of
/// its community in which it gains most, so every part is connected.
pub(super) fn refine<N: Network>(
    network: &N,
    masses: &[N::Weight],
    quality: Quality,
    groups: &Groups,
    rng_seed: u64,
    team: &mut Team<N::Weight>,
) -> Result<Vec<CommunityId>, DetectError> {
    let monitor = team.monitor;
    subdivide(network, groups, team, |community, parts, tally| {
        let members = community.members;
        let mut order: Vec<u32> = parts.to_vec();
        order.shuffle(&mut rng::stream(rng_seed, community.number as u64));
        let mut part_masses: Vec<_> = members.iter().map(|&node| masses[node as usize]).collect();
        let nodes: Vec<NodeId> = order
            .iter()
            .map(|&member| members[member as usize])
            .collect();
        let mut joined = vec![false; members.len()];
        for (turn, &member) in order.iter().enumerate() {
            poll(monitor, turn)?;
            community.look_ahead(&nodes[turn..]);
            if joined[member as usize] {
                continue;
            }
            let mass = part_masses[member as usize];
            let rate = quality.rate(mass.into());
            tally.clear();
            tally.extend(
                community
                    .row(member)
                    .map(|(other, weight)| (parts[other as usize], weight)),
            );
            let (mut best, mut target) = (0.0, member);
            tally.sum(members.len(), |part, weight| {
                let gain = weight.into() - rate * part_masses[part as usize].into();
                target = select_unpredictable(gain > best, part, target);
                best = if gain > best { gain } else { best };
            });
            if target != member {
                parts[member as usize] = target;
                part_masses[target as usize] += mass;
                joined[target as usize] = true;
            }
        }
        Ok(())
    })
}
