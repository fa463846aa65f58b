//! Wires a plan: turns each node's numbers of edges into the edges themselves.
//!
//! **Idea.** An LFR graph is a union of random graphs with given degrees: one inside each
//! community, one between the communities of each group, and one over all nodes for the edges that
//! leave. An edge's kind follows from its ends, so edges of two kinds never coincide. Each of these
//! graphs is therefore a [`Task`] of its own, with its own random stream and its own part of one list.
//!
//! **Formula.** With mixing μ, a node of degree k has (1 − μ)k edges inside its community and μk
//! outside (Lancichinetti, Fortunato and Radicchi, 2008). A node in ν communities has (1 − μ)k / ν in
//! each (Lancichinetti and Fortunato, 2009). The plan has already rounded these to whole stubs.
//!
//! **Invariant.** A node stands in the list exactly as often as its planned degree. Every step only
//! moves ends between places, so degrees are never lost. Within a task, the edges before `wired` are
//! distinct, are no loops and are of the task's kind; the rest are stubs that still need partners.
//!
//! **Departures from the papers.**
//!
//! - The 2008 paper wires the whole graph, and then rewires until the mixing is about right. Here, as
//!   in the 2009 paper, each kind is wired apart, so the mixing holds by construction.
//! - The papers pair stubs at random inside a community too, which mostly gives repeats where it is
//!   dense. Here Havel and Hakimi's rule builds one simple graph, and edge switches randomize it.
//! - Only the sparse graphs between communities pair stubs at random. A bad pair is rewired along an
//!   alternating path, and no edge is ever deleted.
//! - Stubs that find no partner of their own kind join the outermost graph. The mixing is then
//!   measured again, and the attempt fails if it is out of tolerance.

use std::ops::Range;

use rayon::prelude::*;
use sodality_graph::{Cover, GraphError};

use super::AttemptError;
use super::laws::Laws;
use super::plan::{Member, Plan, check_mixing, stub_count};
use crate::Planted;
use crate::co_membership::CoMembership;
use crate::rng::{Stream, Streams};
use crate::wiring::{self, Edge, EdgeSet, HashedEdges};

pub(super) fn wire(plan: Plan, laws: &Laws, rng: &mut Stream) -> Result<Planted, AttemptError> {
    let truth = cover(&plan, &plan.communities)?;
    let groups = (!plan.groups.is_empty())
        .then(|| cover(&plan, &plan.groups))
        .transpose()?;
    let (edges, as_planned) = draw_edges(&plan, &truth, groups.as_ref(), rng)?;
    drop(plan);
    let edges = edges.into_iter().map(|[from, to]| (from, to));
    let planted = Planted {
        groups,
        ..Planted::new(edges, truth)?
    };
    if !as_planned {
        let realized = planted.statistics();
        check_mixing(
            laws,
            realized.mixing,
            realized.group_mixing,
            realized.edge_count,
        )?;
    }
    Ok(planted)
}

fn cover(plan: &Plan, blocks: &[Range<usize>]) -> Result<Cover, GraphError> {
    let nodes = |block: &Range<usize>| plan.members[block.clone()].iter().map(|member| member.node);
    Cover::from_communities(plan.node_count, blocks.iter().map(nodes))
}

/// The edges, and whether each is of the kind that was planned.
fn draw_edges(
    plan: &Plan,
    truth: &Cover,
    groups: Option<&Cover>,
    rng: &mut Stream,
) -> Result<(Vec<Edge>, bool), AttemptError> {
    let (co_membership, group_co_membership) =
        (CoMembership::new(truth), groups.map(CoMembership::new));
    let top_level = group_co_membership.as_ref().unwrap_or(&co_membership);
    let mut edges = vec![[0; 2]; stub_count(&plan.members, |member| member.degree) / 2];
    let mut unclaimed = &mut edges[..];
    let mut claim = |blocks: &[Range<usize>], stubs: fn(&Member) -> u32| -> Vec<_> {
        let task =
            |block: &Range<usize>| Task::new(&plan.members[block.clone()], stubs, &mut unclaimed);
        blocks.iter().map(task).collect()
    };
    let mut inner = claim(&plan.communities, |member| member.inside);
    let mut middle = claim(&plan.groups, |member| member.reach - member.inside);
    let leaving: fn(&Member) -> u32 = match groups {
        Some(_) => |member| member.degree - member.reach,
        None => |member| member.degree - member.inside,
    };
    let mut outer = Task::new(&plan.members, leaving, &mut unclaimed);

    let [outer_streams, middle_streams, inner_streams] = [(); 3].map(|()| Streams::new(rng));
    let ((), graphical) = rayon::join(
        || outer.wire_across(top_level, &mut outer_streams.of(0)),
        || {
            (middle.par_iter_mut().enumerate()).for_each(|(unit, task)| {
                task.wire_across(&co_membership, &mut middle_streams.of(unit))
            });
            (inner.par_iter_mut().enumerate())
                .all(|(unit, task)| task.wire_within(&mut inner_streams.of(unit)))
        },
    );
    AttemptError::unless(
        graphical && unclaimed.is_empty(),
        "the degrees planned for a community belong to no simple graph",
    )?;
    if plan.members.len() > plan.node_count {
        separate_repeats(&mut inner, &co_membership, rng);
    }
    inner.append(&mut middle);
    let as_planned = inner.iter().all(Task::is_complete);
    outer.rewire_leftovers(&mut inner, top_level, rng)?;
    Ok((edges, as_planned))
}

/// One kind of edge among some members.
struct Task<'a> {
    members: &'a [Member],
    stubs: fn(&Member) -> u32,
    edges: &'a mut [Edge],
    /// The edges from here on are only pairs of ends that found no partner.
    wired: usize,
}

impl<'a> Task<'a> {
    fn new(
        members: &'a [Member],
        stubs: fn(&Member) -> u32,
        unclaimed: &mut &'a mut [Edge],
    ) -> Self {
        let edges = unclaimed
            .split_off_mut(..stub_count(members, stubs) / 2)
            .unwrap_or_default();
        Self {
            members,
            stubs,
            wired: edges.len(),
            edges,
        }
    }

    fn is_complete(&self) -> bool {
        self.wired == self.edges.len()
    }

    fn wire_within(&mut self, rng: &mut Stream) -> bool {
        let degrees: Vec<u32> = self.members.iter().map(self.stubs).collect();
        let wired = wiring::wire_inside(&degrees, self.edges, rng);
        for end in self.edges.as_flattened_mut() {
            *end = self.members[*end as usize].node;
        }
        wired
    }

    /// Joins only nodes that have no community, or no group, in common.
    fn wire_across(&mut self, co_membership: &CoMembership<'_>, rng: &mut Stream) {
        let mut ends = self.edges.as_flattened_mut();
        for member in self.members {
            let own = ends.split_off_mut(..(self.stubs)(member) as usize);
            own.unwrap_or_default().fill(member.node);
        }
        self.wired = wiring::pair_stubs(
            self.edges,
            |[from, to]| !co_membership.together(from, to),
            rng,
        );
    }

    /// Finds partners among the outermost edges for the ends that found none further in.
    fn rewire_leftovers(
        &mut self,
        others: &mut [Self],
        co_membership: &CoMembership<'_>,
        rng: &mut Stream,
    ) -> Result<(), AttemptError> {
        const CROWDED: &str = "the communities are too crowded for their members' edges; lower max_degree or the overlap, or raise community_sizes or the mixing";
        const LONELY: &str = "the edges that leave the communities find too few nodes to go to; raise node_count, or lower max_degree, community_sizes or the mixing";
        AttemptError::unless(self.is_complete(), LONELY)?;
        if others.iter().all(Task::is_complete) {
            return Ok(());
        }
        AttemptError::unless(!self.edges.is_empty(), CROWDED)?;
        let loose = others
            .iter_mut()
            .flat_map(|task| &mut task.edges[task.wired..]);
        let mut places: Vec<&mut Edge> = loose.collect();
        let mut pooled: Vec<Edge> = (self.edges.iter().copied())
            .chain(places.iter().map(|edge| **edge))
            .collect();
        let wired = wiring::rewire(
            &mut pooled,
            |[from, to]| !co_membership.together(from, to),
            rng,
        );
        AttemptError::unless(wired == pooled.len(), CROWDED)?;
        let (own, leftovers) = pooled.split_at(self.edges.len());
        self.edges.copy_from_slice(own);
        places
            .iter_mut()
            .zip(leftovers)
            .for_each(|(place, edge)| **place = *edge);
        Ok(())
    }
}

/// Two nodes that share two communities may have been joined in both; the later one is rewired.
fn separate_repeats(
    communities: &mut [Task<'_>],
    co_membership: &CoMembership<'_>,
    rng: &mut Stream,
) {
    let may_repeat =
        |&[from, to]: &Edge| co_membership.overlaps(from) && co_membership.overlaps(to);
    // Dense communities have least freedom, so they choose first.
    communities.sort_by_key(|task| {
        let size = task.members.len() as u64;
        std::cmp::Reverse(1_024 * task.edges.len() as u64 / (size * size))
    });
    let mut taken = HashedEdges::default();
    for Task { edges, wired, .. } in communities {
        let is_free = |edge: Edge| !(may_repeat(&edge) && taken.contains(edge));
        if !edges.iter().all(|&edge| is_free(edge)) {
            *wired = wiring::rewire(edges, is_free, rng);
        }
        for edge in edges[..*wired].iter().copied().filter(may_repeat) {
            taken.insert(edge);
        }
    }
}
