//! A limit on counted work, for computations that are worth making only if they are short.
//!
//! The count follows the sizes of matrices and numbers, never the clock. So whether a computation fits its budget is the
//! same on every machine and on any number of threads. A unit is about one operation on words.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use zeroset_traits::{Context, Error, Result};

/// The work that is left. It travels as a service of the context.
///
/// Under a budget, primes are taken one after another, and are neither stored in a checkpoint nor shared among ranks.
pub(crate) struct Budget(AtomicU64);

impl Budget {
    /// The result of `computation`, unless it takes `work` or more. An enclosing budget is charged with what it took.
    pub(crate) fn within<T>(
        work: u64,
        context: &Context,
        computation: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<Option<T>> {
        let budget = Arc::new(Self(work.into()));
        let outcome = computation(&context.muted().with_service(budget.clone()));
        let left = budget.0.load(Ordering::Relaxed);
        Self::charge(context, work - left)?;
        if left == 0 { context.proceed().map(|()| None) } else { outcome.map(Some) }
    }

    /// Whether `context` has a budget.
    pub(crate) fn applies(context: &Context) -> bool {
        context.service::<Self>().is_some()
    }

    /// What is left of the budget of `context`, if it has one.
    pub(crate) fn left(context: &Context) -> Option<u64> {
        Some(context.service::<Self>()?.0.load(Ordering::Relaxed))
    }

    /// Counts `work` that is about to be done. Fails if `context` has a budget, and this uses it up.
    pub(crate) fn charge(context: &Context, work: u64) -> Result<()> {
        let Some(budget) = context.service::<Self>() else { return Ok(()) };
        let spend = |left: u64| Some(left.saturating_sub(work));
        match budget.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend) {
            Ok(before) if before > work => Ok(()),
            _ => Err(Error::limit("the budget of work is spent")),
        }
    }
}
