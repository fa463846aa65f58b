//! The community around some seeds.

use sodality_graph::{Graph, NodeId};

use super::sweep_cut::{Candidate, sweep_cut};
use super::walk::Walk;
use crate::{DetectError, Monitor};

/// Truncation has not shaped a set if the walk could spread over this many times the set's edges.
/// The set then has *room*; otherwise it is *cramped*.
const ROOM: f64 = 16.0;

/// A walk ends after this many steps that do not improve on a confirmed minimum.
const MAX_IDLE_STEPS: usize = 3;

/// How much finer each walk's truncation is than the last one's.
const REFINEMENT: f64 = 4.0;

/// What bounds one search. The detector's builder methods say what each means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Limits {
    pub(super) max_conductance: f64,
    pub(super) truncation: f64,
    pub(super) max_iterations: usize,
}

impl Limits {
    pub(super) const DEFAULT: Self = Self {
        max_conductance: 0.75,
        truncation: 1e-6,
        max_iterations: 30,
    };
}

pub(super) struct Outcome {
    pub(super) community: Option<Candidate>,
    /// Whether the finest truncation was still too coarse for it.
    pub(super) cramped: bool,
    pub(super) work: usize,
}

/// Walks with ever finer truncation, until a community is found that the truncation did not shape.
pub(super) fn search(
    limits: Limits,
    graph: &Graph,
    seeds: &[NodeId],
    monitor: &dyn Monitor,
) -> Result<Outcome, DetectError> {
    let mut walk = Walk::new(graph, seeds);
    let mut reach = ROOM * ROOM * walk.seen.len() as f64;
    loop {
        let truncation = reach.recip().max(limits.truncation);
        let (community, truncated) = best_of_walk(limits, &mut walk, truncation, monitor)?;
        let has_room =
            |found: &Candidate| found.confirmed && ROOM * found.edge_ends as f64 <= reach;
        let cramped = truncated && !community.as_ref().is_some_and(has_room);
        if !cramped || truncation == limits.truncation {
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
    limits: Limits,
    walk: &mut Walk<'_>,
    truncation: f64,
    monitor: &dyn Monitor,
) -> Result<(Option<Candidate>, bool), DetectError> {
    let (mut best, mut truncated, mut idle_steps) = (None::<Candidate>, false, 0);
    walk.restart();
    for _ in 0..limits.max_iterations {
        monitor.stop_if_cancelled()?;
        truncated |= walk.step(truncation);
        let improves = |found: &Candidate| {
            (best.as_ref()).is_none_or(|best| found.conductance < best.conductance)
        };
        match sweep_cut(walk, limits.max_conductance).filter(improves) {
            Some(found) => (best, idle_steps) = (Some(found), 0),
            None => idle_steps += 1,
        }
        let settled =
            idle_steps >= MAX_IDLE_STEPS && best.as_ref().is_some_and(|best| best.confirmed);
        if settled || walk.support.is_empty() {
            break;
        }
    }
    Ok((best, truncated))
}
