use rayon::prelude::*;
use sodality_graph::{Graph, Partition};

use super::sides::{checked_sizes, sides_of, to_partition};
use super::swaps::{Bisection, DEFAULT_MAX_PASSES};
use crate::support::check::{self, require};
use crate::support::rng::{DEFAULT_RNG_SEED, shuffled_nodes, stream, variant_seed};
use crate::{DetectError, Detector, Diagnostics, Monitor};

/// Splits a graph into two parts of fixed sizes by swapping pairs of nodes (Kernighan and Lin 1970).
///
/// A pass swaps the best pair of unmoved nodes until none is left, even at a loss, and keeps the
/// swaps up to the lightest cut. Ties go to the lowest nodes. Passes repeat while the cut falls.
/// The best pair is sought among the 32 nodes of highest gain on each side, which keeps a pass at
/// O((n + m) log n). Weights count and loops do not.
///
/// A random start often ends in a poor cut on a mesh or another very sparse graph; there, use
/// [`SpectralBisection::refine`](crate::SpectralBisection::refine).
///
/// The [`Diagnostics`] describe the best run: its passes, and its cut's weight as the objective.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, KernighanLin, Partition};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// let start = Partition::from_membership([0, 1, 0, 1, 0, 1]);
/// let halves = KernighanLin::new().start(start).detect(&graph)?;
/// assert_eq!(halves.membership(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct KernighanLin {
    sizes: Option<[usize; 2]>,
    start: Option<Partition>,
    runs: usize,
    max_iterations: usize,
    rng_seed: u64,
}

impl Default for KernighanLin {
    fn default() -> Self {
        Self {
            sizes: None,
            start: None,
            runs: 4,
            max_iterations: DEFAULT_MAX_PASSES,
            rng_seed: DEFAULT_RNG_SEED,
        }
    }
}

impl KernighanLin {
    /// The detector with its default parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// The sizes of the parts, in either order; they must sum to the node count. The default is
    /// those of the [`start`](Self::start), or else halves.
    pub fn sizes(mut self, first: usize, second: usize) -> Self {
        self.sizes = Some([first, second]);
        self
    }

    /// The split to improve, with every node in one of two communities. Nothing is random then.
    pub fn start(mut self, start: Partition) -> Self {
        self.start = Some(start);
        self
    }

    /// How many random starts to try, in parallel, if none is given. The default is 4.
    pub fn runs(mut self, runs: usize) -> Self {
        self.runs = runs;
        self
    }

    /// The most passes of one run, at least 1. The default is 100.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.max_iterations = max_iterations;
        self
    }

    /// Seeds the random starts. The default is 0.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.rng_seed = rng_seed;
        self
    }

    fn given_sides(&self, graph: &Graph, start: &Partition) -> Result<Vec<bool>, DetectError> {
        check::node_count(graph, start.node_count())?;
        let expected = "a split of all nodes into two communities";
        if let Some(node) = start.unassigned().next() {
            require(
                false,
                "start",
                format_args!("without node {node}"),
                expected,
            )?;
        }
        let numbered = Partition::from_membership(start.membership().iter().copied());
        let count = numbered.community_count();
        require(
            count == graph.node_count().min(2),
            "start",
            format_args!("in {count} communities"),
            expected,
        )?;
        if let (Some([first, second]), &[a, b]) = (self.sizes, &numbered.sizes()[..]) {
            require(
                first == a || first == b,
                "sizes",
                format_args!("{first} and {second}"),
                format_args!("those of the start, {a} and {b}"),
            )?;
        }
        Ok(numbered
            .membership()
            .iter()
            .map(|&community| community == 1)
            .collect())
    }
}

impl Detector for KernighanLin {
    type Output = Partition;

    fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Partition, DetectError> {
        self.detect_variant(graph, 0, monitor)
    }

    fn detect_variant(
        &self,
        graph: &Graph,
        variant: u64,
        monitor: &dyn Monitor,
    ) -> Result<Partition, DetectError> {
        require(self.runs > 0, "runs", self.runs, "at least 1")?;
        require(
            self.max_iterations > 0,
            "max_iterations",
            self.max_iterations,
            "at least 1",
        )?;
        let [first, second] = checked_sizes(graph, self.sizes)?;
        let improve =
            |sides| Bisection::new(graph, sides).improved(graph, self.max_iterations, monitor);
        let random_run = |run: usize| {
            let mut rng = stream(variant_seed(self.rng_seed, variant), run as u64);
            let nodes = shuffled_nodes(graph.node_count(), &mut rng);
            improve(sides_of(
                nodes.len(),
                nodes.into_iter().take(first.min(second)),
            ))
        };
        let best = match &self.start {
            Some(start) => improve(self.given_sides(graph, start)?),
            // The reduction keeps the order of the runs, so a tie goes to the earliest.
            None => (0..self.runs)
                .into_par_iter()
                .map(random_run)
                .try_reduce_with(|best, next| Ok(best.or_lighter(next)))
                .unwrap_or_else(|| random_run(0)),
        }?;
        monitor.report(&Diagnostics {
            iterations: best.passes,
            capped: best.capped,
            objective: Some(best.cut),
            ..Diagnostics::default()
        });
        Ok(to_partition(&best.sides))
    }
}
