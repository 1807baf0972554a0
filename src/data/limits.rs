//! Limits on the time and the memory of a run.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use zeroset_traits::{Error, Observer, Progress, Result};

/// The milliseconds between two looks at the memory.
const SAMPLING: u64 = 5;

/// An [`Observer`] that stops a run with an [`Error::Limit`] which says how far it got.
///
/// A solver notices a limit when it next polls, so one step may overshoot it.
///
/// ```
/// use std::{sync::Arc, time::Duration};
/// use zeroset::{Error, Limits, prelude::*};
///
/// let context = Context::default().with_observer(Arc::new(Limits::default().with_timeout(Duration::ZERO)));
/// let answer = ExactSolver::default().solve(&"x^2 = y, y^2 = 2".parse()?, &context);
/// assert!(matches!(answer, Err(Error::Limit(_))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct Limits {
    start: Instant,
    timeout: Option<Duration>,
    max_memory: Option<u64>,
    /// In milliseconds from the start.
    next_sample: AtomicU64,
    position: Mutex<String>,
    /// Once set it stays, so that a method which tries another route fails there too.
    reached: OnceLock<Error>,
}

/// No limit; the clock starts now.
impl Default for Limits {
    fn default() -> Self {
        Self {
            start: Instant::now(),
            timeout: None,
            max_memory: None,
            next_sample: AtomicU64::new(0),
            position: Mutex::new("before any stage reported progress".to_owned()),
            reached: OnceLock::new(),
        }
    }
}

impl Limits {
    /// The most wall-clock time.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// The most resident memory of the whole process.
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// How far the run has got, such as "after 2.5 s, at primes: 132".
    pub fn position(&self) -> String {
        let position = self.position.lock().unwrap_or_else(PoisonError::into_inner);
        format!("after {:.1} s, {position}", self.start.elapsed().as_secs_f64())
    }

    fn exceeded(&self) -> Option<Error> {
        let elapsed = self.start.elapsed();
        let reached = |limit: String| Error::limit(format!("the {limit} was reached {}", self.position()));
        if let Some(timeout) = self.timeout.filter(|&timeout| elapsed >= timeout) {
            return Some(reached(format!("time limit of {} s", timeout.as_secs_f64())));
        }
        let (bytes, now) = (self.max_memory?, elapsed.as_millis() as u64);
        let is_due = |next| (next <= now).then_some(now + SAMPLING);
        self.next_sample.fetch_update(Ordering::Relaxed, Ordering::Relaxed, is_due).ok()?;
        let Some(usage) = memory_stats::memory_stats() else {
            return Some(Error::external("this platform does not tell the memory in use, so it cannot be limited"));
        };
        (usage.physical_mem as u64 > bytes)
            .then(|| reached(format!("memory limit of {:.1} MiB", bytes as f64 / f64::from(1 << 20))))
    }
}

impl Observer for Limits {
    fn progress(&self, Progress { stage, done, total, .. }: Progress<'_>) {
        let total = total.map_or_else(String::new, |total| format!(" of {total}"));
        *self.position.lock().unwrap_or_else(PoisonError::into_inner) = format!("at {stage}: {done}{total}");
    }

    fn proceed(&self) -> Result<()> {
        let reached = self.reached.get().or_else(|| self.exceeded().map(|error| self.reached.get_or_init(|| error)));
        reached.cloned().map_or(Ok(()), Err)
    }
}
