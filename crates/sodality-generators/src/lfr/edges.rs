//! Wires a plan. Edges inside communities, inside groups and beyond can never coincide, so each
//! community and each group is a task of its own, writing to its own part of one list.

use std::iter::repeat_n;
use std::ops::Range;

use rayon::prelude::*;
use sodality_graph::{Cover, GraphError};

use super::Setback;
use super::plan::{Member, Plan, stub_count};
use crate::planted::{Homes, Planted};
use crate::rng::{Stream, Streams};
use crate::wiring::{self, Edge, EdgeSet, HashedEdges};

pub(super) fn wire(plan: Plan, rng: &mut Stream) -> Result<Planted, Setback> {
    let truth = cover(&plan, &plan.communities)?;
    let groups = (!plan.groups.is_empty())
        .then(|| cover(&plan, &plan.groups))
        .transpose()?;
    let edges = draw_edges(&plan, &truth, groups.as_ref(), rng)?;
    drop(plan);
    let planted = Planted::new(edges.into_iter().map(|[from, to]| (from, to)), truth)?;
    Ok(Planted { groups, ..planted })
}

fn cover(plan: &Plan, blocks: &[Range<usize>]) -> Result<Cover, GraphError> {
    let nodes = |block: &Range<usize>| plan.members[block.clone()].iter().map(|member| member.node);
    Cover::from_communities(plan.node_count, blocks.iter().map(nodes))
}

fn draw_edges(
    plan: &Plan,
    truth: &Cover,
    groups: Option<&Cover>,
    rng: &mut Stream,
) -> Result<Vec<Edge>, Setback> {
    let (homes, group_homes) = (Homes::new(truth), groups.map(Homes::new));
    let mut edges = vec![[0; 2]; stub_count(&plan.members, |member| member.degree) / 2];
    let mut unclaimed = &mut edges[..];
    let mut claim = |block: &Range<usize>, stubs: fn(&Member) -> u32| {
        let members = &plan.members[block.clone()];
        let edges = unclaimed.split_off_mut(..stub_count(members, stubs) / 2);
        Task {
            members,
            stubs,
            edges: edges.unwrap_or_default(),
        }
    };

    let everyone = 0..plan.members.len();
    let mut inner: Vec<_> = (plan.communities.iter())
        .map(|community| claim(community, |member| member.inside))
        .collect();
    let parents = if groups.is_some() {
        &plan.groups
    } else {
        std::slice::from_ref(&everyone)
    };
    let mut outer: Vec<_> = (parents.iter())
        .map(|parent| (claim(parent, |member| member.reach - member.inside), &homes))
        .collect();
    if let Some(homes) = &group_homes {
        outer.push((
            claim(&everyone, |member| member.degree - member.reach),
            homes,
        ));
    }

    let (outer_streams, inner_streams) = (Streams::new(rng), Streams::new(rng));
    let (outer_wired, inner_wired) = rayon::join(
        || {
            (outer.par_iter_mut().enumerate())
                .all(|(unit, (task, homes))| task.wire_across(homes, &mut outer_streams.of(unit)))
        },
        || {
            (inner.par_iter_mut().enumerate())
                .all(|(unit, task)| task.wire_within(&mut inner_streams.of(unit)))
                && (plan.members.len() == plan.node_count
                    || separate_repeats(&mut inner, &homes, rng))
        },
    );
    Setback::unless(
        outer_wired && unclaimed.is_empty(),
        "the edges that leave the communities find too few nodes to go to; raise node_count, or lower max_degree, community_sizes or the mixing",
    )?;
    Setback::unless(
        inner_wired,
        "the communities share too many nodes for each to have edges of its own; lower overlapping_node_count or the degrees, or raise community_sizes",
    )?;
    Ok(edges)
}

/// One kind of edge among some members.
struct Task<'a> {
    members: &'a [Member],
    stubs: fn(&Member) -> u32,
    edges: &'a mut [Edge],
}

impl Task<'_> {
    fn wire_within(&mut self, rng: &mut Stream) -> bool {
        let degrees: Vec<u32> = self.members.iter().map(self.stubs).collect();
        let wired = wiring::wire_inside(&degrees, self.edges, rng);
        for end in self.edges.as_flattened_mut() {
            *end = self.members[*end as usize].node;
        }
        wired
    }

    /// Joins only nodes that have no home in common.
    fn wire_across(&mut self, homes: &Homes<'_>, rng: &mut Stream) -> bool {
        let stubs = (self.members.iter())
            .flat_map(|member| repeat_n(member.node, (self.stubs)(member) as usize));
        for (end, node) in self.edges.as_flattened_mut().iter_mut().zip(stubs) {
            *end = node;
        }
        wiring::pair_stubs(self.edges, |[from, to]| !homes.together(from, to), rng)
    }
}

/// Two nodes that share two communities may have been joined in both; the later one is rewired.
fn separate_repeats(communities: &mut [Task<'_>], homes: &Homes<'_>, rng: &mut Stream) -> bool {
    let may_repeat = |&[from, to]: &Edge| homes.overlaps(from) && homes.overlaps(to);
    // Dense communities have least freedom, so they choose first.
    communities.sort_by_key(|task| {
        let size = task.members.len() as u64;
        std::cmp::Reverse(1_024 * task.edges.len() as u64 / (size * size))
    });
    let mut taken = HashedEdges::default();
    communities.iter_mut().all(|Task { edges, .. }| {
        let is_free = |edge: Edge| !(may_repeat(&edge) && taken.contains(edge));
        let mended = edges.iter().all(|&edge| is_free(edge)) || wiring::mend(edges, is_free, rng);
        for edge in edges.iter().copied().filter(may_repeat) {
            taken.insert(edge);
        }
        mended
    })
}
