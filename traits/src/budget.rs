//! The account behind [`Context::within`](crate::Context::within).

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Error, Result};

/// An allowance of counted work, and how much of it is spent.
///
/// Threads share it. Their charges add up to the same sum in any order, and a budget that is exceeded stays so. Thus
/// whether a computation fits does not depend on the threads.
pub(crate) struct Budget {
    allowance: u64,
    spent: AtomicU64,
    /// The [position](Self::position) of the enclosing budget when this one was opened.
    start: u64,
    /// Inside the account of an [`Advance`](crate::Advance), the budget that will have to pay for it.
    payer: Option<Arc<Budget>>,
}

impl Budget {
    pub fn new(allowance: u64) -> Self {
        Self { allowance, spent: AtomicU64::new(0), start: 0, payer: None }
    }

    /// A budget inside this one.
    pub fn inner(&self, allowance: u64) -> Self {
        Self { start: self.position(), payer: self.payer.clone(), ..Self::new(self.left().min(allowance)) }
    }

    /// An account for work that `payer` is charged later.
    pub fn in_advance(payer: &Arc<Self>) -> Self {
        Self { payer: Some(payer.clone()), ..Self::new(payer.left()) }
    }

    /// The work that is due here and in the enclosing budgets, up to the nearest account of an advance.
    pub fn position(&self) -> u64 {
        self.start.saturating_add(self.spent().min(self.allowance))
    }

    /// Whether the payer has meanwhile spent so much that it cannot pay for this and `more`.
    fn is_overdrawn(&self, more: u64) -> bool {
        self.payer.as_ref().is_some_and(|payer| {
            let debt = self.position().saturating_add(more);
            debt > payer.left() || payer.is_overdrawn(debt)
        })
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub fn left(&self) -> u64 {
        self.allowance.saturating_sub(self.spent())
    }

    pub fn is_exceeded(&self) -> bool {
        self.spent() > self.allowance
    }

    pub fn charge(&self, amount: u64) -> Result<()> {
        let (Ok(before) | Err(before)) =
            self.spent.fetch_update(Relaxed, Relaxed, |spent| Some(spent.saturating_add(amount)));
        match before.saturating_add(amount) > self.allowance || self.is_overdrawn(0) {
            true => Err(Error::limit("the budget of work is spent")),
            false => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Context, Error};

    #[test]
    fn a_budget_counts_the_work_of_those_inside_it() {
        let inner = |work| move |context: &Context| context.within(10, |context| context.charge(work));
        let context = Context::default();
        assert_eq!(context.within(20, inner(10)), Ok(Some(Some(()))));
        assert_eq!(context.within(20, inner(u64::MAX)), Ok(Some(None)));
        assert_eq!(context.within(5, inner(9)), Ok(None));
        assert_eq!(context.within(15, |context| inner(8)(context).and_then(|_| inner(8)(context))), Ok(None));
    }

    #[test]
    fn a_spent_budget_is_noticed_although_its_error_is_dropped() {
        let context = Context::default();
        assert_eq!(context.within(5, |context| Ok(context.charge(6).is_err())), Ok(None));
        assert_eq!(context.within(5, |_| Err::<(), _>(Error::Cancelled)), Err(Error::Cancelled));
    }

    #[test]
    fn polls_are_charged_to_the_budget_that_priced_them() {
        let polls = |context: &Context| context.metered(10).within(1, |inner| (0..3).try_for_each(|_| inner.proceed()));
        assert_eq!(Context::default().within(30, polls), Ok(Some(Some(()))));
        assert_eq!(Context::default().within(29, polls), Ok(None));
    }

    #[test]
    fn work_in_advance_stops_once_it_cannot_be_paid_for() {
        let task = |context: &Context| {
            let (early, _) = context.in_advance();
            let (earlier, _) = early.in_advance();
            let inner = earlier.within(50, |inner| {
                inner.charge(20)?;
                early.charge(20)?;
                context.charge(60)?;
                assert_eq!((inner.charge(0).is_ok(), inner.charge(1).is_ok()), (true, false));
                Ok(())
            });
            Ok(inner.is_err())
        };
        assert_eq!(Context::default().within(100, task), Ok(Some(true)));
    }

    #[test]
    fn threads_share_a_budget() {
        let task = |context: &Context| {
            let part = || context.within(100, |context| (0..1000).try_for_each(|_| context.charge(1)));
            std::thread::scope(|scope| [(); 4].map(|()| scope.spawn(part)).map(|thread| thread.join().unwrap()))
                .into_iter()
                .collect::<Result<Vec<_>, _>>()
        };
        assert_eq!(Context::default().within(400, task), Ok(Some(vec![None; 4])));
        assert_eq!(Context::default().within(399, task), Ok(None));
    }
}
