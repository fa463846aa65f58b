//! A cover detector followed by one step of post-processing.

use sodality_graph::{Cover, Graph};

use super::merge::DuplicateMerge;
use super::orphans::OrphanAssignment;
use crate::{DetectError, Detector, Monitor};

/// Adapters for every detector that returns a [`Cover`].
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{CliquePercolation, CoverDetector, Detector, Graph, OrphanAssignment};
///
/// let triangle_with_tail = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)])?;
/// let detector = CliquePercolation::new(3).assign_orphans(OrphanAssignment::new());
/// assert_eq!(detector.detect(&triangle_with_tail)?.members(0), [0, 1, 2, 3, 4]);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
pub trait CoverDetector: Detector<Output = Cover> + Sized {
    /// Makes a detector that keeps one of each group of near-duplicate communities.
    fn merge_duplicates(self, merge: DuplicateMerge) -> MergeDuplicates<Self> {
        MergeDuplicates {
            detector: self,
            step: merge,
        }
    }

    /// Makes a detector that gives uncovered nodes to the communities of their neighbours.
    fn assign_orphans(self, orphans: OrphanAssignment) -> AssignOrphans<Self> {
        AssignOrphans {
            detector: self,
            step: orphans,
        }
    }
}

impl<D: Detector<Output = Cover>> CoverDetector for D {}

macro_rules! adapter {
    ($(#[$docs:meta])* $name:ident, $step:ty) => {
        $(#[$docs])*
        #[derive(Clone, Debug, PartialEq)]
        #[must_use]
        pub struct $name<D> {
            detector: D,
            step: $step,
        }

        impl<D: Detector<Output = Cover>> Detector for $name<D> {
            type Output = Cover;

            fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Cover, DetectError> {
                self.detect_variant(graph, 0, monitor)
            }

            fn detect_variant(&self, graph: &Graph, variant: u64, monitor: &dyn Monitor) -> Result<Cover, DetectError> {
                self.step.check()?;
                let cover = self.detector.detect_variant(graph, variant, monitor)?;
                self.step.apply_with(graph, &cover, monitor)
            }
        }
    };
}

adapter!(
    /// The detector that [`CoverDetector::merge_duplicates`] makes.
    MergeDuplicates,
    DuplicateMerge
);

adapter!(
    /// The detector that [`CoverDetector::assign_orphans`] makes.
    AssignOrphans,
    OrphanAssignment
);
