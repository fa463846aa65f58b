//! Watching a detector and cancelling it, neither of which changes a result.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::{DetectError, Diagnostics};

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
