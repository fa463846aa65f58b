//! What a search tells of itself, beside its result.

use std::fmt;

/// How a search ended. Each detector's docs say which fields it fills.
///
/// A detector of your own starts from `Diagnostics::default()`, and assigns the fields that it
/// knows.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Diagnostics {
    /// The passes, rounds or solver iterations that ran.
    pub iterations: usize,
    /// Whether a bound on the work ended the search, and not its own stopping rule.
    pub capped: bool,
    /// The relative residual of the linear system or eigenvector, where there is one.
    pub residual: Option<f64>,
    /// The final value of what the method optimises, where there is such a thing.
    pub objective: Option<f64>,
    /// The linear solver that ran, under its name on the command line.
    pub solver: Option<&'static str>,
    /// The most affinity that any one node lost, in all, to a solver that drops small values.
    pub dropped_mass: Option<f64>,
    /// An upper bound on the error of any single affinity, for such a solver.
    pub error_bound: Option<f64>,
    /// The resolution that was fitted to the graph, if one was.
    pub resolution: Option<f64>,
    /// What a user should know about this result.
    pub notes: Vec<Note>,
}

impl Diagnostics {
    /// Those of a search that counts its iterations, and has no objective.
    pub(crate) fn after(iterations: usize, capped: bool) -> Self {
        Self {
            iterations,
            capped,
            ..Self::default()
        }
    }

    pub(crate) fn with_objective(mut self, objective: impl Into<Option<f64>>) -> Self {
        self.objective = objective.into();
        self
    }
}

/// A remark on a result, which prints as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// The graph seems to have much smaller communities than those found.
    #[non_exhaustive]
    FinerScale {
        /// A first estimate of the resolution that finds them.
        resolution: f64,
    },
    /// Connected components that are smaller than the least size were left whole.
    #[non_exhaustive]
    SmallComponents {
        /// How many.
        count: usize,
    },
    /// There are more connected components than the communities asked for, so some share one.
    #[non_exhaustive]
    SharedCommunities {
        /// The number of components.
        components: usize,
    },
    /// To keep within the size limits, some communities are not connected.
    #[non_exhaustive]
    Disconnected {
        /// How many.
        count: usize,
    },
    /// Some communities are below the least size, because their parent could not be split otherwise.
    #[non_exhaustive]
    UnevenSplits {
        /// How many parents.
        count: usize,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FinerScale { resolution } => write!(
                f,
                "the graph also has much smaller communities, at a resolution of {resolution:.1} or more"
            ),
            Self::SmallComponents { count } => write!(
                f,
                "connected components below the least size, which stay whole: {count}"
            ),
            Self::SharedCommunities { components } => write!(
                f,
                "the graph has {components} connected components, so small ones share a community"
            ),
            Self::Disconnected { count } => write!(
                f,
                "communities that are not connected, to meet the limits: {count}"
            ),
            Self::UnevenSplits { count } => write!(
                f,
                "communities that could not be split without a part below the least size: {count}"
            ),
        }
    }
}
