use sodality_graph::Cover;

use crate::Planted;
use crate::error::{GenerateError, require, require_room, require_share};
use crate::patch::{self, Patch};
use crate::rng::{self, DEFAULT_RNG_SEED};

/// The stochastic block model (Holland, Laskey and Leinhardt, 1983): each pair of nodes is joined
/// independently, with a probability that depends on their blocks.
///
/// Block i is community i of the truth, and node ids are shuffled. It is unweighted, and costs
/// O(m + n k) for k blocks; for many equal blocks, [`PlantedPartition`](crate::PlantedPartition)
/// costs O(m + n).
///
/// ```
/// # mod sodality { pub use sodality_generators as generators; }
/// use sodality::generators::BlockModel;
///
/// let planted = BlockModel::new([60, 40], [[0.3, 0.01], [0.01, 0.5]]).generate()?;
/// assert_eq!(planted.truth().sizes(), [60, 40]);
/// # Ok::<(), sodality_generators::GenerateError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct BlockModel {
    sizes: Vec<usize>,
    probabilities: Vec<Vec<f64>>,
    rng_seed: u64,
}

impl BlockModel {
    /// Takes the blocks' sizes, and a symmetric matrix with a row for each block.
    pub fn new(
        sizes: impl IntoIterator<Item = usize>,
        probabilities: impl IntoIterator<Item = impl IntoIterator<Item = f64>>,
    ) -> Self {
        Self {
            sizes: sizes.into_iter().collect(),
            probabilities: probabilities.into_iter().map(Vec::from_iter).collect(),
            rng_seed: DEFAULT_RNG_SEED,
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
    /// [`GenerateError::InvalidParameter`] unless the matrix is square and symmetric and holds
    /// probabilities, and [`GenerateError::TooLarge`].
    pub fn generate(&self) -> Result<Planted, GenerateError> {
        self.check()?;
        let mut rng = rng::root(self.rng_seed);
        let nodes = rng::shuffled_nodes(self.sizes.iter().sum(), &mut rng);
        let mut unclaimed = &nodes[..];
        let blocks: Vec<_> = (self.sizes.iter())
            .map(|&size| unclaimed.split_off(..size).unwrap_or_default())
            .collect();
        let mut patches = Vec::new();
        for (row, probabilities) in self.probabilities.iter().enumerate() {
            patches.push(Patch::within(blocks[row], probabilities[row]));
            let earlier = blocks.iter().zip(&probabilities[..row]);
            patches
                .extend(earlier.map(|(other, &chance)| Patch::between(blocks[row], other, chance)));
        }
        let edges = patch::sample(nodes.len(), patches, &mut rng)?;
        let members = blocks.iter().map(|block| block.iter().copied());
        Planted::new(edges, Cover::numbered(nodes.len(), members)?)
    }

    fn check(&self) -> Result<(), GenerateError> {
        let (matrix, count) = (&self.probabilities, self.sizes.len());
        let lengths = matrix
            .iter()
            .map(|row| ("a matrix with a row of length", row.len()));
        for (what, length) in [("a matrix of height", matrix.len())]
            .into_iter()
            .chain(lengths)
        {
            require(
                length == count,
                "probabilities",
                format_args!("{what} {length}"),
                format_args!("{count} by {count}, one row and column for each block"),
            )?;
        }
        for (row, values) in matrix.iter().enumerate() {
            for (column, &value) in values.iter().enumerate() {
                require_share("probabilities", value)?;
                let mirror = matrix[column][row];
                require(
                    column > row || value == mirror,
                    "probabilities",
                    format_args!("{value} at ({row}, {column}) and {mirror} at ({column}, {row})"),
                    "symmetric",
                )?;
            }
        }
        let node_count = self.sizes.iter().map(|&size| size as f64).sum();
        require_room(node_count, node_count, 0.0)
    }
}
