//! Rising precisions, for work that starts again until its enclosures are narrow enough.

use zeroset_traits::{Error, Result};

/// `first` bits, then twice as many each time, as far as the type reaches. Zero is followed by two.
pub(crate) fn doubling<T: Copy + Into<i64> + TryFrom<i64>>(first: T) -> impl Iterator<Item = T> {
    std::iter::successors(Some(first), |&bits| T::try_from(bits.into().max(1).checked_mul(2)?).ok())
}

/// The first answer of `attempt` at the precisions of [`doubling`]. It gives `None` where it needs more bits.
pub(crate) fn until_precise<T>(first: u32, mut attempt: impl FnMut(u32) -> Result<Option<T>>) -> Result<T> {
    let found = doubling(first).find_map(|bits| attempt(bits).transpose());
    found.unwrap_or_else(|| Err(Error::limit("the answer needs a precision of over 2^31 bits")))
}
