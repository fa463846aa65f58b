use sodality_graph::{Cover, Graph, NodeId};

use super::climb::{Climber, Ending, Limits, climb};
use crate::error::{require, require_node};
use crate::support::rng::DEFAULT_RNG_SEED;
use crate::{DetectError, Diagnostics, DuplicateMerge, Monitor, OrphanAssignment};

/// Small graphs are searched as thoroughly as one with this many nodes and edge ends.
const LEAST_SWEEP: usize = 1 << 18;

/// The work of reading the whole graph once.
pub(super) fn sweep_work(graph: &Graph) -> usize {
    LEAST_SWEEP.max(graph.node_count() + 2 * graph.edge_count())
}

/// The parameters that OCA and LFK have in common.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Options {
    pub(crate) rng_seed: u64,
    pub(crate) around: Option<Vec<NodeId>>,
    pub(crate) max_size: Option<usize>,
    pub(crate) patience: usize,
    pub(crate) max_sweeps: usize,
    pub(crate) fringe_share: f64,
    pub(crate) merge: Option<DuplicateMerge>,
    pub(crate) orphans: Option<OrphanAssignment>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rng_seed: DEFAULT_RNG_SEED,
            around: None,
            max_size: None,
            patience: 200,
            max_sweeps: 400,
            fringe_share: 0.25,
            merge: Some(DuplicateMerge::new()),
            orphans: Some(OrphanAssignment::new()),
        }
    }
}

impl Options {
    pub(crate) fn check(&self, graph: &Graph) -> Result<(), DetectError> {
        if let Some(seeds) = &self.around {
            require(!seeds.is_empty(), "around", "empty", "at least one node")?;
            (seeds.iter()).try_for_each(|&seed| require_node(graph, seed))?;
        }
        if let Some(size) = self.max_size {
            require(size >= 2, "max_size", size, "at least 2")?;
        }
        require(self.patience > 0, "patience", self.patience, "at least 1")?;
        let sweeps = self.max_sweeps;
        require(sweeps > 0, "max_sweeps", sweeps, "at least 1")?;
        let share = self.fringe_share;
        require(share > 0.0, "fringe_share", share, "above 0")?;
        self.merge.iter().try_for_each(DuplicateMerge::check)?;
        self.orphans.iter().try_for_each(OrphanAssignment::check)
    }

    /// The limits of a run, where `growth` is the method's default for `max_size`.
    pub(super) fn limits<'a>(
        &self,
        graph: &Graph,
        growth: usize,
        monitor: &'a dyn Monitor,
    ) -> Limits<'a> {
        Limits {
            growth: self.max_size.unwrap_or(growth),
            size: self.max_size.unwrap_or(usize::MAX),
            work: sweep_work(graph).saturating_mul(self.max_sweeps),
            monitor,
        }
    }

    /// The local maximum above `seeds` among the sets that hold them.
    pub(crate) fn grow(
        &self,
        graph: &Graph,
        mut climber: impl Climber,
        seeds: &[NodeId],
        growth: usize,
        monitor: &dyn Monitor,
    ) -> Result<Vec<NodeId>, DetectError> {
        monitor.checkpoint("growing a community", 0, None)?;
        let limits = self.limits(graph, growth, monitor);
        climber.start(seeds, true);
        let (needed, unit, limit, parameter) = match climb(&mut climber, limits, |_, _| false)? {
            Ending::Swallowing => (climber.size(), "nodes or more", limits.growth, "max_size"),
            Ending::OutOfWork => (climber.work(), "steps or more", limits.work, "max_sweeps"),
            Ending::Maximum | Ending::Dropped => return Ok(climber.members()),
        };
        Err(DetectError::TooLarge {
            method: "the community around these nodes",
            needed: needed as u64,
            unit,
            limit: limit as u64,
            parameter,
            alternative: "LFK with a larger alpha",
        })
    }

    /// Post-processes `communities` and reports the search that found them.
    pub(crate) fn finish(
        &self,
        graph: &Graph,
        (communities, diagnostics): (Vec<Vec<NodeId>>, Diagnostics),
        monitor: &dyn Monitor,
    ) -> Result<Cover, DetectError> {
        let mut cover = Cover::from_communities(graph.node_count(), communities)?;
        if self.around.is_none() {
            if let Some(merge) = &self.merge {
                cover = merge.apply_with(graph, &cover, monitor)?;
            }
            if let Some(orphans) = &self.orphans {
                cover = orphans.apply_with(graph, &cover, monitor)?;
            }
        }
        monitor.report(&diagnostics);
        Ok(cover)
    }

    /// One community as the outcome of a search.
    pub(crate) fn single(community: Vec<NodeId>) -> (Vec<Vec<NodeId>>, Diagnostics) {
        let diagnostics = Diagnostics {
            iterations: 1,
            ..Diagnostics::default()
        };
        (vec![community], diagnostics)
    }
}

/// The builder methods of a detector that has an `options` field.
macro_rules! option_builders {
    () => {
        /// Seeds the order in which nodes start runs. Default 0.
        pub fn rng_seed(mut self, rng_seed: u64) -> Self {
            self.options.rng_seed = rng_seed;
            self
        }

        /// Grows only the community around `seeds`, which all stay in it.
        ///
        /// The result is a cover of that one community, neither merged nor given orphans. Time and
        /// memory follow its members' degrees, not the size of the graph. A community that outgrows
        /// [`max_size`](Self::max_size) is a [`DetectError::TooLarge`].
        pub fn around(mut self, seeds: impl IntoIterator<Item = NodeId>) -> Self {
            self.options.around = Some(seeds.into_iter().collect());
            self
        }

        /// Stops after this many runs in a row that cover no new node. Default 200.
        ///
        /// A run counts once more for each sixteenth of the graph that it reads.
        pub fn patience(mut self, patience: usize) -> Self {
            self.options.patience = patience;
            self
        }

        /// Stops once the runs have read as many edges as this many sweeps over the graph, and sets
        /// [`Diagnostics::capped`](crate::Diagnostics::capped). Default 400; clear communities take 1 or 2.
        /// A small graph counts as one of 2¹⁸ nodes and edge ends.
        pub fn max_sweeps(mut self, max_sweeps: usize) -> Self {
            self.options.max_sweeps = max_sweeps;
            self
        }

        /// A node with this share of its degree in one known community, and two neighbours there,
        /// starts no run: it would find that community again. Default 0.25; above 1, every
        /// uncovered node starts one.
        pub fn fringe_share(mut self, fringe_share: f64) -> Self {
            self.options.fringe_share = fringe_share;
            self
        }

        /// How near-duplicates are merged, or `None` to keep them. On by default.
        pub fn merge(mut self, merge: Option<DuplicateMerge>) -> Self {
            self.options.merge = merge;
            self
        }

        /// How uncovered nodes are assigned, or `None` to leave them out. On by default.
        pub fn orphans(mut self, orphans: Option<OrphanAssignment>) -> Self {
            self.options.orphans = orphans;
            self
        }
    };
}

pub(crate) use option_builders;
