use sodality_graph::{Graph, Partition};

use super::Objective;
use super::levels::{Ascent, Search};
use crate::engine::{Counted, Weighted, in_pool};
use crate::error::{require, require_node_count};
use crate::support::rng::{DEFAULT_RNG_SEED, variant_seed};
use crate::{DetectError, Monitor};

/// The parameters of Louvain and Leiden.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    /// Leiden refines the communities before it merges them; Louvain does not.
    pub(super) refines: bool,
    pub(super) objective: Objective,
    pub(super) resolution: f64,
    /// `None` runs until stable.
    pub(super) iterations: Option<usize>,
    pub(super) tolerance: f64,
    pub(super) start: Option<Partition>,
    pub(super) rng_seed: u64,
}

impl Settings {
    pub(super) fn new(refines: bool, iterations: usize) -> Self {
        Self {
            refines,
            objective: Objective::default(),
            resolution: 1.0,
            iterations: Some(iterations),
            tolerance: 0.001,
            start: None,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// Runs every iteration, and returns the last.
    pub(super) fn run(
        &self,
        graph: &Graph,
        variant: u64,
        monitor: &dyn Monitor,
    ) -> Result<Ascent, DetectError> {
        self.check(graph)?;
        let rng_seed = variant_seed(self.rng_seed, variant);
        in_pool(graph, || match Counted::new(graph) {
            Some(network) => Search::new(self, graph, rng_seed, monitor).run(&network),
            None => Search::new(self, graph, rng_seed, monitor).run(&Weighted(graph)),
        })
    }

    fn check(&self, graph: &Graph) -> Result<(), DetectError> {
        for (name, value) in [
            ("resolution", self.resolution),
            ("tolerance", self.tolerance),
        ] {
            let valid = value.is_finite() && value >= 0.0;
            require(valid, name, value, "finite and at least 0")?;
        }
        require(self.iterations != Some(0), "iterations", 0, "at least 1")?;
        (self.start.iter()).try_for_each(|start| require_node_count(graph, start.node_count()))
    }
}
