//! One detection from end to end, under any objective: limits, starts, trials and effort.

use rayon::prelude::*;
use sodality_graph::{CommunityId, NodeId, Partition};

use super::constraints::demands::Demands;
use super::constraints::limits::Limits;
use super::constraints::previous::{completed, follow};
use super::constraints::solver::{Solution, Solver};
use super::thorough::Breeder;
use super::unions::united;
use crate::diagnostics::Note;
use crate::engine::{Climber, Groups, Outcome, Plan, Problem, Workers, renumber};
use crate::support::method::Found;
use crate::support::rng::{mix, variant_seed};
use crate::{DetectError, Diagnostics, Monitor};

/// Qualities that differ by less than this many units are equal.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) plan: Plan,
    pub(super) demands: &'a Demands,
    pub(super) start: Option<&'a Partition>,
    /// Independent searches, of which the best counts.
    pub(super) trials: usize,
    pub(super) thorough: bool,
    /// Whether a union of many communities may gain where that of no two does.
    pub(super) unites: bool,
    /// Whether other tasks run beside this one, and keep the threads busy.
    pub(super) is_one_of_many: bool,
    pub(super) rng_seed: u64,
    pub(super) monitor: &'a dyn Monitor,
}

impl<'a> Task<'a> {
    pub(super) fn climber(&self) -> Climber<'a> {
        let workers = match self.is_one_of_many {
            true => Workers::serial(self.monitor),
            false => Workers::new(self.monitor),
        };
        Climber::new(self.plan, self.rng_seed, workers)
    }

    /// The diagnostics lack the objective, whose units are the caller's.
    pub(super) fn solve(&self, problem: &dyn Problem) -> Found<Outcome> {
        let node_count = problem.node_count();
        let (mut limits, mut joined) = (None, None);
        if !self.demands.is_empty() {
            let posed = Limits::new(problem, self.demands, &mut self.climber().workers)?;
            (limits, joined) = (Some(posed.0), posed.1);
        }
        let problem = joined.as_ref().map_or(problem, |(problem, _)| &**problem);
        // A joined node goes by the first of its members that the partition assigns.
        let projected = |partition: &Partition| {
            let mut membership = vec![Partition::UNASSIGNED; problem.node_count()];
            for (node, community) in partition
                .assignments()
                .take_while(|&(node, _)| (node as usize) < node_count)
            {
                let part = joined
                    .as_ref()
                    .map_or(node, |(_, parts)| parts[node as usize]);
                let entry = &mut membership[part as usize];
                *entry = if *entry == Partition::UNASSIGNED {
                    community
                } else {
                    *entry
                };
            }
            membership
        };

        let start = self.start.map(|start| completed(&projected(start)));
        let mut best = self.best_trial(problem, limits.as_ref(), start)?;
        if self.unites {
            best = self.unite(problem, limits.as_ref(), best)?;
        }
        if self.thorough {
            let Self {
                plan,
                rng_seed,
                monitor,
                ..
            } = *self;
            best = Breeder {
                problem,
                limits: limits.as_ref(),
                plan,
                rng_seed,
                monitor,
            }
            .improve(best)?;
        }
        if let (Some(previous), Some(limits)) = (&self.demands.previous, &mut limits) {
            let climber = Self {
                rng_seed: mix(self.rng_seed, 0),
                ..*self
            }
            .climber();
            best = follow(problem, limits, &projected(previous), best, climber)?;
        }

        let Solution {
            mut outcome,
            disconnected,
        } = best;
        if let Some((_, parts)) = &joined {
            let community_of = |&part: &NodeId| outcome.membership[part as usize];
            outcome.membership = parts.iter().map(community_of).collect();
            renumber(&mut outcome.membership);
        }
        let mut diagnostics = Diagnostics::after(outcome.iterations, outcome.capped);
        diagnostics.notes = limits.map_or(Vec::new(), |limits| limits.notes);
        diagnostics
            .notes
            .extend((disconnected > 0).then_some(Note::Disconnected {
                count: disconnected,
            }));
        Ok((outcome, diagnostics))
    }

    /// Climbs again from the unions that gain, and from the components if nothing beats them.
    fn unite(
        &self,
        problem: &dyn Problem,
        limits: Option<&Limits>,
        mut best: Solution,
    ) -> Result<Solution, DetectError> {
        let mut once = Self { trials: 1, ..*self };
        once.plan.iterations = Some(1);
        let rounding = ROUNDING * problem.unit();
        let climb = |start, kept: Solution| match once.best_trial(problem, limits, Some(start)) {
            Ok(mut found) => {
                found.outcome.iterations += kept.outcome.iterations;
                let is_as_good = found.disconnected <= kept.disconnected
                    && found.outcome.value >= kept.outcome.value - rounding;
                Ok(if is_as_good { found } else { kept })
            }
            Err(DetectError::NoPacking) => Ok(kept),
            Err(error) => Err(error),
        };
        if let Some(start) = united(problem, best.outcome.membership.clone(), self.climber())? {
            best = climb(start, best)?;
        }
        if best.outcome.value <= problem.undivided_value() + rounding {
            let whole = Groups::new(&mut vec![0; problem.node_count()]);
            let components = problem.connected_parts(&whole, &mut self.climber().workers)?;
            best = climb(components, best)?;
        }
        Ok(best)
    }

    fn best_trial(
        &self,
        problem: &dyn Problem,
        limits: Option<&Limits>,
        mut start: Option<Vec<CommunityId>>,
    ) -> Result<Solution, DetectError> {
        if let (Some(start), Some(limits)) = (&mut start, limits) {
            limits.make_room(start);
        }
        let trial = |trial: usize| {
            let task = Self {
                rng_seed: variant_seed(self.rng_seed, trial as u64),
                is_one_of_many: self.is_one_of_many
                    || self.trials >= rayon::current_num_threads().max(2),
                ..*self
            };
            let mut solver = Solver {
                problem,
                limits,
                climber: task.climber(),
            };
            match &start {
                Some(start) => solver.improve(start.clone(), 0.0),
                None => solver.fresh(),
            }
        };
        if self.trials == 1 {
            return trial(0);
        }
        // Of equals the earlier wins, however the trials are grouped.
        let best = (0..self.trials)
            .into_par_iter()
            .map(trial)
            .try_reduce_with(|a, b| Ok(a.or_better(b)));
        best.unwrap_or_else(|| trial(0))
    }
}
