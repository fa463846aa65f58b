use sodality_graph::{Cover, NodeId};

use crate::Planted;
use crate::error::{GenerateError, require_at_least, require_room, require_share, require_within};
use crate::patch::{self, Patch};
use crate::rng::{self, DEFAULT_RNG_SEED, Stream};
use crate::statistics::ratio;

type Pairs = Vec<(NodeId, NodeId)>;

/// Equal blocks, with one probability inside them and one between (Condon and Karp, 2001).
///
/// Node ids are shuffled. It is unweighted, and costs O(n + m), as do its
/// [directed](Self::generate_directed), [bipartite](Self::generate_bipartite),
/// [signed](Self::generate_signed) and [layered](Self::generate_layered) forms.
///
/// ```
/// # mod sodality { pub use sodality_generators as generators; }
/// use sodality::generators::PlantedPartition;
///
/// let planted = PlantedPartition::new(10, 50, 0.3, 0.01).generate()?;
/// assert_eq!(planted.graph().node_count(), 500);
///
/// let classic = PlantedPartition::girvan_newman(4.0).generate()?;
/// assert_eq!(classic.truth().sizes(), [32; 4]);
/// # Ok::<(), sodality_generators::GenerateError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct PlantedPartition {
    community_count: usize,
    community_size: usize,
    densities: Densities,
    pub(crate) rng_seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Densities {
    Probabilities { internal: f64, external: f64 },
    GirvanNewman { external_degree: f64 },
}

impl PlantedPartition {
    /// Joins a pair with `internal_probability` inside a community, and `external_probability` across.
    pub fn new(
        community_count: usize,
        community_size: usize,
        internal_probability: f64,
        external_probability: f64,
    ) -> Self {
        Self {
            community_count,
            community_size,
            densities: Densities::Probabilities {
                internal: internal_probability,
                external: external_probability,
            },
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// Girvan and Newman's benchmark (2002): four communities of 32, in which a node expects 16
    /// neighbours, `external_degree` of them in other communities.
    pub fn girvan_newman(external_degree: f64) -> Self {
        Self {
            densities: Densities::GirvanNewman { external_degree },
            ..Self::new(4, 32, 0.0, 0.0)
        }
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
        let (mut layers, truth, _) = self.draw(1)?;
        Planted::new(layers.remove(0), truth)
    }

    /// The edges of so many graphs on the same communities, and the generator for later choices.
    pub(crate) fn draw(
        &self,
        layer_count: usize,
    ) -> Result<(Vec<Pairs>, Cover, Stream), GenerateError> {
        let (count, size, [internal, external]) = self.checked()?;
        let node_count = count as f64 * size as f64;
        let degree = internal * size as f64 + external * (node_count - size as f64);
        // Each further layer has its own rows, and a fixed cost worth a few nodes.
        let layers = layer_count as f64;
        let rows = (layers - 1.0) * (node_count + 8.0);
        require_room(
            node_count,
            node_count + rows,
            layers * node_count * degree / 2.0,
        )?;

        let mut rng = rng::root(self.rng_seed);
        let nodes = rng::shuffled_nodes(count * size, &mut rng);
        let patches = nodes.chunks(size).enumerate().flat_map(|(index, block)| {
            [
                Patch::within(block, internal),
                Patch::between(block, &nodes[..index * size], external),
            ]
        });
        let layers = (0..layer_count)
            .map(|_| patch::sample(nodes.len(), patches.clone(), &mut rng))
            .collect::<Result<_, _>>()?;
        let members = nodes.chunks(size).map(|block| block.iter().copied());
        Ok((layers, Cover::from_communities(nodes.len(), members)?, rng))
    }

    /// The number of communities, their size, and the internal and external probabilities.
    pub(crate) fn checked(&self) -> Result<(usize, usize, [f64; 2]), GenerateError> {
        let (count, size) = (self.community_count, self.community_size);
        require_at_least("community_count", count, 1)?;
        require_at_least("community_size", size, 1)?;
        Ok((count, size, self.probabilities(count as f64 * size as f64)?))
    }

    fn probabilities(&self, node_count: f64) -> Result<[f64; 2], GenerateError> {
        const MEAN_DEGREE: f64 = 16.0;
        match self.densities {
            Densities::Probabilities { internal, external } => {
                require_share("internal_probability", internal)?;
                require_share("external_probability", external)?;
                Ok([internal, external])
            }
            Densities::GirvanNewman { external_degree } => {
                require_within("external_degree", external_degree, 0.0..=MEAN_DEGREE)?;
                let size = self.community_size as f64;
                Ok([
                    ratio(MEAN_DEGREE - external_degree, size - 1.0),
                    ratio(external_degree, node_count - size),
                ])
            }
        }
    }
}
