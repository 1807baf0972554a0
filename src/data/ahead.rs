//! A loop whose later steps are taken by idle threads ahead of their turn.
//!
//! One thread runs the steps in order, and stops at the first that ends the loop. More threads begin the later steps
//! early, each with an [`Advance`] that holds back what it charges and says. The advances are settled in order, and
//! those beyond the end are cancelled. So the values, the budget and the explanations are those of one thread.

use std::sync::{Arc, Mutex, PoisonError};

use zeroset_impls::parallel;
use zeroset_traits::{Advance, Context, Result};

/// A loop with less work left than this, a few milliseconds, stays on its thread. So do the first rounds of all turns.
pub(crate) const LEAST_SHARED_BUDGET: u64 = 5_000_000;

/// The outcomes of `step` on `items` in their order, up to the first that fails or `is_last`.
///
/// Other threads help only if that `is_worthwhile`. The steps must not depend on each other, and each must end or run
/// out of work by itself. Those after the last outcome may have run in part, so the caller must drop what they have
/// changed; so too for the last one, if it has failed.
pub(crate) fn side_by_side<T: Send, U: Send>(
    context: &Context,
    is_worthwhile: bool,
    items: impl IntoIterator<Item = T>,
    step: impl Fn(T, &Context) -> Result<U> + Sync,
    is_last: impl Fn(&U) -> bool + Sync,
) -> Vec<Result<U>> {
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    let run = |place: usize, context: &Context| {
        let (item, value) = &mut *slots[place].lock().unwrap_or_else(PoisonError::into_inner);
        Ok(is_last(value.insert(step(item.take().expect("each step runs once"), context)?)))
    };
    let verdicts = in_order(context, is_worthwhile, slots.len(), &run);
    let mut outcomes = Vec::with_capacity(verdicts.len());
    for (verdict, slot) in verdicts.into_iter().zip(slots) {
        outcomes.push(verdict.map(|_| slot.into_inner().ok().and_then(|slot| slot.1).expect("the step has run")));
    }
    outcomes
}

/// Whether a step is the last.
type Verdict = Result<bool>;

/// The state of a loop that threads share.
struct Steps {
    /// The steps that have begun, each with its advance unless it began in its turn, and with its verdict once it ends.
    begun: Vec<(Option<Arc<Advance>>, Option<Verdict>)>,
    /// The verdicts of those whose turn has come.
    settled: Vec<Verdict>,
    /// No step from this one on is needed.
    end: usize,
}

fn in_order(
    context: &Context,
    is_worthwhile: bool,
    count: usize,
    run: &(dyn Fn(usize, &Context) -> Verdict + Sync),
) -> Vec<Verdict> {
    let steps = Mutex::new(Steps { begun: Vec::new(), settled: Vec::new(), end: count });
    let lock = || steps.lock().unwrap_or_else(PoisonError::into_inner);
    let work = || {
        loop {
            let Some((place, early)) = lock().begin(context) else { break };
            let verdict = run(place, early.as_ref().unwrap_or(context));
            lock().finish(place, verdict, context);
        }
    };
    let is_shared = is_worthwhile && count > 1 && context.work_in_advance() >= LEAST_SHARED_BUDGET;
    match if is_shared { rayon::current_num_threads().min(count) } else { 1 } {
        1 => work(),
        threads => _ = parallel::map(0..threads, |_| work()),
    }
    std::mem::take(&mut lock().settled)
}

impl Steps {
    /// The next step, and its own context if it is ahead of its turn.
    fn begin(&mut self, context: &Context) -> Option<(usize, Option<Context>)> {
        let place = Some(self.begun.len()).filter(|&place| place < self.end)?;
        let (early, advance) = (place > self.settled.len()).then(|| context.in_advance()).unzip();
        self.begun.push((advance, None));
        Some((place, early))
    }

    fn finish(&mut self, place: usize, verdict: Verdict, context: &Context) {
        self.heed(place, &verdict);
        self.begun[place].1 = Some(verdict);
        while let Some((advance, ended)) = self.begun.get_mut(self.settled.len())
            && self.settled.len() < self.end
            && let Some(verdict) = ended.take()
        {
            let verdict = advance.take().map_or(Ok(()), |advance| advance.settle(context)).and(verdict);
            self.heed(self.settled.len(), &verdict);
            self.settled.push(verdict);
        }
    }

    /// Cancels the later steps, unless the loop goes on after the one at `place`.
    fn heed(&mut self, place: usize, verdict: &Verdict) {
        if *verdict != Ok(false) {
            self.end = self.end.min(place + 1);
            self.begun[place + 1..].iter().flat_map(|step| &step.0).for_each(|advance| advance.cancel());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use zeroset_traits::Error;

    use super::*;
    use crate::data::log::Log;

    fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
    }

    #[test]
    fn steps_that_all_run_at_once_spend_and_say_what_they_would_in_order() {
        let outcome = |threads, allowance| {
            let (log, all_begun) = (Arc::new(Log::default()), Barrier::new(threads));
            let step = |k: u64, context: &Context| {
                all_begun.wait();
                for half in 0..2 {
                    context.within(u64::MAX, |context| {
                        context.charge(LEAST_SHARED_BUDGET).map(|()| context.explain(|| format!("{k}.{half}")))
                    })?;
                }
                Ok(k)
            };
            let task = |context: &Context| {
                let values = side_by_side(context, true, 0..4, step, |&k| k == 2);
                Ok((values, context.work_in_advance()))
            };
            let found = on_threads(threads, || Context::default().with_observer(log.clone()).within(allowance, task));
            (found, log.0.lock().unwrap().clone())
        };
        for halves in 1..9 {
            let allowance = halves * LEAST_SHARED_BUDGET;
            let (found, lines) = outcome(1, allowance);
            assert_eq!((found.clone().unwrap().is_some(), lines.len() as u64), (halves >= 6, halves.min(6)));
            assert_eq!(outcome(4, allowance), (found, lines));
        }
    }

    #[test]
    fn a_failure_ends_the_steps_after_it() {
        let all_begun = Barrier::new(3);
        let step = |k, context: &Context| {
            all_begun.wait();
            match k {
                0 => Ok(()),
                1 => Err(Error::undecided("no")),
                _ => loop {
                    context.proceed()?;
                },
            }
        };
        let outcomes = on_threads(3, || side_by_side(&Context::default(), true, 0..3, step, |()| false));
        assert_eq!(outcomes, [Ok(()), Err(Error::undecided("no"))]);
    }
}
