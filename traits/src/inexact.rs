//! Rings whose operations round: floats, which approximate, and intervals, which enclose.

use crate::{Error, Field, OrderedRing, Result, Ring};

/// Real or complex numbers of limited precision.
///
/// Overflow and NaN are never hidden: they give an element that is not [finite](Self::is_finite), which has no
/// inverse and which [`finite`](Self::finite) turns into an error.
///
/// ```
/// use zeroset_traits::{Inexact, Result};
///
/// fn checked_square<R: Inexact>(ring: &R, x: f64) -> Result<R::Element> {
///     ring.finite(ring.mul(&ring.double(x), &ring.double(x)))
/// }
/// ```
pub trait Inexact: Ring {
    /// The number of significant bits.
    fn precision(&self) -> u32;

    /// The image of a double, which is exact from 53 bits on.
    fn double(&self, value: f64) -> Self::Element;

    /// About `|a|`; for an interval, a bound on it.
    fn magnitude(&self, a: &Self::Element) -> f64;

    /// About `log2 |a|`, also where `|a|` lies outside the range of doubles.
    fn log2_magnitude(&self, a: &Self::Element) -> f64 {
        self.magnitude(a).log2()
    }

    /// `a · 2^exponent`.
    fn times_power_of_two(&self, a: &Self::Element, exponent: i32) -> Self::Element;

    /// Whether `a` is a number, or a bounded interval.
    fn is_finite(&self, a: &Self::Element) -> bool;

    /// `a`, unless overflow or NaN has spoilt it.
    fn finite(&self, a: Self::Element) -> Result<Self::Element> {
        if self.is_finite(&a) {
            return Ok(a);
        }
        Err(Error::limit("a floating-point value overflowed or is not a number"))
    }
}

/// Real or complex floating-point numbers, rounded to nearest.
///
/// ```
/// use zeroset_traits::FloatField;
///
/// fn norm_squared<F: FloatField>(field: &F, a: &F::Element) -> f64 {
///     field.to_doubles(&field.mul(a, &field.conjugate(a)))[0]
/// }
/// ```
pub trait FloatField: Inexact + Field {
    /// The nearest doubles to the real and the imaginary part.
    fn to_doubles(&self, a: &Self::Element) -> [f64; 2];

    /// The complex conjugate.
    fn conjugate(&self, a: &Self::Element) -> Self::Element {
        a.clone()
    }

    /// `|a|` at full precision.
    fn abs(&self, a: &Self::Element) -> Self::Element;

    /// The principal square root; among the reals, NaN for a negative number.
    fn sqrt(&self, a: &Self::Element) -> Self::Element;
}

/// Closed real intervals. The result of each operation holds the exact result for all members of the operands.
///
/// They form no [`Field`]: an interval around zero has no inverse, and its sign is unknown.
///
/// ```
/// use zeroset_traits::IntervalRing;
///
/// fn may_vanish<I: IntervalRing>(ring: &I, value: &I::Element) -> bool {
///     ring.contains(value, &ring.zero())
/// }
/// ```
pub trait IntervalRing: Inexact + OrderedRing {
    /// The least interval that holds `a` and `b`.
    fn hull(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The common part, if there is one.
    fn intersection(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element>;

    /// The lower and the upper end as intervals of one point each; `None` if `a` is unbounded.
    fn ends(&self, a: &Self::Element) -> Option<[Self::Element; 2]>;

    /// One point of `a` near its middle; zero if `a` is unbounded.
    fn midpoint(&self, a: &Self::Element) -> Self::Element;

    /// The absolute values of the members.
    fn abs(&self, a: &Self::Element) -> Self::Element;

    /// The square roots of the members that are not negative, if there are any.
    fn sqrt(&self, a: &Self::Element) -> Option<Self::Element>;

    /// Whether every member of `inner` is one of `outer`.
    fn contains(&self, outer: &Self::Element, inner: &Self::Element) -> bool {
        self.hull(outer, inner) == *outer
    }
}
