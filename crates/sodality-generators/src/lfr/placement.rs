//! Assigns the members to communities that can hold their edges.

use std::collections::HashSet;
use std::ops::Range;

use rayon::prelude::*;

use super::AttemptError;
use super::laws::Laws;
use super::plan::Member;
use crate::rng::{Stream, below};
use crate::wiring;

/// Bounds the searches for trades, in members looked at for each member placed.
const EFFORT_PER_MEMBER: usize = 256;
const MIN_EFFORT: usize = 1 << 20;
/// After drawing each place this often on average, a member has no partner to trade with.
const DRAWS_PER_PLACE: usize = 16;
const TRADES_PER_MEMBER: usize = 16;
/// A member is offered for a trade if it is the most extreme of this many.
const TOURNAMENT: usize = 8;

/// The members in the order of their places, and the number of internal edges that found no room.
pub(super) fn place(
    ranked: Vec<Member>,
    communities: &[Range<usize>],
    groups: &[Range<usize>],
    laws: &Laws,
    rng: &mut Stream,
) -> Result<(Vec<Member>, usize), AttemptError> {
    let mut placement = Placement {
        members: vec![Member::default(); ranked.len()],
        communities,
        overlapping: laws.overlapping_node_count > 0,
        effort_left: MIN_EFFORT + EFFORT_PER_MEMBER * ranked.len(),
    };
    let evicted = placement.assign(ranked, capacities(communities, groups, laws), rng);
    AttemptError::unless(
        !placement.overlapping || placement.separate_repeats(rng),
        "there are too few communities for each overlapping node to have different ones; lower memberships or community_sizes",
    )?;
    let overfull: Vec<_> = (communities.par_iter())
        .filter(|&community| excess(&placement.members[community.clone()]) > 0)
        .collect();
    for community in overfull {
        placement.make_graphical(community, rng);
    }
    Ok((placement.members, evicted))
}

/// How far the members' internal degrees are from those of any simple graph.
pub(super) fn excess(members: &[Member]) -> usize {
    wiring::excess(members.iter().map(|member| member.inside))
}

/// A community, as a member that looks for one sees it.
struct Capacity {
    places: Range<u32>,
    /// The nodes in the rest of its group; unlimited without groups.
    siblings: u32,
}

impl Capacity {
    fn suits(&self, member: &Member) -> bool {
        (member.inside as usize) < self.places.len()
            && member.reach - member.inside <= self.siblings
    }
}

/// The communities, by the highest degree that they can take, highest first.
fn capacities(communities: &[Range<usize>], groups: &[Range<usize>], laws: &Laws) -> Vec<Capacity> {
    let capacity = |community: &Range<usize>| {
        let group = groups.get(groups.partition_point(|group| group.end < community.end));
        Capacity {
            places: community.start as u32..community.end as u32,
            siblings: group.map_or(u32::MAX, |group| (group.len() - community.len()) as u32),
        }
    };
    let sibling_share = laws
        .groups
        .as_ref()
        .map_or(0.0, |groups| laws.mixing - groups.mixing);
    let highest_degree = |capacity: &Capacity| {
        let by_size = capacity.places.len() as f64 / (1.0 - laws.mixing);
        by_size.min(f64::from(capacity.siblings) / sibling_share)
    };
    let mut capacities: Vec<_> = communities.iter().map(capacity).collect();
    capacities.sort_by(|a, b| highest_degree(b).total_cmp(&highest_degree(a)));
    capacities
}

struct Placement<'a> {
    members: Vec<Member>,
    communities: &'a [Range<usize>],
    overlapping: bool,
    effort_left: usize,
}

impl<'a> Placement<'a> {
    /// Gives each member, neediest first, a random free place in a community that is large enough.
    fn assign(
        &mut self,
        ranked: Vec<Member>,
        capacities: Vec<Capacity>,
        rng: &mut Stream,
    ) -> usize {
        let mut closed = capacities.into_iter().peekable();
        let (mut free, mut evicted) = (Vec::new(), 0);
        for mut member in ranked {
            while let Some(capacity) =
                closed.next_if(|capacity| capacity.suits(&member) || free.is_empty())
            {
                let room = capacity.places.len() as u32 - 1;
                free.extend(capacity.places.map(|place| (place, room)));
            }
            let (place, room) = free.swap_remove(below(free.len(), rng));
            evicted += member.inside.saturating_sub(room) as usize;
            member.inside = member.inside.min(room);
            self.members[place as usize] = member;
        }
        evicted
    }

    /// Trades away the second place of any node that has two in one community.
    fn separate_repeats(&mut self, rng: &mut Stream) -> bool {
        let mut seen = HashSet::new();
        for community in self.communities {
            seen.clear();
            for place in community.clone() {
                let mut draws_left = DRAWS_PER_PLACE * self.members.len();
                while !seen.insert(self.members[place].node) {
                    if self.effort_left == 0 || draws_left == 0 {
                        return false;
                    }
                    draws_left -= 1;
                    self.trade(place, community, rng);
                }
            }
        }
        true
    }

    /// Trades hubs for lesser nodes, and leaves for greater ones, until `community` can be wired.
    fn make_graphical(&mut self, community: &Range<usize>, rng: &mut Stream) {
        let mut own = excess(&self.members[community.clone()]);
        for attempt in 0..TRADES_PER_MEMBER * community.len() {
            if own == 0 || self.effort_left == 0 {
                return;
            }
            let entrants = (0..TOURNAMENT).map(|_| community.start + below(community.len(), rng));
            let inside = |place: &usize| self.members[*place].inside;
            let offered = match attempt % 3 {
                0 => community.clone().max_by_key(inside),
                1 => entrants.max_by_key(inside),
                _ => entrants.min_by_key(inside),
            };
            let place = offered.unwrap_or(community.start);
            let Some((other_place, other)) = self.trade(place, community, rng) else {
                continue;
            };
            self.spend(community.len() + other.len());
            let [ours, theirs] = [community, other].map(|run| excess(&self.members[run.clone()]));
            self.members.swap(place, other_place);
            if ours < own && (theirs == 0 || theirs <= excess(&self.members[other.clone()])) {
                self.members.swap(place, other_place);
                own = ours;
            }
        }
    }

    /// Swaps the member at `place` with a random one, if each fits the other's community, and
    /// returns where it went.
    fn trade(
        &mut self,
        place: usize,
        community: &Range<usize>,
        rng: &mut Stream,
    ) -> Option<(usize, &'a Range<usize>)> {
        let other_place = below(self.members.len(), rng);
        let other = &self.communities[self
            .communities
            .partition_point(|run| run.end <= other_place)];
        self.spend(1);
        let fits = |place: usize, target: &Range<usize>| {
            let Member { node, inside, .. } = self.members[place];
            let is_there = || {
                self.members[target.clone()]
                    .iter()
                    .any(|member| member.node == node)
            };
            (inside as usize) < target.len() && !(self.overlapping && is_there())
        };
        (other != community && fits(place, other) && fits(other_place, community)).then(|| {
            self.members.swap(place, other_place);
            (other_place, other)
        })
    }

    fn spend(&mut self, effort: usize) {
        self.effort_left = self.effort_left.saturating_sub(effort);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeat_that_fits_nowhere_else_is_given_up_early() {
        // Node 0 has two places in the large community, and too many edges for the small one.
        let members = [(0, 3), (0, 3), (1, 1), (2, 1), (3, 1), (4, 1)];
        let member = |(node, inside)| Member {
            node,
            inside,
            ..Member::default()
        };
        let mut placement = Placement {
            members: members.map(member).to_vec(),
            communities: &[0..4, 4..6],
            overlapping: true,
            effort_left: MIN_EFFORT,
        };
        assert!(!placement.separate_repeats(&mut crate::rng::root(0)));
        assert!(MIN_EFFORT - placement.effort_left < 100);
    }
}
