use std::sync::{Mutex, PoisonError};

use sodality_graph::Graph;

use crate::{DetectError, Diagnostics, Monitor};

/// A method of finding communities.
///
/// Call [`detect`](Detector::detect). To write a detector of your own, implement
/// [`detect_with`](Detector::detect_with); every adapter then works on it.
///
/// ```
/// use sodality_algorithms::{DetectError, Detector, Monitor};
/// use sodality_graph::{Graph, Partition};
///
/// struct Components;
///
/// impl Detector for Components {
///     type Output = Partition;
///
///     fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Partition, DetectError> {
///         monitor.checkpoint("finding components", 0, Some(1))?;
///         Ok(graph.connected_components())
///     }
/// }
///
/// let detector: Box<dyn Detector<Output = Partition>> = Box::new(Components);
/// let graph = Graph::from_edges([(0, 1), (2, 3)])?;
/// assert_eq!(detector.detect(&graph)?.community_count(), 2);
/// # Ok::<(), DetectError>(())
/// ```
pub trait Detector<G: ?Sized = Graph> {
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
        let recorder = Recorder::default();
        let output = self.detect_with(graph, &recorder)?;
        Ok((
            output,
            recorder
                .0
                .into_inner()
                .unwrap_or_else(PoisonError::into_inner),
        ))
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

/// Keeps the last report, which is the outermost detector's.
#[derive(Default)]
struct Recorder(Mutex<Diagnostics>);

impl Monitor for Recorder {
    fn report(&self, diagnostics: &Diagnostics) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = diagnostics.clone();
    }
}
