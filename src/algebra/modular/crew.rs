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

pub(super) struct Crew<'a> {
    dealer: Arc<Dealer>,
    replay: &'a Replay<'a>,
    context: Context,
    dismissal: Arc<Dismissal>,
    /// The most outcomes that may wait for the caller.
    lead: AtomicUsize,
    /// The threads without a job, besides the caller.
    idle: AtomicUsize,
}

/// Cancels the primes that are under way when no more are needed.
#[derive(Default)]
struct Dismissal(AtomicBool);

impl Observer for Dismissal {
    fn proceed(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// A crew at work, until this is dropped.
pub(super) struct Shift<'a, 'scope> {
    crew: &'scope Crew<'scope>,
    scope: &'a Scope<'scope>,
}

impl<'a> Crew<'a> {
    pub(super) fn new(dealer: Arc<Dealer>, replay: &'a Replay<'a>, context: &Context) -> Self {
        let dismissal = Arc::new(Dismissal::default());
        let (context, idle) = (context.muted().with_observer(dismissal.clone()), rayon::current_num_threads() - 1);
        Self { dealer, replay, context, dismissal, lead: 0.into(), idle: idle.into() }
    }

    pub(super) fn shift<'b>(&'a self, scope: &'b Scope<'a>) -> Shift<'b, 'a> {
        Shift { crew: self, scope }
    }

    fn work(&'a self, scope: &Scope<'a>) {
        let wanted = self.dismissal.proceed().ok().and_then(|()| self.dealer.take(self.lead.load(Ordering::Relaxed)));
        let Some(field) = wanted else {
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

impl Shift<'_, '_> {
    /// Gives each idle thread a job, for a round of `quota` primes.
    pub(super) fn call_up(&self, quota: usize) {
        let crew = self.crew;
        crew.lead.store(2 * (quota + rayon::current_num_threads()), Ordering::Relaxed);
        for _ in 0..crew.idle.swap(0, Ordering::Relaxed) {
            self.scope.spawn(|scope| crew.work(scope));
        }
    }
}

impl Drop for Shift<'_, '_> {
    fn drop(&mut self) {
        self.crew.dismissal.0.store(true, Ordering::Relaxed);
    }
}
