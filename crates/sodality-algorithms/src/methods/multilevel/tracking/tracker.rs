//! The incremental detector.

use std::fmt;

use sodality_graph::{CommunityId, Graph, NodeId, Partition};

use super::batch::{Batch, Difference};
use super::changes::{Changes, Move};
use super::moving::{Mover, Scratch, Stop};
use super::naming::name_communities;
use super::overlay::NewWeights;
use super::repair::repair;
use super::state::State;
use super::whole::{first_pass, next_pass};
use crate::methods::multilevel::detectors::{Leiden, Louvain};
use crate::methods::multilevel::settings::Settings;
use crate::support::method::Found;
use crate::{DetectError, Diagnostics, Monitor};

/// A graph and its communities, kept up to date as edges and nodes come and go.
///
/// [`Leiden::track`] makes one. An update works only around what changed: the ends of the changed
/// edges move if they gain, and then their neighbours (the dynamic frontier of Sahu 2024). A
/// community may split, merge or give up a part once 1/32 of its volume has changed. Communities
/// keep their numbers, and a new one gets a number that was never used.
///
/// The detector's objective, resolution, sizes, limits and fixed nodes hold after every batch.
/// Leiden's communities stay connected; where a limit forced one apart, it may stay so until the next
/// whole pass. The result depends on how the edits are cut into batches, but not on the threads.
///
/// # Cost
///
/// The graph is not rebuilt. An edit copies the rows of its two ends the first time, and shifts
/// them after that, so it costs O(degree). The repair runs on one thread, and reads the rows of the
/// nodes that it visits. A search for the way around a removed edge or a moved node reads at worst
/// their community.
///
/// A *whole pass* rebuilds the graph and runs the detector from the
/// [`previous`](Leiden::previous) result, which takes a few times as long as a fresh run. It comes
/// when a batch changes 2% of the nodes and edges, when 10% of them or of the weight has changed since
/// the last one, or when a least size or a count cannot be mended locally. It also refits a fitted
/// resolution.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Graph, Leiden, tracking::Batch};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// let mut tracker = Leiden::new().track(graph)?;
///
/// let mut batch = Batch::new();
/// batch.remove_edge(2, 3).add_node(6).add_edge(6, 4).add_node(7);
/// let update = tracker.update(&batch)?;
/// assert_eq!(tracker.partition().membership(), [0, 0, 0, 1, 1, 1, 1, 2]);
/// assert_eq!(update.moves().len(), 2);
/// assert_eq!(update.changes().born(), [2]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone)]
pub struct Tracker {
    /// Without what they say of single nodes, which is in the state.
    settings: Settings,
    state: State,
    scratch: Scratch,
}

/// What a batch did to the communities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Update {
    moves: Vec<Move>,
    changes: Changes,
    was_whole_pass: bool,
}

impl Update {
    /// The nodes that were added, removed or given another community, in ascending order.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The same as [`Changes::between`] the partitions before and after.
    pub fn changes(&self) -> &Changes {
        &self.changes
    }

    /// Whether it took a pass over the whole graph.
    pub fn was_whole_pass(&self) -> bool {
        self.was_whole_pass
    }
}

macro_rules! tracks {
    ($($name:ident),*) => {$(
        impl $name {
            /// Finds the communities of `graph`, and returns a [`Tracker`] that keeps them up to date
            /// as it changes.
            ///
            /// # Errors
            ///
            /// Those of [`detect`](crate::Detector::detect).
            pub fn track(&self, graph: Graph) -> Result<Tracker, DetectError> {
                self.track_with(graph, &())
            }

            /// As [`track`](Self::track), with a [`Monitor`].
            ///
            /// # Errors
            ///
            /// Those of [`detect_with`](crate::Detector::detect_with).
            pub fn track_with(&self, graph: Graph, monitor: &dyn Monitor) -> Result<Tracker, DetectError> {
                Tracker::new(self.0.clone(), graph, monitor)
            }
        }
    )*};
}

tracks!(Leiden, Louvain);

impl Tracker {
    fn new(
        mut settings: Settings,
        graph: Graph,
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        let (state, diagnostics) = first_pass(&settings, graph, monitor)?;
        monitor.report(&diagnostics);
        let demands = &mut settings.demands;
        (demands.node_sizes, demands.fixed, demands.previous) = (None, None, None);
        settings.start = None;
        Ok(Self {
            settings,
            state,
            scratch: Scratch::default(),
        })
    }

    /// Applies the edits, and brings the communities up to date.
    ///
    /// # Errors
    ///
    /// [`DetectError::InvalidEdit`], or the detector's own error if its limits cannot hold on the
    /// new graph. After any error the tracker is as it was.
    pub fn update(&mut self, batch: &Batch) -> Result<Update, DetectError> {
        self.update_with(batch, &())
    }

    /// As [`update`](Self::update), with a [`Monitor`]. [`Diagnostics`] has the `objective`, and
    /// after a whole pass all that the detector reports.
    ///
    /// # Errors
    ///
    /// Those of [`update`](Self::update), and [`DetectError::Cancelled`].
    pub fn update_with(
        &mut self,
        batch: &Batch,
        monitor: &dyn Monitor,
    ) -> Result<Update, DetectError> {
        monitor.checkpoint("applying the batch", 0, None)?;
        let difference = Difference::new(batch, &self.state, monitor)?;
        let repaired = self.repair(&difference, monitor);
        let (update, diagnostics) = match repaired.inspect_err(|_| self.state.roll_back()) {
            Ok(update) => (
                update,
                Diagnostics::default().with_objective(self.objective()),
            ),
            Err(Stop::NeedsWholePass) => self.whole_pass(&difference, monitor)?,
            Err(Stop::Failed(error)) => return Err(error),
        };
        monitor.report(&diagnostics);
        Ok(update)
    }

    fn repair(&mut self, difference: &Difference, monitor: &dyn Monitor) -> Result<Update, Stop> {
        repair(
            &mut Mover::new(&mut self.state, &mut self.scratch, monitor),
            difference,
        )?;
        monitor.stop_if_cancelled()?;
        let (moves, changes) = name_communities(&mut self.state).map_err(DetectError::from)?;
        self.state.commit();
        Ok(Update {
            moves,
            changes,
            was_whole_pass: false,
        })
    }

    fn whole_pass(&mut self, difference: &Difference, monitor: &dyn Monitor) -> Found<Update> {
        let (state, diagnostics) = next_pass(&self.settings, &self.state, difference, monitor)?;
        let before = self.partition();
        self.state = state;
        let after = self.partition();
        let moves = (0..after.node_count() as NodeId).map(|node| Move {
            node,
            before: before.community_of(node),
            after: after.community_of(node),
        });
        let update = Update {
            moves: moves.filter(|step| step.before != step.after).collect(),
            changes: Changes::between(&before, &after),
            was_whole_pass: true,
        };
        Ok((update, diagnostics))
    }

    /// The community of a node, or `None` if there is no such node. It takes O(1).
    pub fn community_of(&self, node: NodeId) -> Option<CommunityId> {
        self.state.name_of(node)
    }

    /// All the communities, in O(n). A removed node is unassigned, and the number of a community
    /// that ended has no members.
    pub fn partition(&self) -> Partition {
        let names = (0..self.node_count() as NodeId).map(|node| self.community_of(node));
        Partition::numbered(self.state.totals.name_count, names)
            .expect("every name is below the count")
    }

    /// The modularity or constant Potts quality, in O(1). Modularity needs an edge.
    pub fn objective(&self) -> Option<f64> {
        self.state.objective()
    }

    /// The number of ids in use, those of removed nodes included: the id of the next new node.
    pub fn node_count(&self) -> usize {
        self.state.nodes.len()
    }

    /// The weight of an edge, or `None` if there is no such edge.
    pub fn edge_weight(&self, from: NodeId, to: NodeId) -> Option<f64> {
        Some(self.state.graph.weight(from, to)).filter(|&weight| weight > 0.0)
    }

    /// A copy of the graph as it is now, in O(n + m). A removed node is in it, with no edges.
    pub fn to_graph(&self) -> Graph {
        let graph = (self.state.graph).compacted(self.node_count(), &NewWeights::new());
        graph.expect("every edit was checked")
    }
}

impl fmt::Debug for Tracker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tracker")
            .field("node_count", &self.node_count())
            .field("edge_count", &self.state.totals.edge_count)
            .field("community_count", &self.state.totals.community_count)
            .finish_non_exhaustive()
    }
}
