use sodality_graph::{Graph, GraphError};

/// Why a metric has no value.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MetricError {
    /// The definition gives no value for this input, as for modularity without edges.
    #[error("{metric} is undefined: {reason}")]
    Undefined {
        /// The metric that was asked for.
        metric: &'static str,
        /// What the input lacks.
        reason: &'static str,
    },
    /// A parameter is outside its range.
    #[error("{name} is {value}, but must be {expected}")]
    InvalidParameter {
        /// The parameter, named as its argument is.
        name: &'static str,
        /// The value it was given.
        value: String,
        /// What would work.
        expected: String,
    },
    /// The inputs do not fit together, as when they have different numbers of nodes.
    #[error(transparent)]
    Graph(#[from] GraphError),
}

pub(crate) fn require_same_nodes(expected: usize, found: usize) -> Result<(), MetricError> {
    if expected == found {
        Ok(())
    } else {
        Err(GraphError::NodeCountMismatch { expected, found }.into())
    }
}

pub(crate) fn invalid(
    name: &'static str,
    value: impl ToString,
    expected: impl ToString,
) -> MetricError {
    MetricError::InvalidParameter {
        name,
        value: value.to_string(),
        expected: expected.to_string(),
    }
}

/// The total weight, for a `metric` that divides by it.
pub(crate) fn positive_total_weight(
    graph: &Graph,
    metric: &'static str,
) -> Result<f64, MetricError> {
    if graph.edge_count() > 0 {
        Ok(graph.total_weight())
    } else {
        Err(no_edges(metric))
    }
}

pub(crate) fn no_edges(metric: &'static str) -> MetricError {
    MetricError::Undefined {
        metric,
        reason: "the graph has no edge of positive weight",
    }
}
