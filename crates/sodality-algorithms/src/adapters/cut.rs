//! From a detector of hierarchies to one of partitions.

use sodality_graph::{Cut, Graph, Hierarchy, Partition};

use crate::{DetectError, Detector, Monitor};

/// Adapters for every detector that returns a [`Hierarchy`].
pub trait HierarchyDetector: Detector<Output = Hierarchy> + Sized {
    /// Makes a partition detector that builds the hierarchy and then cuts it.
    fn cut(self, cut: Cut) -> CutHierarchy<Self> {
        CutHierarchy {
            detector: self,
            cut,
        }
    }
}

impl<D: Detector<Output = Hierarchy>> HierarchyDetector for D {}

/// The detector that [`HierarchyDetector::cut`] makes.
///
/// It builds the whole hierarchy on every run. For several cuts of one graph, detect the hierarchy
/// once and call [`Hierarchy::cut`].
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Cut, Detector, Graph, GreedyModularity, HierarchyDetector};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
/// let detector = GreedyModularity::new().cut(Cut::MaxModularity);
/// assert_eq!(detector.detect(&graph)?.community_count(), 2);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct CutHierarchy<D> {
    detector: D,
    cut: Cut,
}

impl<D: Detector<Output = Hierarchy>> Detector for CutHierarchy<D> {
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
        let hierarchy = self.detector.detect_variant(graph, variant, monitor)?;
        Ok(hierarchy.cut(graph, self.cut)?)
    }
}
