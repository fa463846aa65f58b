//! What the two spectral detectors share.

use std::borrow::Cow;

use sodality_graph::{Graph, GraphError, NodeId};
use sodality_linalg::{EigenError, EigenSolver, Eigenpair};

use crate::support::check;
use crate::support::rng::{DEFAULT_RNG_SEED, variant_seed};
use crate::{DetectError, Diagnostics};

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
            max_iterations: 1000,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// Checks them here, because a graph may turn out to need no eigenvector.
    pub(super) fn solver(self, variant: u64) -> Result<EigenSolver, DetectError> {
        let Self {
            tolerance,
            max_iterations,
            rng_seed,
        } = self;
        check::stopping_rule(max_iterations, tolerance)?;
        let solver = EigenSolver::new()
            .tolerance(tolerance)
            .max_iterations(max_iterations);
        Ok(solver.rng_seed(variant_seed(rng_seed, variant)))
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
pub(super) fn best_estimate(
    outcome: Result<Eigenpair, EigenError>,
) -> Result<(Eigenpair, Diagnostics), DetectError> {
    let capped = outcome.is_err();
    let pair = outcome.or_else(EigenError::into_estimate)?;
    let diagnostics = Diagnostics {
        iterations: pair.iterations(),
        capped,
        residual: Some(pair.residual()),
        ..Diagnostics::default()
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
