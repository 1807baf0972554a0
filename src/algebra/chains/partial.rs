//! The chains of a decomposition that has not finished.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use zeroset_impls::Sorting;

use super::Decomposition;

/// Keeps each chain as soon as [`Triangularize`](super::Triangularize) finds it, so that a run which is stopped leaves
/// something. It is a [service](zeroset_traits::Context::with_service) of the context, for one run.
///
/// ```
/// use std::sync::Arc;
/// use zeroset::chains::{PartialDecomposition, Triangularize};
/// use zeroset::{Context, Solver};
///
/// let partial = Arc::new(PartialDecomposition::default());
/// Triangularize::default().solve(&"x*z = 0, y*z = 0".parse()?, &Context::default().with_service(partial.clone()))?;
/// assert_eq!(partial.so_far().map(|found| found.chains.len()), Some(2));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct PartialDecomposition(Mutex<Option<Decomposition>>);

impl PartialDecomposition {
    /// The chains found so far, if there are any. Their points are solutions, under the guarantee that they come with,
    /// but other solutions may be missing. Finitely many solutions are found all at once, and are not kept here.
    pub fn so_far(&self) -> Option<Decomposition> {
        let mut found = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()?;
        found.chains.order_by_key(|chain| Reverse(chain.dimension()));
        Some(found)
    }

    pub(super) fn add(&self, mut more: Decomposition) {
        match &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(found) => {
                found.chains.append(&mut more.chains);
                found.guarantee = found.guarantee.min(more.guarantee);
            }
            empty => *empty = Some(more),
        }
    }
}
