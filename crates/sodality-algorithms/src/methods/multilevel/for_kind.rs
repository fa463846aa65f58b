//! The multilevel detectors on directed, bipartite, signed and layered graphs.

use std::fmt;
use std::marker::PhantomData;

/// The detector that `directed` and `for_kind` make, as in [`Leiden::for_kind`](crate::Leiden::for_kind):
/// the same method, for graphs of the kind `G`.
#[must_use]
pub struct ForKind<D, G: ?Sized>(pub(super) D, pub(super) PhantomData<fn(&G)>);

impl<D: Clone, G: ?Sized> Clone for ForKind<D, G> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<D: fmt::Debug, G: ?Sized> fmt::Debug for ForKind<D, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ForKind").field(&self.0).finish()
    }
}

/// Makes a detector of `Graph`s, and through [`ForKind`] of every kind, from a type that has its
/// `rng_seed` in `self.0` and these methods:
///
/// - `fn check(&self, graph: &dyn GraphKind) -> Checked`, on `self.0`
/// - `fn find(&self, graph: &dyn GraphKind, rng_seed: u64, monitor: &dyn Monitor) -> Found<Output>`
macro_rules! detector_of_every_kind {
    ($name:ident => $output:ty) => {
        const _: () = {
            use sodality_graph::kinds::{DirectedGraph, GraphKind};
            use $crate::methods::multilevel::{
                for_kind::ForKind as Adapter, qualities::item_count,
            };
            use $crate::{DetectError, Detector, Monitor};

            impl $name {
                /// Makes a detector of directed graphs. It is [`for_kind`](Self::for_kind) with the
                /// kind named.
                pub fn directed(self) -> Adapter<Self, DirectedGraph> {
                    self.for_kind()
                }

                /// Makes a detector of another [kind of graph](sodality_graph::kinds), which is
                /// inferred from the graph that it is given. Set the parameters first.
                pub fn for_kind<G: GraphKind + ?Sized>(self) -> Adapter<Self, G> {
                    Adapter(self, std::marker::PhantomData)
                }

                fn run(
                    &self,
                    graph: &dyn GraphKind,
                    variant: u64,
                    monitor: &dyn Monitor,
                ) -> Result<$output, DetectError> {
                    self.0.check(graph)?;
                    monitor.stop_if_cancelled()?;
                    let rng_seed = $crate::support::rng::variant_seed(self.0.rng_seed, variant);
                    let (output, diagnostics) = $crate::engine::in_pool(item_count(graph), || {
                        self.find(graph, rng_seed, monitor)
                    })?;
                    monitor.report(&diagnostics);
                    Ok(output)
                }
            }

            impl Detector for $name {
                type Output = $output;

                fn detect_with(
                    &self,
                    graph: &sodality_graph::Graph,
                    monitor: &dyn Monitor,
                ) -> Result<$output, DetectError> {
                    self.run(graph, 0, monitor)
                }

                fn detect_variant(
                    &self,
                    graph: &sodality_graph::Graph,
                    variant: u64,
                    monitor: &dyn Monitor,
                ) -> Result<$output, DetectError> {
                    self.run(graph, variant, monitor)
                }
            }

            impl<G: GraphKind + ?Sized> Detector<G> for Adapter<$name, G> {
                type Output = $output;

                fn detect_with(
                    &self,
                    graph: &G,
                    monitor: &dyn Monitor,
                ) -> Result<$output, DetectError> {
                    self.detect_variant(graph, 0, monitor)
                }

                fn detect_variant(
                    &self,
                    graph: &G,
                    variant: u64,
                    monitor: &dyn Monitor,
                ) -> Result<$output, DetectError> {
                    self.0.run(graph.as_dyn(), variant, monitor)
                }
            }
        };
    };
}

pub(super) use detector_of_every_kind;
