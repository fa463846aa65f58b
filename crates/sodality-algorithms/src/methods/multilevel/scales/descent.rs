//! One pass through the resolutions, in which each step starts from the last one's communities.
//!
//! As the resolution falls, communities mostly merge. So a step lets the nodes move for a few
//! sweeps, makes each community one node, and climbs that small network. While nothing merges and
//! the nodes are at rest, the small network is kept, and a step does not touch the graph at all.

use sodality_graph::CommunityId;

use crate::DetectError;
use crate::engine::{Climber, Groups, Moves, Problem, alone, relabel, renumber};

/// The sweeps of a step. What they leave undone, the next step takes up.
const SWEEPS: usize = 3;
/// The nodes are at rest once they gain less than this share of the graph's weight in a step.
const AT_REST: f64 = 0.001;
/// While the nodes gain more than this share, communities of fewer than so many nodes on average
/// grow by moves alone. Their network would cost as much as the graph.
const GROWING: f64 = 0.01;
const TINY: usize = 12;

/// The partitions that one random stream passes through.
#[derive(Default)]
pub(super) struct Descent {
    /// Each with its number of communities.
    partitions: Vec<(Vec<CommunityId>, usize)>,
    /// The partition of each step.
    steps: Vec<usize>,
}

impl Descent {
    /// Ends early at the connected components, below which nothing can change.
    pub(super) fn run(
        problem: &dyn Problem,
        grid: &[f64],
        component_count: usize,
        mut climber: Climber,
    ) -> Result<Self, DetectError> {
        let (mut descent, mut membership) = (Self::default(), alone(problem.node_count()));
        let mut resting = None::<Box<dyn Problem>>;
        for (step, &resolution) in grid.iter().enumerate() {
            let monitor = climber.workers.monitor;
            monitor.checkpoint("sweeping the resolution", step, None)?;
            climber.plan.sharpness = resolution;
            let (was_resting, mut gain) = (resting.is_some(), 0.0);
            let coarse = match resting.take() {
                Some(coarse) => coarse,
                None => {
                    let moves = Moves {
                        sharpness: resolution,
                        tolerance: climber.plan.tolerance,
                        sweeps: SWEEPS,
                        vetoes: None,
                        rng_seed: climber.draw(),
                    };
                    (gain, _) = problem.move_nodes(&mut membership, moves, &mut climber.workers)?;
                    let groups = Groups::new(&mut membership);
                    let pieces = groups.len() - component_count;
                    let is_growing = gain > GROWING * problem.unit();
                    if is_growing && pieces * TINY > problem.node_count() {
                        descent.steps.push(descent.partitions.len());
                        descent.partitions.push((membership.clone(), groups.len()));
                        continue;
                    }
                    problem.aggregate(&membership, &groups, &mut climber.workers)?
                }
            };
            let mut merged = climber.run(&*coarse, None, None)?.membership;
            let count = renumber(&mut merged);
            let has_merged = count < coarse.node_count();
            if has_merged || !was_resting {
                relabel(&mut membership, &merged);
                descent.partitions.push((membership.clone(), count));
            }
            descent.steps.push(descent.partitions.len() - 1);
            if count == component_count {
                break;
            }
            if !has_merged && gain < AT_REST * problem.unit() {
                resting = Some(coarse);
            }
        }
        Ok(descent)
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    /// A number that steps share if they have the same partition.
    pub(super) fn version(&self, step: usize) -> usize {
        self.steps[step.min(self.len() - 1)]
    }

    pub(super) fn membership(&self, step: usize) -> &[CommunityId] {
        &self.partitions[self.version(step)].0
    }

    pub(super) fn count(&self, step: usize) -> usize {
        self.partitions[self.version(step)].1
    }
}
