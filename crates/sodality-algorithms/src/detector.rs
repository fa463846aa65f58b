//! The trait that every method implements.

use std::fmt;

use sodality_graph::Graph;

use crate::monitor::Recorder;
use crate::{DetectError, Diagnostics, Monitor};

/// A method of finding communities.
///
/// Call [`detect`](Detector::detect). Every detector is `Send` and `Sync`, as a trait object too.
///
/// # Writing your own
///
/// Implement [`detect_with`](Detector::detect_with), and every adapter works on your detector. If
/// it makes random choices, do the work in [`detect_variant`](Detector::detect_variant):
/// [`Consensus`](crate::Consensus) would otherwise get the same result from every run.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Consensus, DetectError, Detector, Graph, Monitor, Partition};
///
/// /// Each node picks a neighbour, and the picks join into communities.
/// struct Picks {
///     rng_seed: u64,
/// }
///
/// impl Detector for Picks {
///     type Output = Partition;
///
///     fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Partition, DetectError> {
///         self.detect_variant(graph, 0, monitor)
///     }
///
///     fn detect_variant(&self, graph: &Graph, variant: u64, monitor: &dyn Monitor) -> Result<Partition, DetectError> {
///         monitor.checkpoint("picking", 0, Some(1))?;
///         let draw = self.rng_seed.wrapping_add(variant) as usize;
///         let pick = |node| match graph.neighbors(node) {
///             [] => (node, node),
///             neighbors => (node, neighbors[draw % neighbors.len()]),
///         };
///         Ok(Graph::from_edges(graph.nodes().map(pick))?.connected_components())
///     }
/// }
///
/// let detector: Box<dyn Detector<Output = Partition>> = Box::new(Picks { rng_seed: 0 });
/// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (3, 4)])?;
/// assert_eq!(Consensus::new(detector).detect(&graph)?.sizes(), [3, 2]);
/// # Ok::<(), DetectError>(())
/// ```
pub trait Detector<G: ?Sized = Graph>: Send + Sync {
    /// The kind of answer: a partition, a cover, affinities or a hierarchy.
    type Output;

    /// Finds the communities of `graph`, telling `monitor` how it goes and stopping if it asks.
    ///
    /// # Errors
    ///
    /// Those of [`detect`](Detector::detect), and [`DetectError::Cancelled`].
    fn detect_with(&self, graph: &G, monitor: &dyn Monitor) -> Result<Self::Output, DetectError>;

    /// Finds the communities of `graph`.
    ///
    /// # Errors
    ///
    /// A [`DetectError`] that names the parameter, node or limit at fault.
    fn detect(&self, graph: &G) -> Result<Self::Output, DetectError> {
        self.detect_with(graph, &())
    }

    /// Finds the communities of `graph`, and says how the search ended.
    ///
    /// # Errors
    ///
    /// Those of [`detect`](Detector::detect).
    fn detect_with_diagnostics(
        &self,
        graph: &G,
    ) -> Result<(Self::Output, Diagnostics), DetectError> {
        let recorder = Recorder::new(&());
        let output = self.detect_with(graph, &recorder)?;
        Ok((output, recorder.into_diagnostics()))
    }

    /// Runs again with other random choices, one set of them for each `variant`.
    ///
    /// Variant 0 is [`detect_with`](Detector::detect_with). The default ignores `variant`, which is
    /// right for a detector that makes no random choices.
    ///
    /// # Errors
    ///
    /// Those of [`detect_with`](Detector::detect_with).
    fn detect_variant(
        &self,
        graph: &G,
        variant: u64,
        monitor: &dyn Monitor,
    ) -> Result<Self::Output, DetectError> {
        let _ = variant;
        self.detect_with(graph, monitor)
    }

    /// Makes a detector that passes the result through `convert`, so that detectors of different
    /// kinds fit one list.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Cover, Detector, Graph, Leiden, Lfk};
    ///
    /// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
    /// let detectors: [&dyn Detector<Output = Cover>; 2] = [&Lfk::new(), &Leiden::new().map(Cover::from)];
    /// for detector in detectors {
    ///     assert_eq!(detector.detect(&graph)?.sizes(), [3, 3]);
    /// }
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    fn map<T, F>(self, convert: F) -> Map<Self, F>
    where
        Self: Sized,
        F: Fn(Self::Output) -> T + Send + Sync,
    {
        Map {
            detector: self,
            convert,
        }
    }
}

/// The detector that [`Detector::map`] makes.
#[derive(Clone)]
#[must_use]
pub struct Map<D, F> {
    detector: D,
    convert: F,
}

impl<D: fmt::Debug, F> fmt::Debug for Map<D, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Map")
            .field("detector", &self.detector)
            .finish_non_exhaustive()
    }
}

impl<G: ?Sized, D: Detector<G>, F, T> Detector<G> for Map<D, F>
where
    F: Fn(D::Output) -> T + Send + Sync,
{
    type Output = T;

    fn detect_with(&self, graph: &G, monitor: &dyn Monitor) -> Result<T, DetectError> {
        self.detect_variant(graph, 0, monitor)
    }

    fn detect_variant(
        &self,
        graph: &G,
        variant: u64,
        monitor: &dyn Monitor,
    ) -> Result<T, DetectError> {
        let output = self.detector.detect_variant(graph, variant, monitor)?;
        Ok((self.convert)(output))
    }
}

macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<G: ?Sized, D: Detector<G> + ?Sized> Detector<G> for $pointer {
            type Output = D::Output;

            fn detect_with(&self, graph: &G, monitor: &dyn Monitor) -> Result<D::Output, DetectError> {
                (**self).detect_with(graph, monitor)
            }

            fn detect_variant(&self, graph: &G, variant: u64, monitor: &dyn Monitor) -> Result<D::Output, DetectError> {
                (**self).detect_variant(graph, variant, monitor)
            }
        }
    )*};
}

forward_through!(&D, Box<D>, std::sync::Arc<D>);
