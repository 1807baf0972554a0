//! Roots of polynomials in one variable.

mod bracket;
mod descartes;
mod dyadic;
mod evaluation;
#[cfg(test)]
pub(crate) mod tests;

use rayon::prelude::*;
use zeroset_impls::Integer;
use zeroset_traits::Result;

pub(crate) use self::bracket::Bracket;
pub(crate) use self::descartes::isolate;
pub(crate) use self::dyadic::{Dyadic, size};
pub(crate) use self::evaluation::{Ball, SharedPowers, first_noise, signed_value};

/// An integer `k` such that every complex root of `f`, which is not zero, is below `2^k` in absolute value (Fujiwara).
pub(crate) fn root_bound(f: &[Integer]) -> i64 {
    let Some((leading, lower)) = f.split_last() else { return 0 };
    let terms = lower.iter().rev().zip(1..).filter(|(c, _)| !c.is_zero());
    terms.map(|(c, gap)| 1 - (size(leading) - 1 - size(c)).div_euclid(gap)).max().unwrap_or(0)
}

/// Maps `items` in order: in parallel, unless polynomials of this `length` are too little work to wake a thread.
pub(crate) fn try_map<T: Send, U: Send>(
    items: Vec<T>,
    length: usize,
    work: impl Fn(T) -> Result<U> + Send + Sync,
) -> Result<Vec<U>> {
    if length < 48 || items.len() < 2 {
        items.into_iter().map(work).collect()
    } else {
        items.into_par_iter().with_max_len(1).map(work).collect()
    }
}
