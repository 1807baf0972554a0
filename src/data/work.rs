//! Counted work, by which methods take turns and budgets are kept.
//!
//! A clock would make the choice of a method, and so the answer, depend on the machine. The unit here is about one
//! operation on words, or a nanosecond. Methods charge an estimate before a long step, so that a hopeless step is
//! never begun.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use zeroset_traits::{Context, Error, Observer, Result};

/// An account of work, with a budget.
#[derive(Clone)]
pub(crate) struct Work(Arc<Account>);

struct Account {
    spent: AtomicU64,
    /// The amount of `spent` at which the present attempt ends.
    deadline: AtomicU64,
    context: Context,
}

/// Charges a price each time that a method which counts no work polls its context.
struct Toll {
    work: Work,
    price: u64,
}

impl Observer for Toll {
    fn proceed(&self) -> Result<()> {
        self.work.charge(self.price)
    }
}

impl Work {
    pub fn new(context: &Context, budget: Option<u64>) -> Self {
        let deadline = AtomicU64::new(budget.unwrap_or(u64::MAX));
        Self(Arc::new(Account { spent: AtomicU64::new(0), deadline, context: context.clone() }))
    }

    /// The error with which a spent budget stops the work.
    pub fn exhausted() -> Error {
        Error::limit("the budget of work for real solutions is spent")
    }

    /// Fails if the budget is spent or an observer stops the run.
    pub fn charge(&self, amount: u64) -> Result<()> {
        // No single estimate may wrap the account around.
        let amount = amount.min(1 << 50);
        if self.0.spent.fetch_add(amount, Relaxed) + amount > self.0.deadline.load(Relaxed) {
            return Err(Self::exhausted());
        }
        self.0.context.proceed()
    }

    /// What is left of the present allowance.
    pub fn left(&self) -> u64 {
        self.0.deadline.load(Relaxed).saturating_sub(self.0.spent.load(Relaxed))
    }

    /// The caller's context.
    pub fn context(&self) -> &Context {
        &self.0.context
    }

    /// A context that charges `price` for each poll. It has no services, for a step is too short for a checkpoint.
    pub fn metered(&self, price: u64) -> Context {
        Context::default().with_seed(self.0.context.seed()).with_observer(Arc::new(Toll { work: self.clone(), price }))
    }

    /// The result of `task`, or `None` if it needs more than `allowance`.
    pub fn attempt<T>(&self, allowance: u64, task: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        let Account { spent, deadline, .. } = &*self.0;
        let (outer, inner) = (deadline.load(Relaxed), spent.load(Relaxed).saturating_add(allowance));
        deadline.store(inner.min(outer), Relaxed);
        let result = task();
        deadline.store(outer, Relaxed);
        match result {
            Err(error) if inner < outer && error == Self::exhausted() => {
                // The step whose estimate broke the allowance was not made.
                spent.store(inner, Relaxed);
                Ok(None)
            }
            other => other.map(Some),
        }
    }
}
