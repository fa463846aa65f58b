//! The steps of a fit: plant too many communities, fit the strengths, merge and drop.

use sodality_graph::CommunityId;

use super::held_out::HeldOut;
use super::model::{Members, Model};
use super::reduce::{self, Reduction, paying_reductions};
use super::row::RowSolver;
use super::seeds;
use crate::support::batches::{ActiveNodes, differs};
use crate::support::rng::{mix, stream};
use crate::support::scratch::PerThread;
use crate::{DetectError, Diagnostics, Monitor};

/// While the communities still change, strengths need only be this close.
const ROUGH_TOLERANCE: f64 = 0.2;
const FINE_TOLERANCE: f64 = 0.02;
const SWEEPS_AFTER_PLANTING: usize = 4;
const SWEEPS_PER_ROUND: usize = 2;
const MAX_ROUNDS: usize = 40;
/// A round is the last if it finds fewer steps than one in this many communities.
const NEGLIGIBLE_ONE_IN: usize = 200;

/// What all the searches of one detection share.
pub(super) struct Context<'a> {
    monitor: &'a dyn Monitor,
    solvers: PerThread<RowSolver>,
    appraisers: PerThread<reduce::Scratch>,
}

impl<'a> Context<'a> {
    pub(super) fn new(monitor: &'a dyn Monitor) -> Self {
        Self {
            monitor,
            solvers: PerThread::default(),
            appraisers: PerThread::default(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Search<'a> {
    pub(super) model: Model<'a>,
    sweeps: usize,
    context: &'a Context<'a>,
    active: ActiveNodes,
    rng_seed: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(model: Model<'a>, context: &'a Context<'a>, rng_seed: u64) -> Self {
        Self {
            active: ActiveNodes::new(model.graph, stream(rng_seed, 0)),
            model,
            sweeps: 0,
            context,
            rng_seed,
        }
    }

    pub(super) fn community_count(&self) -> usize {
        self.model.communities().count()
    }

    /// Adds communities where edges are unexplained, to make at least `min_count` if it can.
    pub(super) fn plant(&mut self, min_count: usize) -> Result<(), DetectError> {
        let rng_seed = mix(self.rng_seed, self.sweeps as u64);
        for node in seeds::plant(&mut self.model, min_count, rng_seed) {
            self.active.wake_around(self.model.graph, node);
        }
        self.settle(SWEEPS_AFTER_PLANTING)
    }

    /// Looks again for communities that the first planting missed, and keeps those that pay.
    pub(super) fn replant(&mut self, price: f64, min_count: usize) -> Result<(), DetectError> {
        self.plant(min_count)?;
        self.reduce(price / 2.0, min_count)?;
        self.reduce(price, min_count)
    }

    /// Lets the fit see the pairs that were held out.
    pub(super) fn see_everything(&mut self) -> Result<(), DetectError> {
        self.model.held_out = HeldOut::Nothing;
        self.active.wake_all();
        self.settle(SWEEPS_PER_ROUND)
    }

    /// Sweeps until one raises the log-likelihood by no more than the share `tolerance`.
    pub(super) fn finish(
        &mut self,
        max_sweeps: usize,
        tolerance: f64,
    ) -> Result<Diagnostics, DetectError> {
        self.model.refit_background();
        self.active.wake_all();
        let (mut objective, mut capped) = (self.model.log_likelihood(), true);
        for _ in 0..max_sweeps {
            self.sweep(FINE_TOLERANCE)?;
            let before = std::mem::replace(&mut objective, self.model.log_likelihood());
            if objective - before <= tolerance * before.abs() {
                capped = false;
                break;
            }
        }
        Ok(Diagnostics::after(self.sweeps, capped).with_objective(objective))
    }

    fn settle(&mut self, sweeps: usize) -> Result<(), DetectError> {
        (0..sweeps).try_for_each(|_| self.sweep(ROUGH_TOLERANCE))
    }

    /// Updates the nodes that are due. A strength that changes by more than the share `tolerance`
    /// makes the neighbours due again.
    fn sweep(&mut self, tolerance: f64) -> Result<(), DetectError> {
        for batch in self.active.take_batches() {
            (self.context.monitor).checkpoint("fitting strengths", self.sweeps, None)?;
            let rows = (self.context.solvers).map(&batch, 16, |solver, &node| {
                let row = solver.solve(&self.model, node);
                let moved = differs(self.model.row(node), &row, |old| tolerance * old);
                (row, moved)
            });
            for (node, (row, moved)) in batch.into_iter().zip(rows) {
                self.model.set_row(node, &row);
                if moved {
                    self.active.wake_around(self.model.graph, node);
                }
            }
        }
        self.sweeps += 1;
        Ok(())
    }

    /// Merges and drops communities while that pays at `price`, but leaves `min_count`.
    pub(super) fn reduce(&mut self, price: f64, min_count: usize) -> Result<(), DetectError> {
        self.mark_all_reviewed(false);
        self.model.refit_background();
        for _ in 0..MAX_ROUNDS {
            let excess = self.community_count().saturating_sub(min_count);
            if excess == 0 {
                break;
            }
            let members = self.model.members();
            let (appraisers, monitor) = (&self.context.appraisers, self.context.monitor);
            let steps = paying_reductions(&self.model, &members, price, appraisers, monitor)?;
            if steps.is_empty() {
                break;
            }
            self.mark_all_reviewed(true);
            self.take_steps(&steps, &members, excess);
            self.settle(SWEEPS_PER_ROUND)?;
            if steps.len() < self.community_count() / NEGLIGIBLE_ONE_IN {
                break;
            }
        }
        Ok(())
    }

    fn mark_all_reviewed(&mut self, reviewed: bool) {
        for community in self.model.communities().collect::<Vec<_>>() {
            self.model.set_reviewed(community, reviewed);
        }
    }

    /// Takes at most `allowed` steps, no two of the same community. The rest are appraised again.
    fn take_steps(&mut self, steps: &[Reduction], members: &[Members], mut allowed: usize) {
        let mut changed = vec![false; members.len()];
        let mut moved = vec![false; self.model.graph.node_count()];
        for step in steps {
            let is_free = |&community: &CommunityId| !changed[community as usize];
            if allowed > 0 && step.communities.iter().all(is_free) {
                allowed -= 1;
                for &community in &step.communities {
                    changed[community as usize] = true;
                    for &(node, _) in &members[community as usize] {
                        self.model.set(node, community, 0.0);
                        moved[node as usize] = true;
                    }
                }
                for &(node, strength) in &step.merged {
                    self.model.set(node, step.communities[0], strength);
                }
            }
            for &community in &step.communities {
                self.model.set_reviewed(community, false);
            }
        }
        let graph = self.model.graph;
        for node in graph.nodes().filter(|&node| moved[node as usize]) {
            self.active.wake_around(graph, node);
        }
    }
}
