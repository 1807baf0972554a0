//! The other threads of the pool, which go on replaying primes while the caller tries to reconstruct.
//!
//! Each job is one prime, and the jobs run only a little ahead of the caller. So a thread that picks one up while it
//! waits for other work, the caller's included, soon gets back to that work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::Scope;
use zeroset_traits::{Context, Error, Observer, Result};

use super::Replay;
use super::dealer::Dealer;

/// What the jobs share.
pub(super) struct Workers<'a> {
    dealer: Arc<Dealer>,
    replay: &'a Replay<'a>,
    context: Context,
    cancellation: Arc<Cancellation>,
    /// The most outcomes that may wait for the caller.
    most_waiting: AtomicUsize,
    /// The threads without a job, besides the caller.
    idle: AtomicUsize,
}

/// Stops the primes that are under way when no more are needed.
#[derive(Default)]
struct Cancellation(AtomicBool);

impl Observer for Cancellation {
    fn proceed(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// Workers in a scope of the thread pool. Dropping this cancels their jobs.
pub(super) struct ScopedWorkers<'a, 'scope> {
    workers: &'scope Workers<'scope>,
    scope: &'a Scope<'scope>,
}

impl<'a> Workers<'a> {
    /// `context` reports no progress.
    pub(super) fn new(dealer: Arc<Dealer>, replay: &'a Replay<'a>, context: Context) -> Self {
        let cancellation = Arc::new(Cancellation::default());
        let (context, idle) = (context.with_observer(cancellation.clone()), rayon::current_num_threads() - 1);
        Self { dealer, replay, context, cancellation, most_waiting: 0.into(), idle: idle.into() }
    }

    pub(super) fn start<'b>(&'a self, scope: &'b Scope<'a>) -> ScopedWorkers<'b, 'a> {
        ScopedWorkers { workers: self, scope }
    }

    /// Replays one prime, if one is wanted, and then queues the next job.
    fn work(&'a self, scope: &Scope<'a>) {
        let most = self.most_waiting.load(Ordering::Relaxed);
        let Some(field) = self.cancellation.proceed().ok().and_then(|()| self.dealer.take(most)) else {
            self.idle.fetch_add(1, Ordering::Relaxed);
            return;
        };
        match (self.replay)(field, &self.context) {
            Ok(outcome) => self.dealer.deliver(outcome),
            Err(error) => self.dealer.fail(error),
        }
        // A reconstruction that has work to share is about to succeed, so it goes first.
        rayon::yield_now();
        scope.spawn(|scope| self.work(scope));
    }
}

impl ScopedWorkers<'_, '_> {
    /// Gives each idle thread a job, for a round of `quota` primes.
    pub(super) fn wake(&self, quota: usize) {
        let workers = self.workers;
        workers.most_waiting.store(2 * (quota + rayon::current_num_threads()), Ordering::Relaxed);
        for _ in 0..workers.idle.swap(0, Ordering::Relaxed) {
            self.scope.spawn(|scope| workers.work(scope));
        }
    }
}

impl Drop for ScopedWorkers<'_, '_> {
    fn drop(&mut self) {
        self.workers.cancellation.0.store(true, Ordering::Relaxed);
    }
}
