//! What every detector would otherwise write for itself: builder methods, and the steps around its
//! search.

use crate::{DetectError, Diagnostics};

/// What a search returns: its result, and how it ended.
pub(crate) type Found<T> = Result<(T, Diagnostics), DetectError>;

/// Implements [`Detector`](crate::Detector) for a type with these two methods:
///
/// - `fn check(&self, graph: &Graph) -> Checked`
/// - `fn search(&self, graph: &Graph, monitor: &dyn Monitor) -> Found<Output>`
///
/// The detector checks its parameters, heeds a cancellation even where the graph is too empty for
/// the search to reach a checkpoint, searches, and reports the diagnostics.
///
/// A method that makes random choices names the field that has its `rng_seed`, as in
/// `detector!(Copra => Cover, rng_seed)`. Its `search` then takes the `rng_seed` of the variant
/// after `graph`, and must not read the field.
macro_rules! detector {
    ($name:ty => $output:ty $(, $($rng_seed:tt).+)?) => {
        impl $crate::Detector for $name {
            type Output = $output;

            fn detect_with(
                &self,
                graph: &sodality_graph::Graph,
                monitor: &dyn $crate::Monitor,
            ) -> Result<$output, $crate::DetectError> {
                self.detect_variant(graph, 0, monitor)
            }

            #[allow(unused_variables, reason = "only random choices have variants")]
            fn detect_variant(
                &self,
                graph: &sodality_graph::Graph,
                variant: u64,
                monitor: &dyn $crate::Monitor,
            ) -> Result<$output, $crate::DetectError> {
                self.check(graph)?;
                monitor.stop_if_cancelled()?;
                let (output, diagnostics) = self.search(
                    graph,
                    $($crate::support::rng::variant_seed(self.$($rng_seed).+, variant),)?
                    monitor,
                )?;
                monitor.report(&diagnostics);
                Ok(output)
            }
        }
    };
}

/// Declares a builder, with each parameter's docs, type and default in one place:
///
/// ```text
/// parameters! {
///     /// The method's docs.
///     pub struct Walk {
///         /// The length of a walk. The default is 4.
///         steps: usize = 4,
///
///         /// How many communities to find. By default the method chooses.
///         community_count: usize,
///     }
/// }
/// ```
///
/// That makes the struct with private fields, `new`, `Default`, and a builder method under the docs
/// of each field. A field without a default is an `Option` that starts as `None`. A field without
/// docs gets no method, so that you can write one of another shape.
macro_rules! parameters {
    (
        $(#[$attributes:meta])*
        pub struct $name:ident {
            $($(#[$docs:meta])* $field:ident: $type:ty $(= $default:expr)?,)*
        }
    ) => {
        $(#[$attributes])*
        #[derive(Clone, Debug, PartialEq)]
        #[must_use]
        pub struct $name {
            $($field: parameters!(@type $type $(= $default)?),)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: parameters!(@default $($default)?),)* }
            }
        }

        impl $name {
            /// Starts from the default of every parameter.
            pub fn new() -> Self {
                Self::default()
            }

            $(parameters!(@setter $(#[$docs])* $field: $type);)*
        }
    };
    (@type $type:ty) => { Option<$type> };
    (@type $type:ty = $default:expr) => { $type };
    (@default) => { None };
    (@default $default:expr) => { $default };
    (@setter $field:ident: $type:ty) => {};
    (@setter $($setter:tt)*) => { $crate::support::method::setters!($($setter)*;); };
}

/// Writes builder methods that store their argument in the field of the same name, for
/// parameters that several builders share or that [`parameters!`] cannot declare.
///
/// `steps: usize;` is `pub fn steps(self, steps: usize) -> Self`. The field may be an `Option` of
/// the type, and `steps: usize => options;` stores in `self.options.steps`.
macro_rules! setters {
    ($($(#[$docs:meta])* $name:ident: $type:ty $(=> $part:tt)?;)*) => {$(
        $(#[$docs])*
        pub fn $name(mut self, $name: $type) -> Self {
            self$(.$part)?.$name = $name.into();
            self
        }
    )*};
}

pub(crate) use {detector, parameters, setters};
