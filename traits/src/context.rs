//! What a run shares with its caller: the seed, progress, cancellation and services.

use std::any::Any;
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
///
/// ```
/// use std::sync::Arc;
/// use zeroset_traits::{Context, Error, Observer, Result};
///
/// struct Stop;
///
/// impl Observer for Stop {
///     fn proceed(&self) -> Result<()> {
///         Err(Error::Cancelled)
///     }
/// }
/// assert_eq!(Context::default().with_observer(Arc::new(Stop)).proceed(), Err(Error::Cancelled));
/// ```
pub trait Observer: Send + Sync {
    /// Receives the progress of a stage.
    fn progress(&self, _progress: Progress<'_>) {}

    /// Hears of a fault that the run gets over, such as a damaged checkpoint.
    fn warning(&self, _message: &str) {}

    /// Polled often. An error stops the run, which returns it: usually [`Error::Cancelled`].
    fn proceed(&self) -> Result<(), Error> {
        Ok(())
    }
}

/// The seed, the observers and the services of a run. The default has a fixed seed, so runs repeat.
///
/// Parallel work runs on the current rayon pool, and results do not depend on its size.
#[derive(Clone, Default)]
pub struct Context {
    seed: u64,
    observers: Vec<Arc<dyn Observer>>,
    services: Vec<Arc<dyn Any + Send + Sync>>,
    muted: bool,
}

impl Context {
    /// This context with another seed for every random choice.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// This context with one more observer.
    pub fn with_observer(mut self, observer: Arc<dyn Observer>) -> Self {
        self.observers.push(observer);
        self
    }

    /// This context with a service, such as a checkpoint. Methods that know its type use it; it changes no answer.
    pub fn with_service<T: Any + Send + Sync>(mut self, service: Arc<T>) -> Self {
        self.services.push(service);
        self
    }

    /// The latest service of type `T`.
    pub fn service<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.services.iter().rev().find_map(|service| service.clone().downcast().ok())
    }

    /// A context for a subtask, which can be cancelled but reports no progress.
    pub fn muted(&self) -> Self {
        Self { muted: true, ..self.clone() }
    }

    /// The seed of every random choice.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether anything would hear of progress, or could stop the run.
    pub fn is_observed(&self) -> bool {
        !self.observers.is_empty()
    }

    /// Fails if an observer stops the run.
    pub fn proceed(&self) -> Result<()> {
        self.observers.iter().try_for_each(|observer| observer.proceed())
    }

    /// Reports progress, and fails if an observer stops the run.
    pub fn report(&self, stage: &str, done: u64, total: Option<u64>) -> Result<()> {
        if !self.muted {
            self.observers.iter().for_each(|observer| observer.progress(Progress { stage, done, total }));
        }
        self.proceed()
    }

    /// Tells the observers of a fault that the run gets over.
    pub fn warn(&self, message: &str) {
        self.observers.iter().for_each(|observer| observer.warning(message));
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Context").field("seed", &self.seed).finish_non_exhaustive()
    }
}
