//! Parallel loops over tasks that are long enough to be worth a thread.
//!
//! Rayon's iterators are compiled anew for each closure, and each copy is large. These pass their work through one copy.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use zeroset_traits::{FloatEnvironment, Result};

/// Runs both closures, on two threads if one is idle.
pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    both(&mut || a = first.take().map(|run| run()), &mut || b = second.take().map(|run| run()));
    a.zip(b).expect("both have run")
}

/// As [`join`] if the work `is_large`, and otherwise on the calling thread.
pub fn join_if<A: Send, B: Send>(
    is_large: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_large { join(first, second) } else { (first(), second()) }
}

/// The values of `work` on `items`, in their order.
pub fn map<T: Send, U: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
    map_all(items.into_iter().collect(), &work)
}

/// As [`map`] if the work `is_large`, and otherwise on the calling thread.
pub fn map_if<T: Send, U: Send>(
    is_large: bool,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    if is_large { map(items, work) } else { items.into_iter().map(&work as &dyn Fn(T) -> U).collect() }
}

fn map_all<T: Send, U: Send>(items: Vec<T>, work: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    each(slots.len(), &|place| {
        let slot = &mut *slots[place].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(work);
    });
    let mut values = Vec::with_capacity(slots.len());
    for slot in slots {
        values.push(slot.into_inner().ok().and_then(|slot| slot.1).expect("every task has run"));
    }
    values
}

/// As [`map`]. No task starts after one has failed.
pub fn try_map<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let has_failed = AtomicBool::new(false);
    let outcomes = map(items, |item| {
        let outcome = (!has_failed.load(Ordering::Relaxed)).then(|| work(item));
        if let Some(Err(_)) = outcome {
            has_failed.store(true, Ordering::Relaxed);
        }
        outcome
    });
    let mut values = Vec::with_capacity(outcomes.len());
    for outcome in outcomes.into_iter().flatten() {
        values.push(outcome?);
    }
    Ok(values)
}

#[inline(never)]
fn both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(|| task(first), || task(second));
}

#[inline(never)]
fn each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(|place| task(&mut || work(place)));
}

/// A thread of the pool has the floating-point modes of the one that started it, which may be the host's.
fn task(work: &mut dyn FnMut()) {
    crate::interruption::point();
    let _floats = FloatEnvironment::standard();
    work();
}

#[cfg(test)]
mod tests {
    use zeroset_traits::Error;

    use super::*;

    #[test]
    fn values_keep_their_order_and_a_failure_is_passed_on() {
        assert_eq!(map(0..100, |k| 2 * k), (0..200).step_by(2).collect::<Vec<_>>());
        assert_eq!(join(|| 1, || "two"), (1, "two"));
        assert_eq!(try_map(0..3, Ok).unwrap(), [0, 1, 2]);
        assert!(try_map(0..100, |k| if k == 70 { Err(Error::Cancelled) } else { Ok(k) }).is_err());
    }
}
