//! The parameters that Louvain and Leiden share.

use sodality_graph::{Graph, Partition};

use super::objective::Objective;
use crate::support::check::{self, Checked};
use crate::support::rng::DEFAULT_RNG_SEED;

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

    pub(super) fn check(&self, graph: &Graph) -> Checked {
        check::finite_non_negative("resolution", self.resolution)?;
        check::finite_non_negative("tolerance", self.tolerance)?;
        check::at_least("iterations", self.iterations, 1)?;
        (self.start.iter()).try_for_each(|start| check::node_count(graph, start.node_count()))
    }
}
