//! Intervals, rounded outward without a change of the processor's rounding mode.

mod big;
mod double;
mod kernels;
#[cfg(test)]
mod tests;

pub use big::{BigInterval, BigIntervals};
pub use double::{DoubleInterval, DoubleIntervals};
pub(crate) use kernels::Projections;
use rug::Rational;
use zeroset_traits::OrderedRing;

use crate::Rationals;

/// Real numbers known without error or with a rigorous bound on it: Q and the intervals.
///
/// ```
/// use zeroset_impls::{DoubleIntervals, Enclosures, Rational};
///
/// let third = Rational::from((1, 3));
/// let [lower, upper] = DoubleIntervals.rational_bounds(&DoubleIntervals.enclose(&third)).unwrap();
/// assert!(lower < third && third < upper);
/// ```
pub trait Enclosures: OrderedRing {
    /// The least element that holds `value`, however long its numerator and denominator are.
    fn enclose(&self, value: &Rational) -> Self::Element;

    /// The least element that holds a double. Among the rationals it must be finite.
    fn enclose_double(&self, value: f64) -> Self::Element;

    /// The exact lower and upper end; `None` if `a` is unbounded.
    fn rational_bounds(&self, a: &Self::Element) -> Option<[Rational; 2]>;

    /// An interval of doubles that holds `a`.
    fn double_bounds(&self, a: &Self::Element) -> DoubleInterval;
}

impl Enclosures for Rationals {
    fn enclose(&self, value: &Rational) -> Rational {
        value.clone()
    }

    fn enclose_double(&self, value: f64) -> Rational {
        Rational::from_f64(value).expect("no rational is infinite or NaN")
    }

    fn rational_bounds(&self, a: &Rational) -> Option<[Rational; 2]> {
        Some([a.clone(), a.clone()])
    }

    fn double_bounds(&self, a: &Rational) -> DoubleInterval {
        DoubleIntervals.enclose(a)
    }
}
