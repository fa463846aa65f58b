//! How a search for an eigenpair fails.

use super::Eigenpair;

/// Why an eigenvalue or eigenvector was not found.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EigenError {
    /// A parameter is outside its range.
    #[error("{name} is {value}, but must be {expected}")]
    InvalidParameter {
        /// The parameter, named as its builder method or argument is.
        name: &'static str,
        /// The value it was given.
        value: String,
        /// What would work.
        expected: String,
    },
    /// The graph has no eigenvector but the constant one.
    #[error("the eigenvector needs at least 2 nodes, but the graph has {node_count}")]
    TooFewNodes {
        /// The nodes that it has.
        node_count: usize,
    },
    /// The iterations ran out. This holds the estimate that they reached.
    #[error(
        "the eigensolver's residual is still {:.1e} after {} iterations; raise max_iterations or tolerance",
        .0.residual(),
        .0.iterations()
    )]
    NotConverged(Box<Eigenpair>),
    /// The caller asked the solver to stop.
    #[error("the eigensolver was cancelled")]
    Cancelled,
}

impl EigenError {
    /// Settles for an estimate that missed the tolerance: `result.or_else(EigenError::into_estimate)`.
    ///
    /// # Errors
    ///
    /// This error itself, unless it is [`EigenError::NotConverged`].
    pub fn into_estimate(self) -> Result<Eigenpair, Self> {
        match self {
            Self::NotConverged(estimate) => Ok(*estimate),
            other => Err(other),
        }
    }
}

/// Rejects the parameter `name` unless it is `valid`.
pub(super) fn require(
    valid: bool,
    name: &'static str,
    value: impl ToString,
    expected: &'static str,
) -> Result<(), EigenError> {
    valid
        .then_some(())
        .ok_or_else(|| EigenError::InvalidParameter {
            name,
            value: value.to_string(),
            expected: expected.to_owned(),
        })
}

pub(super) fn require_degree_count(degrees: &[f64], node_count: usize) -> Result<(), EigenError> {
    let (count, name) = (degrees.len(), "the number of degrees");
    require(count == node_count, name, count, "the number of nodes")
}
