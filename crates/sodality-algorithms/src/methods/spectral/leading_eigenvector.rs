use rayon::prelude::*;
use sodality_graph::{Graph, NodeId, Partition};
use sodality_linalg::EigenSolver;
use sodality_metrics::modularity_with_resolution;

use super::eigen::{EigenSettings, best_estimate, subgraph, tally};
use super::fine_tune::Division;
use crate::support::check::require;
use crate::{DetectError, Detector, Diagnostics, Monitor};

/// An entry of a unit eigenvector that is nearer to 0 than this has no sign to trust.
const LEAST_ENTRY: f64 = 1e-10;

/// Splits communities in two, by the signs of the leading eigenvector of their modularity matrix,
/// for as long as that raises modularity (Newman 2006).
///
/// It starts from the connected components. Weights count, and a loop adds twice its weight to the
/// degree. Each level of splits costs some tens to hundreds of iterations of O(n + m). A split is
/// never undone, so modularity ends below Leiden's; [`refine`](Self::refine) narrows the gap.
///
/// The [`Diagnostics`] hold the eigensolver's iterations in all and its worst residual, and the
/// modularity as the objective.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Detector, Graph, LeadingEigenvector};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// let partition = LeadingEigenvector::new().refine(true).detect(&graph)?;
/// assert_eq!(partition.membership(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct LeadingEigenvector {
    refine: bool,
    resolution: f64,
    community_count: Option<usize>,
    eigen: EigenSettings,
}

impl Default for LeadingEigenvector {
    fn default() -> Self {
        Self {
            refine: false,
            resolution: 1.0,
            community_count: None,
            eigen: EigenSettings::new(1e-8),
        }
    }
}

impl LeadingEigenvector {
    /// The detector with its default parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to improve each split by moving single nodes. The default is `false`.
    ///
    /// A pass moves every node once, best first, and keeps the best state. In a community of more
    /// than 1,024 nodes it makes the moves that gain at once, and then tries the 1,024 likeliest.
    #[doc(alias = "fine_tune")]
    pub fn refine(mut self, refine: bool) -> Self {
        self.refine = refine;
        self
    }

    /// The resolution of modularity, from 1e-12 to 1e12: higher gives smaller communities. The
    /// default is 1.
    pub fn resolution(mut self, resolution: f64) -> Self {
        self.resolution = resolution;
        self
    }

    /// Stops splitting at this many communities, taking the split of highest gain each time.
    /// Components are never joined, so a graph with more of them gives more. The default is no limit.
    pub fn community_count(mut self, community_count: usize) -> Self {
        self.community_count = Some(community_count);
        self
    }

    /// The relative residual that each vector should reach, between 0 and 1. The default is 1e-8.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.eigen.tolerance = tolerance;
        self
    }

    /// The most iterations for one vector, after which its estimate is used. The default is 1,000.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.eigen.max_iterations = max_iterations;
        self
    }

    /// Seeds the eigensolver, which matters only where eigenvalues tie. The default is 0.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.eigen.rng_seed = rng_seed;
        self
    }
}

impl Detector for LeadingEigenvector {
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
        let (resolution, limit) = (self.resolution, self.community_count.unwrap_or(usize::MAX));
        require(
            (1e-12..=1e12).contains(&resolution),
            "resolution",
            resolution,
            "from 1e-12 to 1e12",
        )?;
        require(limit > 0, "community_count", limit, "at least 1")?;
        let splitter = Splitter {
            graph,
            degrees: graph.degrees(),
            volume: (2.0 * graph.total_weight() / resolution).min(f64::MAX),
            solver: self.eigen.solver(variant)?,
            refine: self.refine,
            monitor,
        };
        let mut diagnostics = Diagnostics::default();
        let partition = splitter.divide(limit, &mut diagnostics)?;
        diagnostics.objective = modularity_with_resolution(graph, &partition, resolution).ok();
        monitor.report(&diagnostics);
        Ok(partition)
    }
}

/// A split that would raise modularity.
struct Split {
    parts: [Vec<NodeId>; 2],
    gain: f64,
}

struct Splitter<'a> {
    graph: &'a Graph,
    degrees: Vec<f64>,
    /// The sum of the degrees, over the resolution.
    volume: f64,
    solver: EigenSolver,
    refine: bool,
    monitor: &'a dyn Monitor,
}

impl Splitter<'_> {
    fn divide(
        &self,
        limit: usize,
        diagnostics: &mut Diagnostics,
    ) -> Result<Partition, DetectError> {
        let components = self.graph.connected_components();
        let (mut membership, mut count) = (
            components.membership().to_vec(),
            components.community_count(),
        );
        let mut groups: Vec<Vec<NodeId>> = components
            .to_cover()
            .communities()
            .map(<[_]>::to_vec)
            .collect();
        let mut splits = Vec::new();
        loop {
            self.monitor
                .checkpoint("splitting communities", count, None)?;
            if groups.is_empty() || count >= limit {
                return Ok(Partition::from_membership(membership));
            }
            let tried = groups
                .par_iter()
                .filter(|nodes| nodes.len() > 1)
                .map(|nodes| self.split(nodes));
            for (split, solve) in tried.collect::<Result<Vec<_>, _>>()? {
                splits.extend(split);
                tally(diagnostics, &solve);
            }
            // Where the limit is out of reach the order of splits is free, and a level runs at once.
            let waiting = if limit >= membership.len() {
                0
            } else {
                splits.sort_by(|a, b| a.gain.total_cmp(&b.gain));
                splits.len().saturating_sub(1)
            };
            groups.clear();
            for Split { parts, .. } in splits.drain(waiting..) {
                parts[1]
                    .iter()
                    .for_each(|&node| membership[node as usize] = count as u32);
                count += 1;
                groups.extend(parts);
            }
        }
    }

    fn split(&self, nodes: &[NodeId]) -> Result<(Option<Split>, Diagnostics), DetectError> {
        let group = subgraph(self.graph, nodes)?;
        let degrees: Vec<f64> = nodes
            .iter()
            .map(|&node| self.degrees[node as usize])
            .collect();
        let stop = |_| self.monitor.is_cancelled();
        let outcome = (self.solver).modularity_vector(&group, &degrees, self.volume, stop);
        let (pair, solve) = best_estimate(outcome)?;
        let sides = pair
            .vector()
            .iter()
            .map(|&entry| entry < -LEAST_ENTRY)
            .collect();
        let mut division = Division::new(&group, &degrees, self.volume, sides);
        if self.refine && pair.value() > 0.0 {
            division.fine_tune(self.monitor)?;
        }
        let split = division.gain().map(|gain| {
            let mut parts = [Vec::new(), Vec::new()];
            for (&node, &side) in nodes.iter().zip(&division.sides) {
                parts[usize::from(side)].push(node);
            }
            Split { parts, gain }
        });
        Ok((split, solve))
    }
}
