//! Splitting every community that is too large again, until none is.

use foldhash::HashSet;
use rayon::prelude::*;
use sodality_graph::{CommunityId, NodeId, Partition};

use super::super::constraints::demands::Demands;
use super::super::constraints::names::{inherited, name_the_rest, named};
use super::super::task::Task;
use super::result::NestedCommunities;
use crate::DetectError;
use crate::diagnostics::Note;
use crate::engine::{Groups, Outcome, Problem, alone, bound};
use crate::support::check;
use crate::support::method::Found;
use crate::support::rng::mix;

/// A community that is too large, as a problem of its own.
struct Oversized {
    number: CommunityId,
    nodes: Vec<NodeId>,
    problem: Box<dyn Problem>,
}

struct Splitter<'a> {
    task: Task<'a>,
    /// Whether the objective is linear in its resolution.
    rescales: bool,
}

impl Splitter<'_> {
    /// Returns the levels below `top`, and how many splits missed the least size.
    fn split_all(
        &self,
        problem: &dyn Problem,
        top: Partition,
    ) -> Result<(NestedCommunities, usize), DetectError> {
        let node_count = top.node_count();
        let mut pending = self.oversized(problem, &alone(node_count), top.membership())?;
        let mut parents = vec![None; top.community_count()];
        let mut taken: HashSet<_> = top.membership().iter().copied().collect();
        let (mut levels, mut uneven) = (vec![top], 0);
        while !pending.is_empty() {
            self.task
                .monitor
                .checkpoint("splitting communities", levels.len(), None)?;
            let earlier = self.task.demands.previous_below.get(levels.len() - 1);
            let split = |large| self.split(large, earlier);
            let splits: Vec<_> = pending.par_iter().map(split).collect::<Result<_, _>>()?;
            // The parts of the whole level are numbered together, and then get their names.
            let (mut nodes, mut membership) = (Vec::new(), Vec::new());
            let (mut sources, mut next) = (Vec::new(), Vec::new());
            for (large, (parts, is_even, mut below)) in pending.into_iter().zip(splits) {
                let first = sources.len() as CommunityId;
                sources.resize(sources.len() + bound(&parts), large.number);
                nodes.extend(large.nodes);
                membership.extend(parts.iter().map(|part| first + part));
                below.iter_mut().for_each(|part| part.number += first);
                next.append(&mut below);
                uneven += usize::from(!is_even);
            }
            let free_name = |place: NodeId| {
                let name = earlier?.community_of(nodes[place as usize])?;
                (!taken.contains(&name)).then_some(name)
            };
            let mut names = inherited(&membership, |_| None, free_name);
            let (mut count, mut level) = (parents.len(), vec![None; node_count]);
            name_the_rest(&mut names, &mut count);
            for (node, part) in nodes.into_iter().zip(membership) {
                level[node as usize] = names[part as usize];
            }
            levels.push(Partition::numbered(count, level)?);
            let names: Vec<_> = names.into_iter().flatten().collect();
            parents.resize(count, None);
            for (&name, source) in names.iter().zip(sources) {
                parents[name as usize] = Some(source);
            }
            (next.iter_mut()).for_each(|part| part.number = names[part.number as usize]);
            taken.extend(names);
            pending = next;
        }
        Ok((NestedCommunities { levels, parents }, uneven))
    }

    /// `nodes` are the graph's numbers of the problem's nodes.
    fn oversized(
        &self,
        problem: &dyn Problem,
        nodes: &[NodeId],
        membership: &[CommunityId],
    ) -> Result<Vec<Oversized>, DetectError> {
        let (demands, groups) = (self.task.demands, Groups::new(&mut membership.to_vec()));
        let mut workers = Task {
            is_one_of_many: true,
            ..self.task
        }
        .climber()
        .workers;
        let mut oversized = Vec::new();
        for (group, number) in groups.inherited(membership).into_iter().enumerate() {
            let members = groups
                .members_of(group)
                .iter()
                .map(|&member| nodes[member as usize]);
            let size: f64 = members.clone().map(|node| demands.size_of(node)).sum();
            if demands
                .max_size
                .is_some_and(|max_size| size > max_size as f64)
            {
                let mut problem = problem.isolate(&groups, group, &mut workers)?;
                // As for the modularity of the community's own subgraph, staying whole is worth 0.
                let [inside, expected] = problem.balance(&vec![0; problem.node_count()]);
                if self.rescales && inside / expected > 1.0 && (inside / expected).is_finite() {
                    problem.sharpen(inside / expected);
                }
                oversized.push(Oversized {
                    number,
                    nodes: members.collect(),
                    problem,
                });
            }
        }
        Ok(oversized)
    }

    /// Returns the parts, whether they reach the least size, and those that are still too large.
    fn split(
        &self,
        large: &Oversized,
        earlier: Option<&Partition>,
    ) -> Result<(Vec<CommunityId>, bool, Vec<Oversized>), DetectError> {
        let Demands {
            min_size, max_size, ..
        } = *self.task.demands;
        let sizes = large
            .nodes
            .iter()
            .map(|&node| self.task.demands.size_of(node));
        let node_sizes = Some(sizes.collect::<Vec<_>>());
        let previous = earlier.map(|earlier| {
            let name = |&node| earlier.community_of(node).unwrap_or(Partition::UNASSIGNED);
            Partition::from_membership(large.nodes.iter().map(name))
        });
        let solve = |min_size, max_size| {
            let demands = &Demands {
                min_size,
                max_size,
                node_sizes: node_sizes.clone(),
                previous: previous.clone(),
                ..Demands::default()
            };
            let rng_seed = mix(self.task.rng_seed, large.number.into());
            let task = Task {
                demands,
                start: None,
                thorough: false,
                is_one_of_many: true,
                rng_seed,
                ..self.task
            };
            task.solve(&*large.problem)
                .map(|(outcome, _)| outcome.membership)
        };
        let (mut parts, mut is_even) = (solve(min_size, None)?, true);
        // A clique or a star has no parts of its own, or sheds a few nodes a level: it is cut.
        let groups = Groups::new(&mut parts);
        if (0..groups.len()).any(|group| 10 * groups.members_of(group).len() > 9 * parts.len()) {
            parts = match solve(min_size, max_size) {
                Err(
                    DetectError::NoPacking
                    | DetectError::InvalidParameter {
                        name: "min_size", ..
                    },
                ) => {
                    is_even = false;
                    solve(None, max_size)?
                }
                parts => parts?,
            };
        }
        let below = self.oversized(&*large.problem, &large.nodes, &parts)?;
        Ok((parts, is_even, below))
    }
}

/// Lets `solve` find the top level without the cap, and then splits what exceeds it.
pub(in super::super) fn solve_nested(
    task: Task,
    problem: &dyn Problem,
    rescales: bool,
    solve: &dyn Fn(Task) -> Found<Outcome>,
) -> Found<NestedCommunities> {
    let Some(max_size) = task.demands.max_size else {
        return Err(DetectError::invalid_parameter(
            "max_size",
            "not set",
            "set, for nested communities",
        ));
    };
    let largest = task
        .demands
        .node_sizes
        .iter()
        .flatten()
        .copied()
        .fold(0.0, f64::max);
    let expected = format_args!("at least {largest}, the size of the largest node");
    check::require(largest <= max_size as f64, "max_size", max_size, expected)?;

    let demands = &Demands {
        max_size: None,
        ..task.demands.clone()
    };
    let (top, mut diagnostics) = solve(Task { demands, ..task })?;
    let (nested, count) =
        Splitter { task, rescales }.split_all(problem, named(top.membership, demands)?)?;
    diagnostics
        .notes
        .extend((count > 0).then_some(Note::UnevenSplits { count }));
    Ok((nested, diagnostics))
}
