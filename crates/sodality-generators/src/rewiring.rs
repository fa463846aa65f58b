use sodality_graph::{Graph, GraphBuilder};

use crate::error::{GenerateError, require};
use crate::rng::{self, DEFAULT_RNG_SEED};
use crate::wiring::{self, Edge, HashedEdges};

const MAX_SWEEPS: usize = 10_000;

/// The null model of a graph: the same degrees, with the edges switched at random (Maslov and
/// Sneppen, 2002). What a detector finds here, it would find by chance.
///
/// Every node keeps its number of neighbours, and no pair is joined twice. Weights travel with
/// their edges, so their distribution stays but strengths do not. Loops stay where they are. It
/// costs O(m) for each sweep, on one thread.
///
/// ```
/// # mod sodality { pub use sodality_generators as generators; }
/// use sodality::generators::{Rewiring, RingOfCliques};
///
/// let (graph, _) = RingOfCliques::new(20, 5).generate()?.into_parts();
/// let null = Rewiring::new().rng_seed(3).rewire(&graph)?;
/// assert_eq!(null.degrees(), graph.degrees());
/// assert_ne!(null, graph);
/// # Ok::<(), sodality_generators::GenerateError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Rewiring {
    sweeps: usize,
    rng_seed: u64,
}

impl Rewiring {
    /// Ten sweeps.
    pub fn new() -> Self {
        Self {
            sweeps: 10,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }

    /// Sets how many switches are attempted for each edge, up to 10,000. Dense graphs, in which
    /// most attempts fail, need more than the default of 10.
    pub fn sweeps(mut self, sweeps: usize) -> Self {
        self.sweeps = sweeps;
        self
    }

    /// Picks another graph with the same degrees.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.rng_seed = rng_seed;
        self
    }

    /// Returns a rewired copy of `graph`.
    ///
    /// # Errors
    ///
    /// [`GenerateError::InvalidParameter`] for too many sweeps.
    pub fn rewire(&self, graph: &Graph) -> Result<Graph, GenerateError> {
        require(
            self.sweeps <= MAX_SWEEPS,
            "sweeps",
            self.sweeps,
            format_args!("at most {MAX_SWEEPS}"),
        )?;
        let links = graph.edges().filter(|(from, to, _)| from != to);
        let mut edges: Vec<Edge> = links.clone().map(|(from, to, _)| [from, to]).collect();
        let mut present: HashedEdges = edges.iter().copied().collect();
        let mut rng = rng::root(self.rng_seed);
        for _ in 0..self.sweeps {
            wiring::sweep(&mut edges, &mut present, |_| true, &mut rng);
        }
        drop(present);

        let moved =
            (edges.into_iter().zip(links)).map(|([from, to], (_, _, weight))| (from, to, weight));
        let all = moved.chain(graph.edges().filter(|(from, to, _)| from == to));
        let builder: GraphBuilder = if graph.is_weighted() {
            all.collect()
        } else {
            all.map(|(from, to, _)| (from, to)).collect()
        };
        Ok(builder.node_count(graph.node_count()).build()?)
    }
}

impl Default for Rewiring {
    fn default() -> Self {
        Self::new()
    }
}
