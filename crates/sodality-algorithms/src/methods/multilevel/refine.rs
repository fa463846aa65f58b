//! Leiden's refinement (Traag, Waltman and van Eck 2019).
//!
//! **The idea.** Local moving can leave a community that hangs together badly, or not at all, and
//! once it is aggregated into one node nothing can take it apart. So each community is rebuilt from
//! single nodes into *parts*, and it is the parts that are aggregated. They start the next level in
//! the community that they came from, and can leave it one by one.
//!
//! In a random order, a node v that is still alone joins the part P of its own community for which
//!
//! ```text
//! gain = w(v, P) − γ · k(v) · K(P) / 2m
//! ```
//!
//! is highest, if that is above 0. Here w is the weight of the edges between them, and k and K are
//! degrees; the constant Potts model has sizes in their place, and no 2m.
//!
//! **The invariant.** Every part is connected, and lies within one community. A positive gain needs
//! an edge into the part, and no node ever leaves one: a node has one turn, and loses it once
//! another has joined it. A community reads only its own edges and its own random stream, so
//! communities are refined in parallel, in any order.
//!
//! **Departures.** The paper draws the part at random, with odds exp(gain / θ) among those that
//! lose nothing; this takes the best, which is the limit of a small θ. The paper also lets only
//! nodes and parts that are well connected to the rest of their community merge; this does not test
//! that. The paper's guarantees beyond connectedness rest on those two, so they are not claimed
//! here.

use std::hint::select_unpredictable;

use rand::seq::SliceRandom;
use sodality_graph::{CommunityId, NodeId};

use super::objective::Quality;
use crate::DetectError;
use crate::engine::{Groups, Network, Workers, poll, subdivide};
use crate::support::rng;

/// Returns each node's part.
pub(super) fn refine<N: Network>(
    network: &N,
    masses: &[N::Weight],
    quality: Quality,
    groups: &Groups,
    rng_seed: u64,
    workers: &mut Workers<N::Weight>,
) -> Result<Vec<CommunityId>, DetectError> {
    let monitor = workers.monitor;
    subdivide(network, groups, workers, |community, parts, tally| {
        let members = community.members;
        let mut order: Vec<u32> = parts.to_vec();
        order.shuffle(&mut rng::stream(rng_seed, community.number as u64));
        let mut part_masses: Vec<_> = members.iter().map(|&node| masses[node as usize]).collect();
        let nodes: Vec<NodeId> = order
            .iter()
            .map(|&member| members[member as usize])
            .collect();
        // Whether another node has joined this one, which must then stay.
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
