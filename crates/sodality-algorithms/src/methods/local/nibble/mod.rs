mod cover;
mod search;
mod sweep;
mod walk;

use sodality_graph::{Cover, Graph, NodeId};

use crate::error::{require, require_node};
use crate::support::rng::{DEFAULT_RNG_SEED, variant_seed};
use crate::{DetectError, Detector, Diagnostics, Monitor};

/// Finds sets of low conductance by truncated lazy random walks (Spielman and Teng 2004).
///
/// After each step of a walk, a sweep ranks the nodes by probability per degree and takes the first
/// clear minimum of conductance. The walk is repeated with finer truncation until the best set has
/// room, so the cost follows the community and not the graph. Weights count, and a loop adds twice
/// its weight to the degree.
///
/// With [`around`](Self::around) it gives one community, around the nodes you name. Otherwise it
/// walks from uncovered nodes in a random order and keeps each set that is mostly new; some nodes
/// may stay in no community.
///
/// The [`Diagnostics`] count the starts as iterations. They are `capped` if
/// [`max_wasted_sweeps`](Self::max_wasted_sweeps) ended a cover, or if
/// [`truncation`](Self::truncation) was too coarse for the one community, whose conductance is
/// then the objective.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, Nibble};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// assert_eq!(Nibble::new().around([4]).detect(&graph)?.members(0), [3, 4, 5]);
/// assert_eq!(Nibble::new().detect(&graph)?.community_count(), 2);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Nibble {
    around: Option<Vec<NodeId>>,
    max_conductance: f64,
    truncation: f64,
    max_iterations: usize,
    max_wasted_sweeps: usize,
    rng_seed: u64,
}

impl Default for Nibble {
    fn default() -> Self {
        Self {
            around: None,
            max_conductance: 0.75,
            truncation: 1e-6,
            max_iterations: 30,
            max_wasted_sweeps: 500,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }
}

impl Nibble {
    /// The detector with its default parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds only the community around `seeds`, which are all in it. It is the seeds alone if no
    /// set around them is good enough.
    pub fn around(mut self, seeds: impl IntoIterator<Item = NodeId>) -> Self {
        self.around = Some(seeds.into_iter().collect());
        self
    }

    /// The highest conductance of a community, from 0 to 1. Lower values pass over small
    /// communities for larger, better separated ones. The default is 0.75.
    pub fn max_conductance(mut self, max_conductance: f64) -> Self {
        self.max_conductance = max_conductance;
        self
    }

    /// The finest truncation, between 0 and 1: a node is dropped from a walk when it holds less
    /// probability than this for each neighbour, so a step reads at most 1/`truncation` edges.
    /// The default is 1e-6.
    pub fn truncation(mut self, truncation: f64) -> Self {
        self.truncation = truncation;
        self
    }

    /// The most steps of one walk, at least 1. The default is 30.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.max_iterations = max_iterations;
        self
    }

    /// Ends a cover once the walks that added nothing have together read the graph this many times.
    /// A small graph counts as one of 500,000 nodes and edge ends. The default is 500.
    pub fn max_wasted_sweeps(mut self, max_wasted_sweeps: usize) -> Self {
        self.max_wasted_sweeps = max_wasted_sweeps;
        self
    }

    /// Seeds the order of a cover's starts. The default is 0.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.rng_seed = rng_seed;
        self
    }

    fn check(&self) -> Result<(), DetectError> {
        let Self {
            max_conductance,
            truncation,
            ..
        } = *self;
        require(
            (0.0..=1.0).contains(&max_conductance),
            "max_conductance",
            max_conductance,
            "from 0 to 1",
        )?;
        require(
            truncation > 0.0 && truncation < 1.0,
            "truncation",
            truncation,
            "between 0 and 1",
        )?;
        require(
            self.max_iterations > 0,
            "max_iterations",
            self.max_iterations,
            "at least 1",
        )?;
        require(
            self.max_wasted_sweeps > 0,
            "max_wasted_sweeps",
            self.max_wasted_sweeps,
            "at least 1",
        )
    }

    fn community_around(
        &self,
        graph: &Graph,
        seeds: &[NodeId],
        monitor: &dyn Monitor,
    ) -> Result<(Vec<Vec<NodeId>>, Diagnostics), DetectError> {
        require(!seeds.is_empty(), "around", "empty", "at least one node")?;
        seeds
            .iter()
            .try_for_each(|&seed| require_node(graph, seed))?;
        let outcome = search::search(self, graph, seeds, monitor)?;
        let diagnostics = Diagnostics {
            iterations: 1,
            capped: outcome.cramped,
            objective: outcome.community.as_ref().map(|found| found.conductance),
            ..Diagnostics::default()
        };
        let members = outcome
            .community
            .map_or_else(|| seeds.to_vec(), |found| found.members);
        Ok((vec![members], diagnostics))
    }
}

impl Detector for Nibble {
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
        monitor.checkpoint("walking from nodes", 0, None)?;
        let (communities, diagnostics) = match &self.around {
            Some(seeds) => self.community_around(graph, seeds, monitor),
            None => cover::cover(self, graph, variant_seed(self.rng_seed, variant), monitor),
        }?;
        monitor.report(&diagnostics);
        Ok(Cover::from_communities(graph.node_count(), communities)?)
    }
}
