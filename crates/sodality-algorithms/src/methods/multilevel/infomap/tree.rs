//! The hierarchical map equation (Rosvall and Bergstrom 2011), by searches of two levels.
//!
//! A codebook can always be traded for an index and several smaller codebooks, and whether that pays
//! is a two-level problem of its own. So a module's nodes are put into submodules; those into
//! larger ones, for as long as that shortens their index; and each of the largest is then searched
//! anew in the same way, since the best scale inside it is not the best for the whole.

use rayon::prelude::*;
use sodality_graph::{CommunityId, GraphError, Hierarchy, HierarchyBuilder, NodeId};

use super::super::task::Task;
use crate::DetectError;
use crate::engine::{Groups, Outcome, Problem, alone, bound, relabel};
use crate::support::rng::mix;

/// Only a graph built for the purpose would reach it.
const MAX_DEPTH: usize = 64;
/// A saving below this share of the bits may be rounding.
const MIN_SAVING: f64 = 1e-9;
/// A module with less work than this is searched by one thread, beside others.
const MIN_SHARED_WORK: usize = 1 << 20;

/// A module, with the bits that its codebooks and those below it cost.
pub(super) struct Module {
    pub(super) bits: f64,
    contents: Contents,
}

enum Contents {
    Nodes(Vec<NodeId>),
    Modules(Vec<Module>),
}

/// Each node's module, and the bits of the index of those modules.
struct Stage {
    modules: Vec<CommunityId>,
    index_bits: f64,
}

/// The bits of naming all nodes in one codebook.
fn flat_bits(problem: &dyn Problem) -> f64 {
    -problem.undivided_value()
}

/// The best tree found for a problem whose nodes are these of the graph, given its two levels.
pub(super) fn grow(
    task: Task,
    problem: &dyn Problem,
    nodes: Vec<NodeId>,
    two_levels: Outcome,
    depth: usize,
) -> Result<Module, DetectError> {
    let flat = flat_bits(problem);
    if depth > 0 && !divides(&two_levels, flat) || nodes.is_empty() {
        return Ok(Module {
            bits: flat,
            contents: Contents::Nodes(nodes),
        });
    }
    let mut stages = stages(task, problem, two_levels.membership)?;
    let lowest = stages.remove(0);
    // The highest grouping paid only for the modules below it, which are about to change. For the
    // whole graph, where most is at stake, the one before is tried too.
    let mut trees = Vec::new();
    for stage in stages.iter().rev().take(if depth == 0 { 2 } else { 1 }) {
        trees.push(subdivide(task, problem, &nodes, stage, depth)?);
    }
    match trees.into_iter().min_by(|a, b| a.bits.total_cmp(&b.bits)) {
        Some(tree) if tree.bits <= -two_levels.value => Ok(tree),
        _ => subdivide(task, problem, &nodes, &lowest, depth),
    }
}

fn divides(outcome: &Outcome, flat_bits: f64) -> bool {
    (2..outcome.membership.len()).contains(&bound(&outcome.membership))
        && -outcome.value < flat_bits * (1.0 - MIN_SAVING)
}

/// The problem of naming these modules.
fn index_of(
    task: Task,
    problem: &dyn Problem,
    modules: &mut [CommunityId],
) -> Result<Box<dyn Problem>, DetectError> {
    let groups = Groups::new(modules);
    let mut index = problem.aggregate(modules, &groups, &mut task.climber().workers)?;
    index.promote(false);
    Ok(index)
}

/// Groups the modules again and again, for as long as that pays.
fn stages(
    task: Task,
    problem: &dyn Problem,
    mut modules: Vec<CommunityId>,
) -> Result<Vec<Stage>, DetectError> {
    let (mut index, mut stages) = (index_of(task, problem, &mut modules)?, Vec::new());
    loop {
        let (mut above, index_bits) = (task.solve(&*index)?.0, flat_bits(&*index));
        stages.push(Stage {
            modules: modules.clone(),
            index_bits,
        });
        if !divides(&above, index_bits) {
            return Ok(stages);
        }
        // With loners spared from the outset no two modules would join, so that comes second.
        index.promote(true);
        above = task.climber().run(&*index, None, Some(above.membership))?;
        if !divides(&above, index_bits) {
            return Ok(stages);
        }
        index = index_of(task, &*index, &mut above.membership)?;
        relabel(&mut modules, &above.membership);
    }
}

/// Searches inside each module of a stage.
fn subdivide(
    task: Task,
    problem: &dyn Problem,
    nodes: &[NodeId],
    stage: &Stage,
    depth: usize,
) -> Result<Module, DetectError> {
    let groups = Groups::new(&mut stage.modules.clone());
    let module = |group: usize| {
        let members = groups.members_of(group);
        let task = Task {
            rng_seed: mix(task.rng_seed, group as u64),
            is_one_of_many: problem.work() / nodes.len() * members.len() < MIN_SHARED_WORK,
            ..task
        };
        let inner = problem.isolate(&groups, group, &mut task.climber().workers)?;
        let two_levels = match members.len() > 2 && groups.len() > 1 && depth < MAX_DEPTH {
            true => task.solve(&*inner)?.0,
            false => Outcome {
                membership: alone(members.len()),
                ..Outcome::default()
            },
        };
        let nodes = members
            .iter()
            .map(|&member| nodes[member as usize])
            .collect();
        grow(task, &*inner, nodes, two_levels, depth + 1)
    };
    let modules: Vec<Module> = (0..groups.len())
        .into_par_iter()
        .map(module)
        .collect::<Result<_, _>>()?;
    Ok(Module {
        bits: stage.index_bits + modules.iter().map(|module| module.bits).sum::<f64>(),
        contents: Contents::Modules(modules),
    })
}

impl Module {
    /// The modules below this one. Each is formed at a height one above its highest child.
    pub(super) fn into_hierarchy(self, node_count: usize) -> Result<Hierarchy, GraphError> {
        let mut merges = Vec::new();
        if let Contents::Modules(modules) = &self.contents {
            modules
                .iter()
                .for_each(|module| _ = module.list(node_count, &mut merges));
        }
        let mut order: Vec<usize> = (0..merges.len()).collect();
        order.sort_by_key(|&merge| merges[merge].0);
        let mut builder = HierarchyBuilder::new(node_count)?;
        let mut clusters: Vec<usize> = (0..node_count + merges.len()).collect();
        for merge in order {
            let (height, children) = &merges[merge];
            let children = children.iter().map(|&child| clusters[child]);
            clusters[node_count + merge] = builder.merge(children, f64::from(*height))?;
        }
        Ok(builder.build())
    }

    /// Appends the merges of this module, and returns its height and its number: that of its only
    /// node, or `node_count` plus its place in the list.
    fn list(&self, node_count: usize, merges: &mut Vec<(u32, Vec<usize>)>) -> (u32, usize) {
        let children: Vec<(u32, usize)> = match &self.contents {
            Contents::Nodes(nodes) => nodes.iter().map(|&node| (0, node as usize)).collect(),
            Contents::Modules(modules) => modules
                .iter()
                .map(|module| module.list(node_count, merges))
                .collect(),
        };
        if let [only] = children[..] {
            return only;
        }
        let height = 1 + children.iter().map(|child| child.0).max().unwrap_or(0);
        merges.push((height, children.into_iter().map(|child| child.1).collect()));
        (height, node_count + merges.len() - 1)
    }
}
