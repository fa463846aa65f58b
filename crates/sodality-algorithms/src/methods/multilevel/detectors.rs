//! The public builders, and the hierarchy of their levels.

use sodality_graph::kinds::GraphKind;
use sodality_graph::{Hierarchy, Partition};

use super::constraints::demands::demand_setters;
use super::constraints::names::named;
use super::for_kind::detector_of_every_kind;
use super::nested::{NestedCommunities, previous_levels_setter, solve_nested};
use super::objective::Objective;
use super::parts::refinements;
use super::settings::Settings;
use crate::Monitor;
use crate::engine::{alone, relabel};
use crate::support::method::{Found, setters};

/// The Leiden method (Traag, Waltman and van Eck 2019): the one to try first.
///
/// Nodes move to the neighbouring community in which they gain most. Each community is then rebuilt
/// from single nodes into connected parts, the parts become the nodes of a smaller graph, and the
/// same is done there. **Every community of the result is connected**, and its quality is never
/// below that of the start.
///
/// It departs from the paper to gain quality for its time. The parts are rebuilt greedily, without
/// the paper's random draw or its tests of being well connected, so its asymptotic guarantee of
/// subset optimality does not hold. The first iteration opens with two of Louvain's levels at a
/// higher resolution, and nodes also move on the way down.
///
/// Weights are strengths. A loop adds to its node's degree, and lies inside every community. An
/// iteration costs about O(n + m), in parallel. [`Diagnostics`](crate::Diagnostics) has
/// `iterations`, `capped` and `objective`.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, Leiden, Objective};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// let partition = Leiden::new().rng_seed(7).detect(&graph)?;
/// assert_eq!(partition.membership(), [0, 0, 0, 1, 1, 1]);
///
/// let potts = Leiden::new().objective(Objective::ConstantPotts).resolution(0.05);
/// assert_eq!(potts.until_stable().detect(&graph)?.community_count(), 1);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Leiden(pub(super) Settings);

/// The Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre 2008).
///
/// Nodes move to the neighbouring community in which they gain most, the communities become the
/// nodes of a smaller graph, and the same is done there. It is quicker than [`Leiden`], but ends
/// at a lower quality, and a community may be disconnected.
///
/// Weights are strengths. A loop adds to its node's degree, and lies inside every community. An
/// iteration costs about O(n + m), in parallel. [`Diagnostics`](crate::Diagnostics) has
/// `iterations`, `capped` and `objective`.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, Louvain};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// assert_eq!(Louvain::new().detect(&graph)?.membership(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Louvain(pub(super) Settings);

/// The detector that [`Leiden::levels`] and [`Louvain::levels`] make.
///
/// Its [`Hierarchy`] has a level for each round of merging, at heights 1, 2 and so on, and its roots
/// are the communities that the method itself returns. Louvain's lower levels are communities at
/// finer scales. Leiden's, and those under any limit, are the connected parts of the communities.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Cut, Detector, Graph, Louvain};
///
/// let ring = Graph::from_edges((0..100).map(|node| (node, (node + 1) % 100)))?;
/// let hierarchy = Louvain::new().levels().detect(&ring)?;
/// let finest = hierarchy.cut(&ring, Cut::Level(1))?;
/// let top = hierarchy.cut(&ring, Cut::Level(hierarchy.level_count()))?;
/// assert!(finest.community_count() > top.community_count());
/// assert_eq!(top, Louvain::new().detect(&ring)?);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Levels(Settings);

/// The detector that [`Leiden::nested`] and [`Louvain::nested`] make.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, Leiden};
///
/// let ring = Graph::from_edges((0..400).map(|node| (node, (node + 1) % 400)))?;
/// let nested = Leiden::new().max_size(10).nested().detect(&ring)?;
/// assert!(nested.finest().sizes().iter().all(|&size| size <= 10));
/// for (node, level, _, parent) in nested.rows().filter(|row| row.1 > 0) {
///     assert_eq!(parent, nested.levels()[level - 1].community_of(node));
/// }
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Nested(Settings);

macro_rules! multilevel_detector {
    ($name:ident, refines: $refines:literal, iterations: $iterations:literal) => {
        impl $name {
            /// Maximises modularity at resolution 1, starting from single nodes.
            pub fn new() -> Self {
                Self(Settings::new($refines, $iterations))
            }

            setters! {
                /// Sets the quality to maximise. The default is [`Objective::Modularity`].
                objective: Objective => 0;

                /// Sets the resolution, 0 or more: higher gives smaller communities. The default is
                /// 1.
                resolution: f64 => 0;

                /// Runs this many iterations, each from the result of the last, or fewer if one
                /// changes nothing.
                #[doc = concat!("The default is ", $iterations, ".")]
                iterations: usize => 0;
            }

            /// Fits the resolution to the graph (Newman 2016), by searching and estimating in turn.
            /// That takes about four times as long, and [`Diagnostics`](crate::Diagnostics) has the
            /// `resolution`. It suits graphs whose communities are about equally tight.
            pub fn fit_resolution(mut self) -> Self {
                self.0.resolution = None;
                self
            }

            /// Breeds a population of results, for the highest quality that can be found.
            ///
            /// The effort is counted in work, so the result is still reproducible. It is about that
            /// of 100 runs on a large graph, and more on a smaller one, up to some seconds' worth.
            pub fn thorough(mut self) -> Self {
                self.0.thorough = true;
                self
            }

            /// Iterates until an iteration changes nothing, so that no node gains by moving.
            /// After 10,000 iterations it stops, and reports that it was capped.
            pub fn until_stable(mut self) -> Self {
                self.0.iterations = None;
                self
            }

            setters! {
                /// Goes on to the next level after a sweep in which few nodes move, and gain at
                /// most this share of the graph's weight: for modularity, this much. The default is
                /// 0.001.
                tolerance: f64 => 0;

                /// Starts from these communities, and not from single nodes. An unassigned node
                /// starts alone.
                start: Partition => 0;

                /// Picks the order in which nodes are visited. The default is 0.
                rng_seed: u64 => 0;
            }

            demand_setters!();

            /// Makes a detector that first ignores [`max_size`](Self::max_size), and then splits
            /// every community above it again, by its own edges, until none is. A count and fixed or
            /// previous communities apply to the top level.
            pub fn nested(self) -> Nested {
                Nested(self.0)
            }

            /// Makes a detector that returns every level, as a [`Hierarchy`].
            pub fn levels(self) -> Levels {
                Levels(self.0)
            }

            fn find(&self, graph: &dyn GraphKind, rng_seed: u64, monitor: &dyn Monitor) -> Found<Partition> {
                let posed = self.0.pose(graph, rng_seed, monitor)?;
                let (outcome, diagnostics) = posed.solve(posed.task)?;
                Ok((named(outcome.membership, &self.0.demands)?, diagnostics))
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        detector_of_every_kind!($name => Partition);
    };
}

multilevel_detector!(Leiden, refines: true, iterations: 2);
multilevel_detector!(Louvain, refines: false, iterations: 1);

impl Levels {
    fn find(
        &self,
        graph: &dyn GraphKind,
        rng_seed: u64,
        monitor: &dyn Monitor,
    ) -> Found<Hierarchy> {
        let (posed, mut levels) = (self.0.pose(graph, rng_seed, monitor)?, Vec::new());
        let mut task = posed.task;
        task.plan.records_merges = !self.0.refines && !self.0.thorough && self.0.demands.is_empty();
        let (outcome, diagnostics) = posed.solve(task)?;
        if task.plan.records_merges {
            let mut lowest = alone(graph.node_count());
            for parts in &outcome.merges {
                relabel(&mut lowest, parts);
                levels.push(Partition::from_membership(lowest.iter().copied()));
            }
        } else {
            let parts = refinements(&*posed.problem, &outcome.membership, &mut task.climber())?;
            levels.extend(parts.into_iter().map(Partition::from_membership));
        }
        levels.push(Partition::from_membership(outcome.membership));
        Ok((
            Hierarchy::from_levels(graph.node_count(), &levels)?,
            diagnostics,
        ))
    }
}

impl Nested {
    previous_levels_setter!();

    fn find(
        &self,
        graph: &dyn GraphKind,
        rng_seed: u64,
        monitor: &dyn Monitor,
    ) -> Found<NestedCommunities> {
        let posed = self.0.pose(graph, rng_seed, monitor)?;
        solve_nested(posed.task, &*posed.problem, true, &|task| posed.solve(task))
    }
}

detector_of_every_kind!(Levels => Hierarchy);
detector_of_every_kind!(Nested => NestedCommunities);
