use std::collections::HashSet;
use std::ops::RangeInclusive;

use rand::seq::SliceRandom;
use sodality_graph::{Cover, NodeId};

use crate::Planted;
use crate::error::{
    GenerateError, require, require_at_least, require_room, require_share, require_sizes,
};
use crate::patch::{self, Patch};
use crate::power_law::PowerLaw;
use crate::rng::{self, DEFAULT_RNG_SEED, Stream};

/// The community-affiliation graph model (Yang and Leskovec, 2012): each community that two nodes
/// share gives them a chance of an edge, so the graph is densest where communities overlap.
///
/// A pair is joined with probability 1 − (1 − ε) ∏ (1 − p_c) over its shared communities c. It is
/// unweighted, and costs O(n + memberships + the edges that the communities make).
///
/// ```
/// # mod sodality { pub use {sodality_generators as generators, sodality_graph::*}; }
/// use sodality::generators::AffiliationGraph;
/// use sodality::Cover;
///
/// let random = AffiliationGraph::new(1_000, 30, 30..=70).edge_probability(0.4).generate()?;
/// assert!(random.statistics().overlapping_node_count > 300);
///
/// let truth = Cover::from_communities(100, [0..60, 40..100])?;
/// let given = AffiliationGraph::from_cover(truth).edge_probabilities([0.2, 0.5]).generate()?;
/// assert_eq!(given.statistics().mixing, 0.0);
/// # Ok::<(), sodality_generators::GenerateError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct AffiliationGraph {
    communities: Communities,
    edge_probability: f64,
    edge_probabilities: Option<Vec<f64>>,
    background_probability: f64,
    rng_seed: u64,
}

#[derive(Clone, Debug, PartialEq)]
enum Communities {
    Given(Cover),
    Random {
        node_count: usize,
        community_count: usize,
        sizes: RangeInclusive<usize>,
    },
}

impl AffiliationGraph {
    /// Draws the communities, with sizes spread evenly over `community_sizes`. Every node gets one
    /// community as far as the sizes go, and the remaining places go to random nodes.
    pub fn new(
        node_count: usize,
        community_count: usize,
        community_sizes: RangeInclusive<usize>,
    ) -> Self {
        Self {
            communities: Communities::Random {
                node_count,
                community_count,
                sizes: community_sizes,
            },
            ..Self::from_cover(Cover::default())
        }
    }

    /// Takes the communities as given, with their node ids and their numbers.
    pub fn from_cover(communities: impl Into<Cover>) -> Self {
        Self {
            communities: Communities::Given(communities.into()),
            edge_probability: 0.3,
            edge_probabilities: None,
            background_probability: 0.0,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// Sets one p_c for all communities. The default is 0.3.
    pub fn edge_probability(mut self, edge_probability: f64) -> Self {
        self.edge_probability = edge_probability;
        self.edge_probabilities = None;
        self
    }

    /// Sets p_c for each community in turn.
    pub fn edge_probabilities(mut self, edge_probabilities: impl IntoIterator<Item = f64>) -> Self {
        self.edge_probabilities = Some(edge_probabilities.into_iter().collect());
        self
    }

    /// Sets ε, a further chance that every pair has. The default is 0.
    pub fn background_probability(mut self, background_probability: f64) -> Self {
        self.background_probability = background_probability;
        self
    }

    /// Picks another graph from the same model.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.rng_seed = rng_seed;
        self
    }

    /// Generates the graph.
    ///
    /// # Errors
    ///
    /// [`GenerateError::InvalidParameter`] or [`GenerateError::TooLarge`].
    pub fn generate(&self) -> Result<Planted, GenerateError> {
        require_share("background_probability", self.background_probability)?;
        let mut rng = rng::root(self.rng_seed);
        let truth = match &self.communities {
            Communities::Given(cover) => cover.clone(),
            Communities::Random {
                node_count,
                community_count,
                sizes,
            } => random_cover(*node_count, *community_count, sizes, &mut rng)?,
        };
        let probabilities = self.probabilities(truth.community_count())?;
        let everyone: Vec<NodeId> = (0..truth.node_count() as NodeId).collect();
        let patches = (truth.communities().zip(probabilities))
            .map(|(members, probability)| Patch::within(members, probability))
            .chain([Patch::within(&everyone, self.background_probability)]);
        Planted::new(patch::sample(everyone.len(), patches, &mut rng)?, truth)
    }

    fn probabilities(&self, community_count: usize) -> Result<Vec<f64>, GenerateError> {
        let Some(given) = &self.edge_probabilities else {
            require_share("edge_probability", self.edge_probability)?;
            return Ok(vec![self.edge_probability; community_count]);
        };
        require(
            given.len() == community_count,
            "edge_probabilities",
            format_args!("a list of {}", given.len()),
            format_args!("a list of {community_count}, one for each community"),
        )?;
        (given.iter())
            .try_for_each(|&probability| require_share("edge_probabilities", probability))?;
        Ok(given.clone())
    }
}

fn random_cover(
    node_count: usize,
    community_count: usize,
    sizes: &RangeInclusive<usize>,
    rng: &mut Stream,
) -> Result<Cover, GenerateError> {
    require_at_least("community_count", community_count, 1)?;
    require_sizes("community_sizes", sizes, node_count)?;
    let (smallest, largest) = (*sizes.start(), node_count.min(*sizes.end()));
    let mean_size = (smallest as f64 + largest as f64) / 2.0;
    require_room(node_count as f64, community_count as f64 * mean_size, 0.0)?;

    let mut sizes =
        PowerLaw::new(smallest as u32..=largest as u32, 0.0).stratified(community_count, rng);
    sizes.shuffle(rng);
    let nodes = rng::shuffled_nodes(node_count, rng);
    let mut unplaced = &nodes[..];
    let mut places_left: u64 = sizes.iter().map(|&size| u64::from(size)).sum();
    let members = |size: u32| {
        let share = (unplaced.len() as u64 * u64::from(size))
            .div_ceil(places_left)
            .min(size.into());
        places_left -= u64::from(size);
        let first = unplaced.split_off(..share as usize).unwrap_or_default();
        // The cover sorts each community, so the set's order has no effect.
        let mut members: HashSet<NodeId> = first.iter().copied().collect();
        let mut newcomers = rand::seq::index::sample(rng, node_count, size as usize).into_iter();
        while members.len() < size as usize
            && let Some(node) = newcomers.next()
        {
            members.insert(node as NodeId);
        }
        members
    };
    Ok(Cover::from_communities(
        node_count,
        sizes.into_iter().map(members),
    )?)
}
