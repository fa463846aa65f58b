//! Splitting and merging a community, which no move of a single node brings about.
//!
//! A review runs Leiden on the community alone. That gives connected groups at every scale, from
//! the parts that it would best split into down to pairs of nodes, and each in turn may move. Last,
//! what is left may merge with a neighbour.

use sodality_graph::{CommunityId, Graph, NodeId};

use super::moving::{Mover, Stop};
use super::state::Slot;
use crate::DetectError;
use crate::engine::Groups;
use crate::methods::multilevel::objective::Objective;
use crate::methods::multilevel::parts::refinements;
use crate::methods::multilevel::settings::Settings;
use crate::support::rng::mix;

pub(super) fn review(mover: &mut Mover, slot: Slot) -> Result<(), Stop> {
    let members = mover.state.members(slot);
    mover.state.communities[slot].wear = 0.0;
    if members.len() > 2 {
        for mut level in levels(mover, &members)?.into_iter().rev() {
            let groups = Groups::new(&mut level);
            for group in (0..groups.len()).map(|group| groups.members_of(group)) {
                let nodes = Vec::from_iter(group.iter().map(|&member| members[member as usize]));
                // A move of an earlier group may have cut this one's community, but never the group.
                if (2..members.len()).contains(&nodes.len()) {
                    mover.try_move(&nodes, false)?;
                }
            }
        }
    }
    let rest = mover.state.members(slot);
    if !rest.is_empty() {
        mover.try_move(&rest, false)?;
    }
    Ok(())
}

/// The group of each member at each scale, the finest first. Each level nests in the next.
fn levels(mover: &mut Mover, members: &[NodeId]) -> Result<Vec<Vec<CommunityId>>, DetectError> {
    let (graph, rules) = (isolated(mover, members)?, mover.state.rules);
    let mut settings = Settings::new(true, 1);
    settings.objective = rules.objective;
    settings.resolution = Some(match rules.objective {
        Objective::Modularity => {
            rules.resolution * (graph.total_weight() / mover.state.totals.weight)
        }
        Objective::ConstantPotts => rules.resolution,
    });
    let rng_seed = mix(rules.rng_seed, mover.state.totals.changed_items as u64);
    let posed = settings.pose(&graph, rng_seed, mover.monitor)?;
    let mut task = posed.task;
    // Most communities are too small for a second thread to pay.
    task.is_one_of_many = true;
    let top = posed.solve(task)?.0.membership;
    // Single nodes are the frontier's business.
    let mut levels = refinements(&*posed.problem, &top, &mut task.climber())?;
    if levels.last() != Some(&top) {
        levels.push(top);
    }
    Ok(levels)
}

/// The community as a graph. Loops stand in for the edges that leave it, so degrees are as they were.
fn isolated(mover: &mut Mover, members: &[NodeId]) -> Result<Graph, DetectError> {
    let places = &mut mover.scratch.marks;
    places.clear();
    members.iter().for_each(|&node| _ = places.slot(node));
    let (mut offsets, mut entries) = (vec![0], (Vec::new(), Vec::new()));
    let mut row = Vec::new();
    for (&node, place) in members.iter().zip(0..) {
        let mut own = 0.0;
        for (other, weight) in mover.state.graph.row(node) {
            match places.find(other) {
                _ if other == node => own += weight,
                Some(other) => row.push((other as NodeId, weight)),
                None => own += weight / 2.0,
            }
        }
        if own > 0.0 {
            row.insert(row.partition_point(|entry| entry.0 < place), (place, own));
        }
        entries.extend(row.drain(..));
        offsets.push(entries.0.len());
    }
    Ok(Graph::from_csr(offsets, entries.0, Some(entries.1))?)
}
