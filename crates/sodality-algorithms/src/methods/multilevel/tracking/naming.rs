//! Naming the communities that a repair touched, as a whole pass would name them.
//!
//! Fixed names come first. Then the pairs of a community and a name that share the most nodes are
//! matched, each side at most once. A community changes its name only if no fewer nodes moved than
//! stayed, so listing its members costs no more than the moves did.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use sodality_graph::{CommunityId, GraphError, NodeId, Partition};

use super::changes::{Changes, Flows, Move};
use super::state::{Slot, State};

/// Returns the nodes whose name has changed since the last commit, and the events.
pub(super) fn name_communities(state: &mut State) -> Result<(Vec<Move>, Changes), GraphError> {
    let shared = shared_nodes(state);
    let touched = state.communities.touched().to_vec();
    let mut pairs = Vec::new();
    for (&(from, to), &count) in &shared {
        if let (Some(from), Some(to)) = (from, to) {
            let is_fixed = from == to && state.communities[to].fixed_nodes > 0;
            pairs.push((Reverse((is_fixed, count, from == to)), from, to));
        }
    }
    pairs.sort_unstable();
    let (mut names, mut taken) = (HashMap::default(), HashSet::default());
    for (_, from, to) in pairs {
        if !names.contains_key(&to) && taken.insert(from) {
            names.insert(to, state.communities[from].name);
        }
    }

    let mut nodes = state.nodes.touched().to_vec();
    for slot in touched {
        let mut name = names.get(&slot).copied().flatten();
        if name.is_none() && state.communities[slot].nodes > 0 {
            name = Some(state.totals.name_count as CommunityId);
            state.totals.name_count += 1;
        }
        if std::mem::replace(&mut state.communities[slot].name, name) != name {
            nodes.extend(state.members(slot));
        }
    }
    // Only for its check that the names have not run out.
    Partition::numbered(state.totals.name_count, [])?;

    let earlier = |slot: Option<Slot>| state.communities.committed(slot?).name;
    let later = |slot: Option<Slot>| state.communities[slot?].name;
    let named = |((from, to), count)| ((earlier(from), later(to)), count);
    let flows: Flows = shared.into_iter().map(named).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let move_of = |node: NodeId| Move {
        node,
        before: earlier(state.nodes.committed(node).slot),
        after: state.name_of(node),
    };
    let moves = nodes.into_iter().map(move_of);
    let moves = moves.filter(|step| step.before != step.after).collect();
    Ok((moves, Changes::from_flows(&flows)))
}

/// How many nodes each touched slot, as it was, shares with each as it is.
fn shared_nodes(state: &State) -> BTreeMap<(Option<Slot>, Option<Slot>), usize> {
    let all_stayed = |&slot: &Slot| {
        (
            (Some(slot), Some(slot)),
            state.communities.committed(slot).nodes,
        )
    };
    let mut shared = BTreeMap::from_iter(state.communities.touched().iter().map(all_stayed));
    for &node in state.nodes.touched() {
        let (from, to) = (state.nodes.committed(node).slot, state.nodes[node].slot);
        if from != to {
            shared.entry((from, from)).and_modify(|stayed| *stayed -= 1);
            *shared.entry((from, to)).or_default() += 1;
        }
    }
    shared.retain(|_, count| *count > 0);
    shared
}
