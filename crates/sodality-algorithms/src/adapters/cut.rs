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
        Ok(self
            .detector
            .detect_variant(graph, variant, monitor)?
            .cut(graph, self.cut)?)
    }
}
