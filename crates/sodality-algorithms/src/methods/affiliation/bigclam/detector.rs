use sodality_graph::{Cover, Graph, NodeId};

use super::count::{with_chosen_count, with_count};
use super::held_out::HeldOut;
use super::model::Model;
use super::search::{Context, Search};
use crate::error::require;
use crate::error::require_stopping_rule;
use crate::methods::affiliation::distinct_cover;
use crate::support::loopless::link_count;
use crate::support::rng::{DEFAULT_RNG_SEED, mix, variant_seed};
use crate::{DetectError, Detector, Diagnostics, Monitor};

/// BigCLAM (Yang and Leskovec, 2013): overlapping communities by fitting a model of the edges.
///
/// Node u has a strength F_uc ≥ 0 in community c, and two nodes are joined with probability
/// 1 − exp(−F_u · F_v − ε). The search plants more communities than it needs, fits the strengths by
/// maximum likelihood, and merges or drops the communities that explain least. It stops at
/// [`community_count`](Self::community_count), or else where pairs of nodes that it held out are
/// best predicted. A membership that a few stray edges could have caused is left out, so some
/// nodes may be in no community, and a graph without structure may have none.
///
/// Weights and loops are ignored. F is sparse, so memory is O(n + m) whatever the number of
/// communities, and a sweep costs, at each edge, the memberships of its ends. [`Diagnostics`] has
/// the sweeps as `iterations`, `capped`, and the log-likelihood as `objective`.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{BigClam, Cover, Detector, Graph};
///
/// // Two cliques of six that share nodes 4 and 5.
/// let clique = |first: u32| (first..first + 6).flat_map(move |a| (first..a).map(move |b| (a, b)));
/// let graph = Graph::from_edges(clique(0).chain(clique(4)))?;
/// let cover = BigClam::new().detect(&graph)?;
/// assert_eq!(cover, Cover::from_communities(10, [0..6, 4..10])?);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct BigClam {
    community_count: Option<usize>,
    max_memberships: usize,
    max_iterations: usize,
    tolerance: f64,
    rng_seed: u64,
}

impl BigClam {
    /// The detector with its default parameters.
    pub fn new() -> Self {
        Self {
            community_count: None,
            max_memberships: 32,
            max_iterations: 100,
            tolerance: 1e-4,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// The number of communities to find, at least 1. There are fewer if the edges cannot support
    /// that many. By default the number is chosen on held-out pairs.
    pub fn community_count(mut self, community_count: usize) -> Self {
        self.community_count = Some(community_count);
        self
    }

    /// The most communities of one node, at least 1, which bounds the cost of hubs. Default 32.
    pub fn max_memberships(mut self, max_memberships: usize) -> Self {
        self.max_memberships = max_memberships;
        self
    }

    /// The most sweeps over the nodes once the communities are chosen, at least 1. Default 100.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.max_iterations = max_iterations;
        self
    }

    /// Stops after a sweep that raises the log-likelihood by no more than this share of it, between
    /// 0 and 1. Default 10⁻⁴.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Fixes the held-out pairs, the first communities and the order of the updates. Default 0.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.rng_seed = rng_seed;
        self
    }

    fn check(&self) -> Result<(), DetectError> {
        let count = self.community_count.unwrap_or(1);
        require(count > 0, "community_count", count, "at least 1")?;
        let most = self.max_memberships;
        require(most > 0, "max_memberships", most, "at least 1")?;
        require_stopping_rule(self.max_iterations, self.tolerance)
    }
}

impl Default for BigClam {
    fn default() -> Self {
        Self::new()
    }
}

impl Detector for BigClam {
    type Output = Cover;

    fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Cover, DetectError> {
        self.detect_variant(graph, 0, monitor)
    }

    fn detect_variant(
        &self,
        graph: &Graph,
        variant: u64,
        monitor: &dyn Monitor,
    ) -> Result<Cover, DetectError> {
        self.check()?;
        monitor.checkpoint("planting communities", 0, None)?;
        if link_count(graph) == 0 {
            monitor.report(&Diagnostics::default());
            return Ok(distinct_cover(graph, Vec::new())?);
        }
        let rng_seed = variant_seed(self.rng_seed, variant);
        let context = Context::new(monitor);
        let start = |held_out| {
            let model = Model::new(graph, held_out, self.max_memberships);
            Search::new(model, &context, rng_seed)
        };
        let mut search = match self.community_count {
            Some(count) => with_count(start(HeldOut::Nothing), count)?,
            None => with_chosen_count(link_count(graph), mix(rng_seed, u64::MAX), start)?,
        };
        monitor.report(&search.finish(self.max_iterations, self.tolerance)?);
        let communities: Vec<Vec<NodeId>> = (search.model.members().iter())
            .map(|members| members.iter().map(|&(node, _)| node).collect())
            .collect();
        let lists = communities.iter().map(Vec::as_slice);
        Ok(distinct_cover(graph, lists.collect())?)
    }
}
