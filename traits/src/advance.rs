//! Work that is done ahead of its turn, and counts only if that turn comes.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::budget::Budget;
use crate::{Context, Error, Observer, Result};

/// What a task has charged and said in a context from [`Context::in_advance`].
///
/// Nobody learns of either until it is [settled](Self::settle).
pub struct Advance {
    /// `None` if the run has no budget.
    pub(crate) account: Option<Arc<Budget>>,
    /// Each with the work that had been charged before it.
    notes: Mutex<Vec<(u64, Note)>>,
    is_cancelled: AtomicBool,
}

pub(crate) enum Note {
    Explanation(String),
    Warning(String),
}

impl Advance {
    pub(crate) fn new(account: Option<Arc<Budget>>) -> Self {
        Self { account, notes: Mutex::default(), is_cancelled: AtomicBool::new(false) }
    }

    pub(crate) fn hold(&self, position: u64, note: Note) {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push((position, note));
    }

    /// Stops the task at its next poll, since its turn will not come.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// Charges and says all of it in `context`, as if the task ran now. Fails where it would have run out of work.
    pub fn settle(&self, context: &Context) -> Result<()> {
        let notes = std::mem::take(&mut *self.notes.lock().unwrap_or_else(PoisonError::into_inner));
        let (spent, mut paid) = (self.account.as_ref().map_or(0, |account| account.spent()), 0);
        for (position, note) in notes {
            let due = position.clamp(paid, spent);
            context.charge(due - paid)?;
            paid = due;
            match note {
                Note::Explanation(line) => context.explain(|| line.clone()),
                Note::Warning(message) => context.warn(&message),
            }
        }
        context.charge(spent - paid)
    }
}

impl Observer for Advance {
    fn proceed(&self) -> Result<()> {
        if self.is_cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
