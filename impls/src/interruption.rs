//! Ending work whose result nobody waits for, in the middle of one long operation.
//!
//! Solvers poll their context between steps. But the operations of a ring take no context and cannot fail, and a single
//! one, such as a product of long polynomials, may take minutes. A host that owns its threads and catches panics, as the
//! Python package does, can therefore interrupt them: such an operation then unwinds at its next [`point`].

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// How many interruptions are under way. While there is none, a point costs one load.
static RAISED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static OWN: OnceCell<Arc<Interruption>> = const { OnceCell::new() };
}

/// The means to interrupt some threads, once and for good.
#[derive(Debug, Default)]
pub struct Interruption(AtomicBool);

impl Interruption {
    /// Makes the present thread one of those, unless it has an interruption already.
    pub fn adopt_thread(self: Arc<Self>) {
        OWN.with(|own| drop(own.set(self)));
    }

    /// Makes them unwind, without a message.
    pub fn raise(&self) {
        if !self.0.swap(true, Ordering::Relaxed) {
            RAISED.fetch_add(1, Ordering::Relaxed);
        }
    }
}

impl Drop for Interruption {
    fn drop(&mut self) {
        RAISED.fetch_sub(usize::from(*self.0.get_mut()), Ordering::Relaxed);
    }
}

/// Unwinds if this thread has been interrupted. It belongs in the outer loop of an operation that may be long.
#[inline]
pub fn point() {
    if RAISED.load(Ordering::Relaxed) > 0 {
        unwind_if_raised();
    }
}

#[cold]
fn unwind_if_raised() {
    let is_raised = OWN.with(|own| own.get().is_some_and(|own| own.0.load(Ordering::Relaxed)));
    if is_raised && !std::thread::panicking() {
        std::panic::resume_unwind(Box::new("the work was interrupted"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Integers, PolynomialRing};

    #[test]
    fn only_adopted_threads_unwind() {
        let square = || {
            let [x, y] = PolynomialRing::new(Integers, ["x", "y"]).unknowns();
            (&x + &y) * (&x + &y)
        };
        let interruption = Arc::new(Interruption::default());
        interruption.raise();
        let own = interruption.clone();
        let adopted = std::thread::spawn(move || {
            own.adopt_thread();
            square()
        });
        assert!(adopted.join().is_err());
        assert_eq!(square().terms().len(), 3);
    }
}
