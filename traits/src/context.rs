//! What a run shares with its caller: the seed, progress, cancellation, the budget and services.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::advance::{Advance, Note};
use crate::budget::Budget;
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

    /// Hears which method is tried, why, and how it ended. The line is written only if `text` is called.
    fn explain(&self, _text: &dyn Fn() -> String) {}

    /// Polled often. An error stops the run, which returns it: usually [`Error::Cancelled`].
    fn proceed(&self) -> Result<(), Error> {
        Ok(())
    }
}

/// The seed, the observers, the budget and the services of a run. The default has a fixed seed, so runs repeat.
///
/// Parallel work runs on the current rayon pool, and results do not depend on its size.
#[derive(Clone, Default)]
pub struct Context {
    seed: u64,
    observers: Vec<Arc<dyn Observer>>,
    services: Vec<Arc<dyn Any + Send + Sync>>,
    muted: bool,
    budget: Option<Arc<Budget>>,
    /// The work that each poll stands for, and the budget that pays for it.
    poll_price: Option<(u64, Arc<Budget>)>,
    /// What holds back the explanations and warnings of a task that runs ahead of its turn.
    advance: Option<Arc<Advance>>,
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

    /// A context for a subtask, which can be cancelled but neither reports progress nor explains itself.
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

    /// Fails if an observer stops the run, or the budget of a [metered](Self::metered) context is spent.
    pub fn proceed(&self) -> Result<()> {
        if let Some((price, budget)) = &self.poll_price {
            budget.charge(*price)?;
        }
        self.ask_observers()
    }

    fn ask_observers(&self) -> Result<()> {
        self.observers.iter().try_for_each(|observer| observer.proceed())
    }

    /// Counts work that is about to be done. Fails if that exceeds the budget, or an observer stops the run.
    ///
    /// A unit is about one operation on words, or a nanosecond. The amount is an estimate from the sizes of the
    /// operands, never from a clock or the number of threads. So a hopeless step is not begun, and the same
    /// computations fit their budgets on every machine.
    pub fn charge(&self, amount: u64) -> Result<()> {
        if let Some(budget) = &self.budget {
            budget.charge(amount)?;
        }
        self.ask_observers()
    }

    /// The result of `task`, or `None` if it [charges](Self::charge) more than `allowance`.
    ///
    /// The task gets a budget of its own, so tasks may run side by side. An enclosing budget pays for what the task
    /// took, and at most the allowance.
    ///
    /// ```
    /// let context = zeroset_traits::Context::default();
    /// assert_eq!(context.within(100, |context| context.charge(60).map(|()| "done")), Ok(Some("done")));
    /// assert_eq!(context.within(50, |context| context.charge(60).map(|()| "done")), Ok(None));
    /// ```
    pub fn within<T>(&self, allowance: u64, task: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        let budget = Arc::new(self.budget.as_ref().map_or(Budget::new(allowance), |outer| outer.inner(allowance)));
        let outcome = task(&Self { budget: Some(budget.clone()), ..self.clone() });
        self.charge(budget.spent().min(allowance))?;
        if budget.is_exceeded() { Ok(None) } else { outcome.map(Some) }
    }

    /// Whether the run is [within](Self::within) a budget. It should then do no work on speculation.
    pub fn has_budget(&self) -> bool {
        self.budget.is_some()
    }

    /// A muted context for a subtask that does not count all its work: each of its polls is charged `price`.
    ///
    /// A loop whose number of polls depends on the number of threads must poll by `charge(0)`.
    pub fn metered(&self, price: u64) -> Self {
        Self { poll_price: self.budget.clone().map(|budget| (price, budget)), ..self.muted() }
    }

    /// A context for a task that runs ahead of its turn, and the record of what the task charges and says there.
    ///
    /// ```
    /// let task = |context: &zeroset_traits::Context| {
    ///     let (early, advance) = context.in_advance();
    ///     early.charge(60)?;
    ///     context.charge(30)?;
    ///     advance.settle(context)
    /// };
    /// assert_eq!(zeroset_traits::Context::default().within(90, task), Ok(Some(())));
    /// assert_eq!(zeroset_traits::Context::default().within(89, task), Ok(None));
    /// ```
    pub fn in_advance(&self) -> (Self, Arc<Advance>) {
        let advance = Arc::new(Advance::new(self.budget.as_ref().map(|payer| Arc::new(Budget::in_advance(payer)))));
        let early = Self { budget: advance.account.clone(), advance: Some(advance.clone()), ..self.clone() };
        (early.with_observer(advance.clone()), advance)
    }

    /// The most work that a task may do [in advance](Self::in_advance): what is left of the budget. A
    /// [metered](Self::metered) context allows none, since its polls are charged at once.
    pub fn work_in_advance(&self) -> u64 {
        if self.poll_price.is_some() { 0 } else { self.budget.as_ref().map_or(u64::MAX, |budget| budget.left()) }
    }

    /// Reports progress, and fails if an observer stops the run.
    pub fn report(&self, stage: &str, done: u64, total: Option<u64>) -> Result<()> {
        if !self.muted {
            self.observers.iter().for_each(|observer| observer.progress(Progress { stage, done, total }));
        }
        self.proceed()
    }

    /// Tells the observers what is tried and why, unless the budget is spent. As a rule, `text` is called only for
    /// those that listen.
    pub fn explain(&self, text: impl Fn() -> String) {
        match &self.advance {
            _ if self.muted || self.budget.as_ref().is_some_and(|budget| budget.is_exceeded()) => {}
            Some(advance) => advance.hold(self.position(), Note::Explanation(text())),
            None => self.observers.iter().for_each(|observer| observer.explain(&text)),
        }
    }

    /// Tells the observers of a fault that the run gets over.
    pub fn warn(&self, message: &str) {
        match &self.advance {
            Some(advance) => advance.hold(self.position(), Note::Warning(message.to_owned())),
            None => self.observers.iter().for_each(|observer| observer.warning(message)),
        }
    }

    fn position(&self) -> u64 {
        self.budget.as_ref().map_or(0, |budget| budget.position())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Context").field("seed", &self.seed).finish_non_exhaustive()
    }
}
