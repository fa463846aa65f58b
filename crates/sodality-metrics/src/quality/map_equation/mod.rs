//! The map equation: how many bits a step it takes to describe a random walk, given modules.
//!
//! `flow` finds how often the walk takes each arc, and `modules` prices a tree of modules under it.

mod flow;
mod modules;

use sodality_graph::kinds::{DirectedGraph, Edges, GraphKind};
use sodality_graph::{Hierarchy, Partition};

pub use self::flow::DirectedFlow;
use self::modules::Modules;
use crate::MetricError;
use crate::error::{invalid, no_edges, require_same_nodes};

/// The two-level map equation (Rosvall and Bergstrom, 2008), in bits; lower is better.
/// [`MapEquation`] has the conventions, the options and the cost.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::{Graph, Partition, metrics};
///
/// let graph = Graph::from_edges([(0, 1), (2, 3)])?;
/// assert_eq!(metrics::codelength(&graph, &Partition::from_membership([0, 0, 1, 1]))?, 1.0);
/// assert_eq!(metrics::codelength(&graph, &Partition::from_membership([0, 0, 0, 0]))?, 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Those of [`MapEquation::codelength`].
pub fn codelength(graph: &dyn GraphKind, partition: &Partition) -> Result<f64, MetricError> {
    MapEquation::new().codelength(graph, partition)
}

/// The map equation (Rosvall and Bergstrom, 2008 and 2011): the bits a step that describe a random
/// walk on an undirected or a directed graph, when each module has a codebook of its own.
///
/// The conventions are those under which the values equal the `infomap` package's:
///
/// - A module's codebook has a word for leaving it, used at its exit flow, and one for each child:
///   a node is named at its flow, and a submodule at its *enter* flow. The top codebook has no exit.
///   One module that holds everything therefore costs the entropy of the nodes' flows.
/// - On an undirected graph a node's flow is its share of the degrees, with a loop counted *once*,
///   unlike in modularity. A bipartite graph is walked as any undirected one.
/// - On a directed graph the walk teleports with some probability, and always from a node that has
///   no arc out. It lands on a node in proportion to its out-degree. Only steps along arcs are
///   recorded (Lambiotte and Rosvall, 2012), so a node's flow is that of the arcs into it, and is 0
///   if it has none. The graph need not be strongly connected.
/// - A loop adds to its node's flow, and never enters or leaves a module.
///
/// It costs O(n + m) for a partition, and up to a factor of log n more for a hierarchy. A directed
/// graph's flow takes some tens of passes over the arcs, and more with less teleportation.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_metrics as metrics}; }
/// use sodality::kinds::DirectedGraph;
/// use sodality::{Partition, metrics::MapEquation};
///
/// let graph = DirectedGraph::from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)])?;
/// let cycles = Partition::from_membership([0, 0, 0, 1, 1, 1]);
/// let bits = MapEquation::new().codelength(&graph, &cycles)?;
/// assert!(bits < MapEquation::new().markov_time(2.0).codelength(&graph, &cycles)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct MapEquation {
    markov_time: f64,
    teleportation: f64,
}

impl Default for MapEquation {
    fn default() -> Self {
        Self {
            markov_time: 1.0,
            teleportation: 0.15,
        }
    }
}

impl MapEquation {
    /// A Markov time of 1, and a teleportation of 0.15.
    pub fn new() -> Self {
        Self::default()
    }

    /// Multiplies the flow between modules (Kheirkhahzadeh, Lancichinetti and Rosvall, 2016), by a
    /// factor above 0 and at most 10¹⁰⁰. A time above 1 favours larger modules.
    pub fn markov_time(mut self, markov_time: f64) -> Self {
        self.markov_time = markov_time;
        self
    }

    /// Sets the probability, from 0.001 to 1, that the walk on a directed graph teleports.
    pub fn teleportation(mut self, teleportation: f64) -> Self {
        self.teleportation = teleportation;
        self
    }

    /// The codelength of two levels, with a module for each community and each unassigned node.
    ///
    /// # Errors
    ///
    /// [`MetricError::Undefined`] without edges, with negative ones, or with several layers;
    /// [`MetricError::InvalidParameter`]; [`MetricError::Graph`] if the node counts differ.
    pub fn codelength(
        &self,
        graph: &dyn GraphKind,
        partition: &Partition,
    ) -> Result<f64, MetricError> {
        require_same_nodes(graph.node_count(), partition.node_count())?;
        self.price(graph, &Modules::of_partition(partition))
    }

    /// The codelength of all levels: each merge is a module, and the roots are the top modules.
    ///
    /// A module holds either nodes or modules. So a node that is a root, or that is merged with a
    /// cluster of several nodes, is a module of its own there. Heights play no part.
    ///
    /// # Errors
    ///
    /// Those of [`MapEquation::codelength`].
    pub fn hierarchy_codelength(
        &self,
        graph: &dyn GraphKind,
        hierarchy: &Hierarchy,
    ) -> Result<f64, MetricError> {
        require_same_nodes(graph.node_count(), hierarchy.node_count())?;
        self.price(graph, &Modules::of_hierarchy(hierarchy))
    }

    /// The flow of the walk at a Markov time of 1, off by about `tolerance` in all. The codelength
    /// asks for 10⁻¹¹; each digit less saves an eleventh of the time.
    #[doc(hidden)]
    pub fn directed_flow(
        &self,
        graph: &DirectedGraph,
        tolerance: f64,
    ) -> Result<DirectedFlow, MetricError> {
        self.check()?;
        flow::directed(graph, self.teleportation, tolerance)
    }

    /// Rejects a parameter that is out of range.
    fn check(&self) -> Result<(), MetricError> {
        if !(self.markov_time > 0.0 && self.markov_time <= 1e100) {
            Err(invalid(
                "markov_time",
                self.markov_time,
                "above 0 and at most 1e100",
            ))
        } else if !(0.001..=1.0).contains(&self.teleportation) {
            Err(invalid(
                "teleportation",
                self.teleportation,
                "from 0.001 to 1",
            ))
        } else {
            Ok(())
        }
    }

    fn price(&self, graph: &dyn GraphKind, modules: &Modules) -> Result<f64, MetricError> {
        const TOLERANCE: f64 = 1e-11;
        self.check()?;
        let graph = match walked_edges(graph)? {
            Edges::Undirected(graph) => graph,
            Edges::Bipartite(graph) => graph.as_graph(),
            Edges::Directed(graph) => {
                let flow = self.directed_flow(graph, TOLERANCE)?;
                let arcs = (graph.arcs())
                    .map(|(from, to, weight)| (from, to, weight * flow.per_weight[from as usize]));
                return Ok(modules.codelength(arcs, self.markov_time));
            }
        };
        let steps = (graph.nodes()).flat_map(|from| {
            (graph.weighted_neighbors(from)).map(move |(to, weight)| (from, to, weight))
        });
        let volume: f64 = steps.clone().map(|(_, _, weight)| weight).sum();
        let arcs = steps.map(|(from, to, weight)| (from, to, weight / volume));
        Ok(modules.codelength(arcs, self.markov_time))
    }
}

/// The graph's only part that has edges and counts, which must be positive.
fn walked_edges(graph: &dyn GraphKind) -> Result<Edges<'_>, MetricError> {
    let mut terms = graph.terms();
    terms.retain(|term| term.factor != 0.0 && term.edges.count() > 0);
    match terms[..] {
        [] => Err(no_edges("the codelength")),
        [term] if term.factor > 0.0 => Ok(term.edges),
        _ if terms.iter().any(|term| term.factor < 0.0) => {
            Err(flow::undefined("a walk cannot follow negative edges"))
        }
        _ => Err(flow::undefined("the graph has several layers")),
    }
}
