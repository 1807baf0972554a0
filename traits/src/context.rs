//! What a run shares with its caller: the seed, progress and cancellation.

use std::fmt;
use std::sync::Arc;

use crate::{Error, Result};

/// How far a run has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The work at hand, such as "primes".
    pub stage: &'a str,
    /// The units of this stage that are finished.
    pub done: u64,
    /// Their total, where it is known.
    pub total: Option<u64>,
}

/// Watches a run and may stop it. It is called from any thread.
pub trait Observer: Send + Sync {
    /// Receives the progress of a stage.
    fn progress(&self, _progress: Progress<'_>) {}

    /// Polled often. An error stops the run, which returns it: usually [`Error::Cancelled`].
    fn proceed(&self) -> Result<(), Error> {
        Ok(())
    }
}

/// The seed and the observer of a run. The default has a fixed seed, so runs repeat.
///
/// Parallel work runs on the current rayon pool, and results do not depend on its size.
#[derive(Clone, Default)]
pub struct Context {
    seed: u64,
    observer: Option<Arc<dyn Observer>>,
    muted: bool,
}

impl Context {
    /// This context with another seed for every random choice.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// This context with an observer.
    pub fn with_observer(self, observer: Arc<dyn Observer>) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// A context for a subtask, which can be cancelled but reports no progress.
    pub fn muted(&self) -> Self {
        Self { muted: true, ..self.clone() }
    }

    /// The seed of every random choice.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Fails if the observer stops the run.
    pub fn proceed(&self) -> Result<()> {
        self.observer.as_ref().map_or(Ok(()), |observer| observer.proceed())
    }

    /// Reports progress, and fails if the observer stops the run.
    pub fn report(&self, stage: &str, done: u64, total: Option<u64>) -> Result<()> {
        if let Some(observer) = self.observer.as_ref().filter(|_| !self.muted) {
            observer.progress(Progress { stage, done, total });
        }
        self.proceed()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Context").field("seed", &self.seed).finish_non_exhaustive()
    }
}
