//! The builder, and a sweep from end to end.

use rayon::prelude::*;
use sodality_graph::Graph;

use super::components::Components;
use super::descent::Descent;
use super::grid;
use super::plateaus::Survey;
use super::result::{Step, Sweep};
use super::selection::Selection;
use crate::engine::{Climber, Plan, Problem, Workers, in_pool};
use crate::methods::multilevel::objective::Objective;
use crate::methods::multilevel::qualities::{item_count, pairwise, terms_of};
use crate::support::check::{self, Checked};
use crate::support::method::{Found, detector, parameters};
use crate::support::rng::{DEFAULT_RNG_SEED, mix};
use crate::{DetectError, Diagnostics, Monitor};

/// By default there are as many runs as sweeps of the graph fit in this many row entries.
const EFFORT: usize = 32_000;
const MIN_RUNS: usize = 2;
const MAX_RUNS: usize = 16;

/// How a scale is polished. The descents leave out the refinement.
const PLAN: Plan = Plan {
    refines: true,
    iterations: Some(1),
    min_gain: 0.0,
    tolerance: 0.001,
    sharpness: 1.0,
    opening: 1.0,
    records_merges: false,
    surveys: false,
};

parameters! {
    /// Sweeps the resolution of modularity, and returns the few partitions that stand out.
    ///
    /// Independent runs each go from fine to coarse, in steps of a factor of 1.2 to 1.5, and start
    /// every step from the last one's communities. A partition is a scale if the runs agree on it
    /// over a range of steps, and if it has more edges inside than any
    /// partition of a random graph with the same degrees would. The wider and the more stable come
    /// first. The connected components are not a scale, and a random graph has none.
    ///
    /// Weights are strengths, and a loop adds to its node's degree. A step costs about O(n + m), and
    /// far less while the communities hold; all of them take 5 to 12 times as long as
    /// [`Leiden`](crate::Leiden). [`Diagnostics`](crate::Diagnostics) has the steps as `iterations`.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_generators as generators}; }
    /// use sodality::generators::{ErdosRenyi, RingOfCliques};
    /// use sodality::{Detector, Scales};
    ///
    /// // At resolution 1, modularity would merge these cliques.
    /// let ring = RingOfCliques::new(60, 5).generate()?;
    /// let sweep = Scales::new().detect(ring.graph())?;
    /// let best = &sweep.scales()[0];
    /// assert_eq!(best.partition.community_count(), 60);
    /// assert!(*best.range.start() > 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct Scales {
        /// Sets the lowest resolution. By default the sweep ends where only the connected
        /// components are left.
        min_resolution: f64,

        /// Sets the highest resolution. By default it is where even cliques would fall apart.
        max_resolution: f64,

        /// Sets the number of independent runs, from 2 to 1,000. More measure the stability better.
        /// The default is 2, and up to 16 on a graph of some hundred nodes.
        runs: usize,

        /// Returns at most this many scales. The default is 5.
        max_scales: usize = 5,

        /// Picks the order in which nodes are visited. The default is 0.
        rng_seed: u64 = DEFAULT_RNG_SEED,
    }
}

detector!(Scales => Sweep, rng_seed);

impl Scales {
    fn check(&self, _: &Graph) -> Checked {
        let (min, max) = (self.min_resolution, self.max_resolution);
        for (name, bound) in [("min_resolution", min), ("max_resolution", max)] {
            check::positive(name, bound.unwrap_or(1.0))?;
            check::finite_non_negative(name, bound.unwrap_or(1.0))?;
        }
        if let (Some(min), Some(max)) = (min, max) {
            let expected = "at least three times the lowest resolution";
            check::require(max >= 3.0 * min, "max_resolution", max, expected)?;
        }
        check::within("runs", self.runs.unwrap_or(MIN_RUNS), MIN_RUNS..=1000)?;
        check::at_least("max_scales", self.max_scales, 1)
    }

    fn search(&self, graph: &Graph, rng_seed: u64, monitor: &dyn Monitor) -> Found<Sweep> {
        if graph.edge_count() == graph.loop_count() {
            let sweep = Sweep {
                node_count: graph.node_count(),
                scales: Vec::new(),
                steps: Vec::new(),
            };
            return Ok((sweep, Diagnostics::after(0, false)));
        }
        in_pool(item_count(graph), || self.sweep(graph, rng_seed, monitor))
    }

    fn sweep(&self, graph: &Graph, rng_seed: u64, monitor: &dyn Monitor) -> Found<Sweep> {
        let mut climber = Climber::new(PLAN, rng_seed, Workers::new(monitor));
        let (terms, workers) = (terms_of(graph), &mut climber.workers);
        let problem = &*pairwise(
            &terms,
            graph.node_count(),
            Objective::Modularity,
            1.0,
            workers,
        )?;
        let components = Components::new(problem, workers)?;
        let (mut grid, is_cut) = grid::descending(
            self.max_resolution.unwrap_or_else(|| grid::finest(graph)),
            self.min_resolution.unwrap_or(0.0),
        );
        let descents = self.descend(problem, &grid, &components, rng_seed, monitor)?;
        let step_count = descents.iter().map(Descent::len).max().unwrap_or(0);
        let capped = is_cut && step_count == grid.len();
        grid.truncate(step_count);

        let mut survey = Survey::new(&descents, &components);
        let selection = Selection {
            graph,
            problem,
            components: &components,
            descents: &descents,
            grid: &grid,
        };
        let plateaus = survey.plateaus(&grid, monitor)?;
        let scales = selection.choose(plateaus, self.max_scales, &mut survey, climber)?;
        let summary = |(step, &resolution)| {
            let mut counts: Vec<usize> = descents.iter().map(|run| run.count(step)).collect();
            counts.sort_unstable();
            Step {
                resolution,
                community_count: counts[counts.len() / 2],
                stability: survey.likeness(step, step),
            }
        };
        let steps = grid.iter().enumerate().rev().map(summary).collect();
        let diagnostics = Diagnostics::after(step_count, capped);
        Ok((
            Sweep {
                node_count: graph.node_count(),
                scales,
                steps,
            },
            diagnostics,
        ))
    }

    fn descend(
        &self,
        problem: &dyn Problem,
        grid: &[f64],
        components: &Components,
        rng_seed: u64,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Descent>, DetectError> {
        let affordable = (EFFORT / problem.work()).clamp(MIN_RUNS, MAX_RUNS);
        let runs = self.runs.unwrap_or(affordable);
        let descend = |run: usize| {
            let workers = match runs >= rayon::current_num_threads() {
                true => Workers::serial(monitor),
                false => Workers::new(monitor),
            };
            let plan = Plan {
                refines: false,
                ..PLAN
            };
            let climber = Climber::new(plan, mix(!rng_seed, run as u64), workers);
            Descent::run(problem, grid, components.sizes.len(), climber)
        };
        (0..runs).into_par_iter().map(descend).collect()
    }
}
