mod climber;
mod degrees;
mod frontier;
mod heap;

use sodality_graph::{Cover, Graph, NodeId};

use self::{climber::LfkClimber, degrees::Degrees};
use super::search::{Options, Sweep, option_builders, single};
use crate::support::check::{Checked, require};
use crate::support::method::{Found, detector, setters};
use crate::{DetectError, DuplicateMerge, Monitor, OrphanAssignment};

/// The local fitness method of Lancichinetti, Fortunato and Kertész (2009).
///
/// The fitness of a set is its internal degree over its total degree to the power α. Each run starts
/// from one node, adds the neighbour that most raises the fitness, and after every addition removes
/// the members that lower it. By default near-duplicates are then merged and the remaining nodes
/// assigned; [`raw`](Self::raw) gives the maxima themselves.
///
/// It uses weights and ignores loops. A step costs about the degree of the node that moves, a search
/// usually O(n + m), and each thread's memory follows the community.
/// [`Diagnostics`](crate::Diagnostics) has the number of runs in `iterations`, and `capped`.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, Lfk};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// assert!(Lfk::new().detect(&graph)?.communities().eq([[0, 1, 2], [3, 4, 5]]));
/// assert_eq!(Lfk::new().around([4]).detect(&graph)?.members(0), [3, 4, 5]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Lfk {
    alpha: f64,
    options: Options,
}

impl Default for Lfk {
    fn default() -> Self {
        Self {
            alpha: 1.0,
            options: Options::default(),
        }
    }
}

impl Lfk {
    /// LFK with its default parameters and all post-processing.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// The resolution α, above 0: larger values give smaller communities. Default 1; the useful
        /// range is about 0.5 to 2.
        alpha: f64;

        /// Abandons a run that grows past this many nodes. The default is two thirds of the graph and
        /// at least 100 nodes, lifted if no smaller community is found.
        max_size: usize => options;
    }

    /// Turns off merging and orphan assignment: every community is a local maximum.
    pub fn raw(self) -> Self {
        self.merge(None).orphans(None)
    }

    option_builders!();

    fn check(&self, graph: &Graph) -> Checked {
        let valid = self.alpha > 0.0 && self.alpha.is_finite();
        require(valid, "alpha", self.alpha, "finite and above 0")?;
        self.options.check(graph)
    }

    fn search(&self, graph: &Graph, rng_seed: u64, monitor: &dyn Monitor) -> Found<Cover> {
        let (alpha, options) = (self.alpha, &self.options);
        if let Some(seeds) = &options.around {
            return single(graph, grow(graph, alpha, options, seeds, monitor)?);
        }
        let mut sweep = Sweep::new(graph, options, rng_seed, monitor);
        cover_rest(graph, alpha, &mut sweep)?;
        sweep.finish()
    }
}

detector!(Lfk => Cover, options.rng_seed);

fn default_growth(graph: &Graph) -> usize {
    (graph.node_count() / 3 * 2).max(100)
}

/// The community around `seeds`.
pub(super) fn grow(
    graph: &Graph,
    alpha: f64,
    options: &Options,
    seeds: &[NodeId],
    monitor: &dyn Monitor,
) -> Result<Vec<NodeId>, DetectError> {
    let climber = LfkClimber::new(graph, alpha, &Degrees::OnDemand);
    options.grow(graph, climber, seeds, default_growth(graph), monitor)
}

/// Runs LFK from the nodes that `sweep` has not claimed.
pub(super) fn cover_rest(graph: &Graph, alpha: f64, sweep: &mut Sweep) -> Result<(), DetectError> {
    let degrees = Degrees::table(graph);
    let climber = || LfkClimber::new(graph, alpha, &degrees);
    if sweep.pass(default_growth(graph), climber)? && sweep.found_nothing() {
        sweep.pass(usize::MAX, climber)?;
    }
    Ok(())
}
