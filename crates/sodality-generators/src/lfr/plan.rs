//! Everything about the graph but its edges: who is where, and how many edges of each kind they get.

use std::ops::Range;

use rand::RngExt;
use sodality_graph::NodeId;

use super::laws::{Laws, ROUNDING_SLACK};
use super::repair::Level;
use super::{AttemptError, placement, sizes};
use crate::rng::{Stream, shuffled_nodes};
use crate::statistics::ratio;

const MIXING_TOLERANCE: f64 = 0.01;
const DEGREE_TOLERANCE: f64 = 0.03;

/// A node's place in one community. An overlapping node has several, which share its degree.
#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub(super) node: NodeId,
    pub(super) degree: u32,
    /// The edges that stay in the group; without groups, all of them.
    pub(super) reach: u32,
    /// The edges that stay in the community.
    pub(super) inside: u32,
}

pub(super) struct Plan {
    pub(super) node_count: usize,
    /// Community after community, and so group after group.
    pub(super) members: Vec<Member>,
    /// Runs of `members`.
    pub(super) communities: Vec<Range<usize>>,
    /// Runs of `members`; none if there is one level.
    pub(super) groups: Vec<Range<usize>>,
}

impl Plan {
    /// If `exact`, fails rather than send out edges for which a community has no room.
    pub(super) fn draw(laws: &Laws, exact: bool, rng: &mut Stream) -> Result<Self, AttemptError> {
        let ranked = ranked_members(laws, rng);
        let (sizes, group_sizes) = draw_sizes(laws, &ranked, rng).ok_or_else(|| {
            AttemptError::Retry(
                "the sizes do not add up to the nodes; widen their range".to_owned(),
            )
        })?;
        let (communities, groups) = (runs(&sizes), runs(&group_sizes));
        let (members, evicted) = placement::place(ranked, &communities, &groups, laws, rng)?;
        let mut plan = Self {
            node_count: laws.node_count,
            members,
            communities,
            groups,
        };
        let evicted = evicted + plan.repair(laws);
        AttemptError::unless(
            evicted == 0 || !exact,
            "the communities are too small for their hubs",
        )?;
        plan.check(laws)?;
        Ok(plan)
    }

    /// Makes the numbers of edges wirable, and counts those that had to leave a community for it.
    fn repair(&mut self, laws: &Laws) -> usize {
        let everyone = 0..self.members.len();
        let mut parents = std::slice::from_ref(&everyone);
        if let Some(groups) = laws.groups.as_ref().filter(|_| laws.mixing > 0.0) {
            let as_group_member = |member: &Member| Member {
                reach: member.degree,
                inside: member.reach,
                ..*member
            };
            let mut outer: Vec<Member> = self.members.iter().map(as_group_member).collect();
            Level::new(groups.mixing, laws).repair(&mut outer, &self.groups, parents);
            for (member, outer) in self.members.iter_mut().zip(outer) {
                member.degree = outer.degree;
                member.reach = outer.inside;
                member.inside = member.inside.min(member.reach);
            }
            parents = &self.groups;
        }
        Level::new(laws.mixing, laws).repair(&mut self.members, &self.communities, parents)
    }

    fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.node_count];
        for member in &self.members {
            degrees[member.node as usize] += member.degree;
        }
        degrees
    }

    fn check(&self, laws: &Laws) -> Result<(), AttemptError> {
        let total = |count: fn(&Member) -> u32| stub_count(&self.members, count) as f64;
        let stubs = total(|member| member.degree);
        let leaving = |staying: fn(&Member) -> u32| 1.0 - ratio(total(staying), stubs);
        let group_mixing = Some(leaving(|member| member.reach));
        check_mixing(
            laws,
            leaving(|member| member.inside),
            group_mixing,
            stubs as usize / 2,
        )?;
        let (mean, wanted) = (stubs / self.node_count as f64, laws.degrees.mean());
        let least = laws.degrees.smallest();
        AttemptError::unless(
            (mean - wanted).abs() <= (DEGREE_TOLERANCE * wanted).max(2.0 / self.node_count as f64)
                && self.degrees().iter().all(|&degree| degree >= least),
            format_args!(
                "the communities cannot hold degrees of {least} or more with a mean of {wanted:.2}; raise community_sizes or the mixing"
            ),
        )
    }
}

/// Holds the realised shares of edges that leave a community, and a group, to those asked for.
pub(super) fn check_mixing(
    laws: &Laws,
    mixing: f64,
    group_mixing: Option<f64>,
    edge_count: usize,
) -> Result<(), AttemptError> {
    let check = |name: &str, realized: f64, wanted: f64| {
        let advice = if realized > wanted {
            "the communities cannot hold their members' edges; lower max_degree, or raise community_sizes or the mixing"
        } else {
            "there are too few nodes outside the largest community; raise node_count, or lower community_sizes or the mixing"
        };
        AttemptError::unless(
            (realized - wanted).abs() <= MIXING_TOLERANCE.max(1.0 / edge_count as f64),
            format_args!("the {name} came to {realized:.3}, not {wanted}: {advice}"),
        )
    };
    check("mixing", mixing, laws.mixing)?;
    match laws.groups.as_ref().zip(group_mixing) {
        Some((groups, realized)) => check("group_mixing", realized, groups.mixing),
        None => Ok(()),
    }
}

pub(super) fn stub_count(members: &[Member], count: impl Fn(&Member) -> u32) -> usize {
    members.iter().map(|member| count(member) as usize).sum()
}

/// Every membership with its degrees, those that need the largest community first.
fn ranked_members(laws: &Laws, rng: &mut Stream) -> Vec<Member> {
    let mut degrees = laws.degrees.stratified(laws.node_count, rng);
    if sizes::sum(&degrees) % 2 == 1 {
        match degrees
            .iter()
            .position(|&degree| degree < laws.degrees.largest())
        {
            Some(rank) => degrees[rank] += 1,
            None => degrees[laws.node_count - 1] -= 1,
        }
    }
    let group_mixing = laws.groups.as_ref().map_or(0.0, |groups| groups.mixing);
    let mut inside = Rounding::new(1.0 - laws.mixing, rng);
    let mut reach = Rounding::new(1.0 - group_mixing, rng);
    let mut overlapping_left = laws.overlapping_node_count;
    let mut members =
        Vec::with_capacity(laws.node_count + overlapping_left * (laws.memberships - 1));
    for (rank, (node, whole)) in shuffled_nodes(laws.node_count, rng)
        .into_iter()
        .zip(degrees)
        .enumerate()
    {
        let overlaps = overlapping_left > 0
            && crate::rng::below(laws.node_count - rank, rng) < overlapping_left;
        overlapping_left -= usize::from(overlaps);
        let parts = if overlaps { laws.memberships as u32 } else { 1 };
        for part in 0..parts {
            let degree = whole / parts + u32::from(part < whole % parts);
            let inside = inside.next(degree).min(laws.sizes.largest() - 1);
            members.push(Member {
                node,
                degree,
                reach: reach.next(degree).max(inside),
                inside,
            });
        }
    }
    // Stable, because the list is nearly sorted already and ties must not depend on the algorithm.
    members.sort_by_key(|member| std::cmp::Reverse(member.inside));
    members
}

/// Rounds a share of each degree up or down, carrying the remainder on so that the total is exact.
struct Rounding {
    share: f64,
    carried: f64,
}

impl Rounding {
    fn new(share: f64, rng: &mut Stream) -> Self {
        Self {
            share,
            carried: rng.random_range(0.01..0.99),
        }
    }

    fn next(&mut self, degree: u32) -> u32 {
        let exact = self.share * f64::from(degree) + self.carried;
        let rounded = ((exact + ROUNDING_SLACK) as u32).min(degree);
        self.carried = exact - f64::from(rounded);
        rounded
    }
}

/// The sizes of the communities and of the groups.
fn draw_sizes(laws: &Laws, ranked: &[Member], rng: &mut Stream) -> Option<(Vec<u32>, Vec<u32>)> {
    let Some(groups) = &laws.groups else {
        let min_count = laws.min_community_count;
        let drawn = sizes::draw(&laws.sizes, ranked.len(), min_count, rng)?;
        let needed = |rank: usize| ranked[rank].inside + 1;
        let mut sizes = sizes::make_room(drawn, needed, &laws.sizes, min_count, rng)?;
        let degree = laws.degrees.largest();
        if laws.mixing == 0.0 && laws.degrees.smallest() == degree && degree % 2 == 1 {
            sizes::make_even(&mut sizes, &laws.sizes);
        }
        return Some((sizes, Vec::new()));
    };
    let group_sizes = sizes::draw(&groups.sizes, laws.node_count, groups.min_count, rng)?;
    let for_hubs = ranked[0].inside + 1;
    let floor = if 2 * for_hubs > group_sizes[0] {
        for_hubs
    } else {
        0
    };
    let mut sizes = Vec::new();
    for &group_size in &group_sizes {
        // A community of over half its group has more edges for its siblings than they can take.
        let largest = group_size
            .div_ceil(2)
            .max(floor)
            .clamp(laws.sizes.smallest(), laws.sizes.largest());
        let total = group_size as usize;
        let balanced = sizes::draw(&laws.sizes.up_to(largest), total, 2, rng);
        sizes.extend(balanced.or_else(|| sizes::draw(&laws.sizes, total, 2, rng))?);
    }
    Some((sizes, group_sizes))
}

fn runs(sizes: &[u32]) -> Vec<Range<usize>> {
    let mut end = 0;
    let run = |&size: &u32| {
        end += size as usize;
        end - size as usize..end
    };
    sizes.iter().map(run).collect()
}
