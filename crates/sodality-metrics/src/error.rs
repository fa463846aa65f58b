use sodality_graph::GraphError;

/// Why a metric has no value.
#[derive(Debug, thiserror::Error)]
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
        /// The parameter.
        name: String,
        /// The value it was given.
        value: f64,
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

pub(crate) fn invalid(name: impl ToString, value: f64, expected: impl ToString) -> MetricError {
    MetricError::InvalidParameter {
        name: name.to_string(),
        value,
        expected: expected.to_string(),
    }
}
