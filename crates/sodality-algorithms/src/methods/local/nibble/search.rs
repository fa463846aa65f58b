//! The community around some seeds.

use sodality_graph::{Graph, NodeId};

use super::Nibble;
use super::sweep::{Candidate, sweep};
use super::walk::Walk;
use crate::{DetectError, Monitor};

/// A set has room if the walk could spread over this many times its edges.
const ROOM: f64 = 16.0;

/// A walk ends after this many steps that do not improve on a confirmed minimum.
const MOST_IDLE_STEPS: usize = 3;

/// How much finer each walk's truncation is than the last one's.
const REFINEMENT: f64 = 4.0;

pub(super) struct Outcome {
    pub(super) community: Option<Candidate>,
    /// Whether the finest truncation was still too coarse for it.
    pub(super) cramped: bool,
    pub(super) work: usize,
}

/// Walks with ever finer truncation, until a community is found that the truncation did not shape.
pub(super) fn search(
    nibble: &Nibble,
    graph: &Graph,
    seeds: &[NodeId],
    monitor: &dyn Monitor,
) -> Result<Outcome, DetectError> {
    let mut walk = Walk::new(graph, seeds);
    let mut reach = ROOM * ROOM * walk.seen.len() as f64;
    loop {
        let truncation = reach.recip().max(nibble.truncation);
        let (community, truncated) = best_of_walk(nibble, &mut walk, truncation, monitor)?;
        let has_room =
            |found: &Candidate| found.confirmed && ROOM * found.edge_ends as f64 <= reach;
        let cramped = truncated && !community.as_ref().is_some_and(has_room);
        if !cramped || truncation == nibble.truncation {
            return Ok(Outcome {
                community,
                cramped,
                work: walk.work,
            });
        }
        reach *= REFINEMENT;
    }
}

/// The best candidate of any step, and whether the walk was truncated.
fn best_of_walk(
    nibble: &Nibble,
    walk: &mut Walk<'_>,
    truncation: f64,
    monitor: &dyn Monitor,
) -> Result<(Option<Candidate>, bool), DetectError> {
    let (mut best, mut truncated, mut idle_steps) = (None::<Candidate>, false, 0);
    walk.restart();
    for _ in 0..nibble.max_iterations {
        monitor.stop_if_cancelled()?;
        truncated |= walk.step(truncation);
        match sweep(walk, nibble.max_conductance) {
            Some(found)
                if best
                    .as_ref()
                    .is_none_or(|best| found.conductance < best.conductance) =>
            {
                (best, idle_steps) = (Some(found), 0);
            }
            _ => idle_steps += 1,
        }
        let settled =
            idle_steps >= MOST_IDLE_STEPS && best.as_ref().is_some_and(|best| best.confirmed);
        if settled || walk.support.is_empty() {
            break;
        }
    }
    Ok((best, truncated))
}
