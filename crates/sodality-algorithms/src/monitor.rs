//! Progress, cancellation and diagnostics, which travel beside a result and never change it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::DetectError;

/// Watches a running detector, and can stop it.
///
/// Its methods may be called from any of the detector's threads, and never change the result.
/// `()` is the monitor that does nothing, and an [`AtomicBool`], bare or in an `Arc`, cancels once
/// it is `true`.
///
/// ```
/// # mod sodality { pub use sodality_algorithms::*; }
/// use sodality::{Monitor, Progress};
/// use std::time::Instant;
///
/// struct Deadline(Instant);
///
/// impl Monitor for Deadline {
///     fn progress(&self, progress: &Progress) {
///         eprintln!("{}: {}", progress.stage, progress.done);
///     }
///
///     fn is_cancelled(&self) -> bool {
///         Instant::now() >= self.0
///     }
/// }
///
/// assert!(Deadline(Instant::now()).is_cancelled());
/// ```
pub trait Monitor: Sync {
    /// Hears how far the detector has come.
    fn progress(&self, progress: &Progress) {
        let _ = progress;
    }

    /// Whether the detector should give up with [`DetectError::Cancelled`].
    fn is_cancelled(&self) -> bool {
        false
    }

    /// Hears how the search ended, just before the detector returns.
    fn report(&self, diagnostics: &Diagnostics) {
        let _ = diagnostics;
    }
}

impl dyn Monitor + '_ {
    /// What a detector calls between steps: reports progress, then asks whether to go on.
    ///
    /// # Errors
    ///
    /// [`DetectError::Cancelled`] if the monitor asks to stop.
    pub fn checkpoint(
        &self,
        stage: &'static str,
        done: usize,
        total: Option<usize>,
    ) -> Result<(), DetectError> {
        self.progress(&Progress { stage, done, total });
        self.stop_if_cancelled()
    }

    pub(crate) fn stop_if_cancelled(&self) -> Result<(), DetectError> {
        if self.is_cancelled() {
            Err(DetectError::Cancelled)
        } else {
            Ok(())
        }
    }
}

impl Monitor for () {}

impl Monitor for AtomicBool {
    fn is_cancelled(&self) -> bool {
        self.load(Ordering::Relaxed)
    }
}

macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<M: Monitor + Send + ?Sized> Monitor for $pointer {
            fn progress(&self, progress: &Progress) {
                (**self).progress(progress);
            }

            fn is_cancelled(&self) -> bool {
                (**self).is_cancelled()
            }

            fn report(&self, diagnostics: &Diagnostics) {
                (**self).report(diagnostics);
            }
        }
    )*};
}

forward_through!(Box<M>, std::sync::Arc<M>);

/// Passes progress and cancellation through, but keeps the last report, which is the outermost
/// detector's.
pub(crate) struct Recorder<'a>(&'a dyn Monitor, Mutex<Diagnostics>);

impl<'a> Recorder<'a> {
    pub(crate) fn new(monitor: &'a dyn Monitor) -> Self {
        Self(monitor, Mutex::default())
    }

    pub(crate) fn into_diagnostics(self) -> Diagnostics {
        self.1.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Monitor for Recorder<'_> {
    fn progress(&self, progress: &Progress) {
        self.0.progress(progress);
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }

    fn report(&self, diagnostics: &Diagnostics) {
        *self.1.lock().unwrap_or_else(PoisonError::into_inner) = diagnostics.clone();
    }
}

/// How far a detector has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, in words for a person. The wording may change between releases.
    pub stage: &'static str,
    /// The steps of this stage that are finished.
    pub done: usize,
    /// The steps that the stage has at most, if that is known.
    pub total: Option<usize>,
}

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
    /// There are too few seeds to calibrate probabilities well.
    #[non_exhaustive]
    FewSeeds {
        /// How many there are.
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
            Self::FewSeeds { count } => write!(
                f,
                "the probabilities are a rough guide, as calibrating them takes about 100 seeds (given: {count})"
            ),
        }
    }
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
