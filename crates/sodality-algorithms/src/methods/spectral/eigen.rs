//! What the two spectral detectors share.

use std::borrow::Cow;

use sodality_graph::{Graph, GraphError, NodeId};
use sodality_linalg::{EigenError, EigenSolver, Eigenpair};

use crate::Diagnostics;
use crate::support::check::{self, Checked};
use crate::support::method::Found;
use crate::support::rng::DEFAULT_RNG_SEED;

pub(super) const DEFAULT_MAX_ITERATIONS: usize = 1000;

/// The eigensolver's parameters, as a detector holds them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct EigenSettings {
    pub(super) tolerance: f64,
    pub(super) max_iterations: usize,
    pub(super) rng_seed: u64,
}

impl EigenSettings {
    pub(super) fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            max_iterations: DEFAULT_MAX_ITERATIONS,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// Checks them here, because a graph may turn out to need no eigenvector.
    pub(super) fn check(self) -> Checked {
        check::stopping_rule(self.max_iterations, self.tolerance)
    }

    pub(super) fn solver(self, rng_seed: u64) -> EigenSolver {
        let solver = EigenSolver::new().tolerance(self.tolerance);
        solver
            .max_iterations(self.max_iterations)
            .rng_seed(rng_seed)
    }
}

/// The subgraph on the ascending `nodes`, without a copy if they are all of them.
pub(super) fn subgraph<'a>(
    graph: &'a Graph,
    nodes: &[NodeId],
) -> Result<Cow<'a, Graph>, GraphError> {
    if nodes.len() < graph.node_count() {
        graph.induced_subgraph(nodes).map(Cow::Owned)
    } else {
        Ok(Cow::Borrowed(graph))
    }
}

/// A vector that missed the tolerance still cuts well, so it is used, and the diagnostics say so.
pub(super) fn best_estimate(outcome: Result<Eigenpair, EigenError>) -> Found<Eigenpair> {
    let capped = outcome.is_err();
    let pair = outcome.or_else(EigenError::into_estimate)?;
    let diagnostics = Diagnostics {
        residual: Some(pair.residual()),
        ..Diagnostics::after(pair.iterations(), capped)
    };
    Ok((pair, diagnostics))
}

/// Adds one eigenvector's iterations to `total`, and keeps the worst residual.
pub(super) fn tally(total: &mut Diagnostics, part: &Diagnostics) {
    total.iterations += part.iterations;
    total.capped |= part.capped;
    total.residual = total
        .residual
        .into_iter()
        .chain(part.residual)
        .reduce(f64::max);
}
