//! The public builders, and the hierarchy of their levels.

use sodality_graph::{Graph, Hierarchy, HierarchyBuilder, Partition};

use super::levels::optimize;
use super::objective::Objective;
use super::settings::Settings;
use crate::Monitor;
use crate::engine::Groups;
use crate::support::check::Checked;
use crate::support::method::{Found, detector, setters};

/// The Leiden method (Traag, Waltman and van Eck 2019): the one to try first.
///
/// Nodes move to the neighbouring community in which they gain most. Each community is then rebuilt
/// from single nodes into connected parts, the parts become the nodes of a smaller graph, and the
/// same is done there. **Every community of the result is connected**, and its quality is never
/// below that of the start.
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
pub struct Leiden(Settings);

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
pub struct Louvain(Settings);

/// The detector that [`Leiden::levels`] and [`Louvain::levels`] make.
///
/// Its [`Hierarchy`] has a level for each round of merging in the last iteration, at heights 1, 2
/// and so on, and its roots are the communities that the method itself returns. Louvain's lower
/// levels are communities at finer scales; Leiden's are the connected parts that it refined.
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

            /// Makes a detector that returns every level, as a [`Hierarchy`].
            pub fn levels(self) -> Levels {
                Levels(self.0)
            }

            fn check(&self, graph: &Graph) -> Checked {
                self.0.check(graph)
            }

            fn search(&self, graph: &Graph, rng_seed: u64, monitor: &dyn Monitor) -> Found<Partition> {
                let (last, diagnostics) = optimize(&self.0, graph, rng_seed, monitor)?;
                Ok((last.partition, diagnostics))
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        detector!($name => Partition, 0.rng_seed);
    };
}

multilevel_detector!(Leiden, refines: true, iterations: 2);
multilevel_detector!(Louvain, refines: false, iterations: 1);

impl Levels {
    fn check(&self, graph: &Graph) -> Checked {
        self.0.check(graph)
    }

    fn search(&self, graph: &Graph, rng_seed: u64, monitor: &dyn Monitor) -> Found<Hierarchy> {
        let (last, diagnostics) = optimize(&self.0, graph, rng_seed, monitor)?;
        let mut builder = HierarchyBuilder::new(graph.node_count())?;
        let mut clusters: Vec<usize> = (0..graph.node_count()).collect();
        for (mut merged_into, height) in last.merges.into_iter().zip(1u32..) {
            let groups = Groups::new(&mut merged_into);
            let cluster_of = |group| match groups.members_of(group) {
                &[only] => Ok(clusters[only as usize]),
                members => {
                    let children = members.iter().map(|&member| clusters[member as usize]);
                    builder.merge(children, height.into())
                }
            };
            clusters = (0..groups.len())
                .map(cluster_of)
                .collect::<Result<_, _>>()?;
        }
        Ok((builder.build(), diagnostics))
    }
}

detector!(Levels => Hierarchy, 0.rng_seed);
