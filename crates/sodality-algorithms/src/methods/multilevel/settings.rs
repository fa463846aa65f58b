//! The parameters that Louvain and Leiden share, and the search that follows from them.

use sodality_graph::Partition;
use sodality_graph::kinds::GraphKind;

use super::constraints::demands::Demands;
use super::finer_scale::finer_scale;
use super::fit::fit;
use super::objective::Objective;
use super::qualities::{item_count, pairwise, terms_of};
use super::task::Task;
use crate::engine::{Outcome, Plan, Problem};
use crate::support::check::{self, Checked};
use crate::support::method::Found;
use crate::support::rng::DEFAULT_RNG_SEED;
use crate::{DetectError, Monitor};

/// How much higher the resolution of Leiden's first moves is.
const OPENING: f64 = 8.0;
/// Negative edges make the searches differ widely, so a small graph gets as many as fit this size.
const SIGNED_EFFORT: usize = 1 << 18;
const MAX_SIGNED_TRIALS: usize = 4;

/// The parameters of Louvain and Leiden.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    /// Leiden refines the communities before it merges them; Louvain does not.
    pub(super) refines: bool,
    pub(super) objective: Objective,
    /// `None` is to be fitted.
    pub(super) resolution: Option<f64>,
    /// `None` runs until stable.
    pub(super) iterations: Option<usize>,
    pub(super) tolerance: f64,
    pub(super) start: Option<Partition>,
    pub(super) thorough: bool,
    pub(super) demands: Demands,
    pub(super) rng_seed: u64,
}

/// A graph under the settings' objective, ready to be searched.
pub(super) struct PosedSearch<'a> {
    pub(super) problem: Box<dyn Problem + 'a>,
    pub(super) task: Task<'a>,
    objective: Objective,
    edge_count: usize,
    /// The resolution, if it was fitted, and whether that settled.
    fitted: Option<(f64, bool)>,
}

impl Settings {
    pub(super) fn new(refines: bool, iterations: usize) -> Self {
        Self {
            refines,
            objective: Objective::default(),
            resolution: Some(1.0),
            iterations: Some(iterations),
            tolerance: 0.001,
            start: None,
            thorough: false,
            demands: Demands::default(),
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    pub(super) fn check(&self, graph: &dyn GraphKind) -> Checked {
        check::finite_non_negative("resolution", self.resolution.unwrap_or(1.0))?;
        check::finite_non_negative("tolerance", self.tolerance)?;
        check::at_least("iterations", self.iterations, 1)?;
        let is_alone = self.start.is_none() || self.demands.previous.is_none();
        check::require(is_alone, "start", "given", "left out beside previous")?;
        (self.start.iter()).try_for_each(|start| check::node_count(graph, start.node_count()))?;
        self.demands.check(graph.node_count())
    }

    pub(super) fn pose<'a>(
        &'a self,
        graph: &'a dyn GraphKind,
        rng_seed: u64,
        monitor: &'a dyn Monitor,
    ) -> Result<PosedSearch<'a>, DetectError> {
        let (mut terms, objective) = (terms_of(graph), self.objective);
        let is_modularity = objective == Objective::Modularity;
        let is_signed = terms.iter().any(|term| term.factor < 0.0);
        let is_default_scale =
            is_modularity && self.resolution == Some(1.0) && self.demands.is_empty();
        let plan = Plan {
            refines: self.refines,
            iterations: self.iterations,
            min_gain: 0.0,
            tolerance: self.tolerance,
            sharpness: 1.0,
            // A higher resolution makes negative edges attract more, not less.
            opening: if is_modularity && !is_signed {
                OPENING
            } else {
                1.0
            },
            records_merges: false,
            surveys: is_default_scale && !is_signed && !self.thorough,
        };
        let task = Task {
            plan,
            demands: &self.demands,
            start: self.start.as_ref(),
            trials: match is_signed {
                true => (SIGNED_EFFORT / item_count(graph).max(1)).clamp(1, MAX_SIGNED_TRIALS),
                false => 1,
            },
            thorough: self.thorough,
            unites: false,
            is_one_of_many: false,
            rng_seed,
            monitor,
        };
        let (mut climber, resolution) = (task.climber(), self.resolution.unwrap_or(1.0));
        let mut pose = |terms: &[_]| {
            pairwise(
                terms,
                graph.node_count(),
                objective,
                resolution,
                &mut climber.workers,
            )
        };
        let (mut problem, mut fitted) = (pose(&terms)?, None);
        if self.resolution.is_none() {
            terms.retain(|term| term.factor > 0.0);
            let gauge = is_signed.then(|| pose(&terms)).transpose()?;
            climber.plan.iterations = Some(1);
            let found = fit(
                &*problem,
                gauge.as_deref().unwrap_or(&*problem),
                &mut climber,
            )?;
            problem.sharpen(found.0);
            fitted = Some(found);
        }
        Ok(PosedSearch {
            problem,
            task,
            objective,
            edge_count: item_count(graph) - graph.node_count(),
            fitted,
        })
    }
}

impl PosedSearch<'_> {
    pub(super) fn solve(&self, task: Task) -> Found<Outcome> {
        let (outcome, mut diagnostics) = task.solve(&*self.problem)?;
        let total_weight = self.problem.unit();
        diagnostics.objective = match self.objective {
            Objective::Modularity => (total_weight > 0.0).then(|| outcome.value / total_weight),
            Objective::ConstantPotts => Some(outcome.value),
        };
        diagnostics.resolution = self.fitted.map(|(resolution, _)| resolution);
        diagnostics.capped |= self.fitted.is_some_and(|(_, settled)| !settled);
        diagnostics.notes.extend(finer_scale(
            &outcome.survey,
            &*self.problem,
            self.edge_count,
        ));
        Ok((outcome, diagnostics))
    }
}
