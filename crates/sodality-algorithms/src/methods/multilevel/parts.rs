//! The connected parts of finished communities, from single nodes up to the communities themselves.

use sodality_graph::CommunityId;

use crate::DetectError;
use crate::engine::{Climber, Groups, Problem, alone, relabel};

/// Only a graph built for the purpose would reach it.
const MAX_LEVELS: usize = 200;

/// What is told of a level: its problem, the community of each of its nodes, and the node of it that
/// each of the lowest nodes is part of.
type Visit<'a> = dyn FnMut(&dyn Problem, &[CommunityId], &[CommunityId]) + 'a;

/// Refines and merges, as Leiden does but with no moves, and visits each level from the lowest.
pub(super) fn for_each_refinement(
    problem: &dyn Problem,
    membership: &[CommunityId],
    climber: &mut Climber,
    visit: &mut Visit,
) -> Result<(), DetectError> {
    let (mut membership, mut lowest) = (membership.to_vec(), alone(membership.len()));
    let mut coarse = None::<Box<dyn Problem>>;
    for _ in 0..MAX_LEVELS {
        let level = coarse.as_deref().unwrap_or(problem);
        let (communities, rng_seed) = (Groups::new(&mut membership), climber.draw());
        visit(level, &membership, &lowest);
        let mut parts = level.refine(&communities, 1.0, rng_seed, &mut climber.workers)?;
        let groups = Groups::new(&mut parts);
        if groups.len() == parts.len() {
            break;
        }
        membership = groups.inherited(&membership);
        relabel(&mut lowest, &parts);
        coarse = Some(level.aggregate(&parts, &groups, &mut climber.workers)?);
    }
    Ok(())
}

/// The part of each node on every level above the single nodes, the finest first.
pub(super) fn refinements(
    problem: &dyn Problem,
    membership: &[CommunityId],
    climber: &mut Climber,
) -> Result<Vec<Vec<CommunityId>>, DetectError> {
    let mut levels = Vec::new();
    for_each_refinement(problem, membership, climber, &mut |_, _, parts| {
        levels.push(parts.to_vec());
    })?;
    levels.remove(0);
    Ok(levels)
}
