//! Intervals of any precision, on MPFR.

use std::cmp::Ordering;
use std::fmt;

use rug::float::{Round, Special};
use rug::ops::AssignRound;
use rug::{Float, Rational};
use zeroset_traits::{Inexact, IntervalRing, Natural, NotInvertible, OrderedRing, Result, Ring, Sign};

use super::{DoubleInterval, Enclosures};
use crate::{BigFloats, Integers};

/// A closed interval of real numbers whose ends are MPFR floats. An infinite end means that there is no bound.
#[derive(Clone, PartialEq)]
pub struct BigInterval {
    /// Not NaN or +∞.
    lower: Float,
    /// Not NaN or -∞.
    upper: Float,
}

impl BigInterval {
    /// The lower end.
    pub fn lower(&self) -> &Float {
        &self.lower
    }

    /// The upper end.
    pub fn upper(&self) -> &Float {
        &self.upper
    }
}

impl fmt::Debug for BigInterval {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |value: &Float, round| value.to_string_radix_round(10, None, round);
        write!(out, "[{}, {}]", end(&self.lower, Round::Down), end(&self.upper, Round::Up))
    }
}

/// The ring of [`BigInterval`]s of a fixed number of bits. It accepts operands of any other precision.
///
/// Overflow gives an interval without a bound on that side and NaN gives the whole line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BigIntervals {
    floats: BigFloats,
}

impl BigIntervals {
    /// Intervals whose ends have `precision` bits, from 2 to 2^30.
    pub fn new(precision: u32) -> Result<Self> {
        BigFloats::new(precision).map(|floats| Self { floats })
    }

    /// The least interval that holds `value`; the whole line if that is not finite.
    pub fn float(&self, value: &Float) -> BigInterval {
        if value.is_finite() {
            self.outward(value, value)
        } else {
            self.outward(Special::NegInfinity, Special::Infinity)
        }
    }

    fn rounded<T>(&self, value: T, round: Round) -> Float
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        Float::with_val_round(self.precision(), value, round).0
    }

    fn outward<T>(&self, lower: T, upper: T) -> BigInterval
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        BigInterval { lower: self.rounded(lower, Round::Down), upper: self.rounded(upper, Round::Up) }
    }

    /// The product of two ends, where zero times infinity is zero.
    fn product(&self, a: &Float, b: &Float, round: Round) -> Float {
        if a.is_zero() || b.is_zero() { self.floats.zero() } else { self.rounded(a * b, round) }
    }
}

impl Ring for BigIntervals {
    type Element = BigInterval;

    fn integer(&self, value: i64) -> BigInterval {
        self.outward(value, value)
    }

    fn natural(&self, value: &Natural) -> BigInterval {
        let value = Integers.natural(value);
        self.outward(&value, &value)
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn is_zero(&self, a: &BigInterval) -> bool {
        a.lower.is_zero() && a.upper.is_zero()
    }

    fn add(&self, a: &BigInterval, b: &BigInterval) -> BigInterval {
        self.outward(&a.lower + &b.lower, &a.upper + &b.upper)
    }

    fn sub(&self, a: &BigInterval, b: &BigInterval) -> BigInterval {
        self.outward(&a.lower - &b.upper, &a.upper - &b.lower)
    }

    fn neg(&self, a: &BigInterval) -> BigInterval {
        self.outward(-&a.upper, -&a.lower)
    }

    fn mul(&self, a: &BigInterval, b: &BigInterval) -> BigInterval {
        let (down, up) = (|x, y| self.product(x, y, Round::Down), |x, y| self.product(x, y, Round::Up));
        let ((a0, a1), (b0, b1)) = ((&a.lower, &a.upper), (&b.lower, &b.upper));
        let (lower, upper) = if *a0 >= 0 {
            (down(if *b0 < 0 { a1 } else { a0 }, b0), up(if *b1 < 0 { a0 } else { a1 }, b1))
        } else if *a1 <= 0 {
            (down(if *b1 < 0 { a1 } else { a0 }, b1), up(if *b0 < 0 { a0 } else { a1 }, b0))
        } else {
            (down(a0, b1).min(&down(a1, b0)), up(a0, b0).max(&up(a1, b1)))
        };
        BigInterval { lower, upper }
    }

    fn invert(&self, a: &BigInterval) -> Result<BigInterval, NotInvertible<BigInterval>> {
        match self.sign(a) {
            Sign::Zero => Err(NotInvertible::Zero),
            Sign::Unknown => Err(NotInvertible::Undecided),
            _ => Ok(self.outward(a.upper.recip_ref(), a.lower.recip_ref())),
        }
    }
}

impl OrderedRing for BigIntervals {
    fn sign(&self, a: &BigInterval) -> Sign {
        let (lower, upper) = (self.floats.sign(&a.lower), self.floats.sign(&a.upper));
        if lower == upper { lower } else { Sign::Unknown }
    }
}

impl Inexact for BigIntervals {
    fn precision(&self) -> u32 {
        self.floats.precision()
    }

    fn double(&self, value: f64) -> BigInterval {
        self.float(&Float::with_val(f64::MANTISSA_DIGITS, value))
    }

    fn magnitude(&self, a: &BigInterval) -> f64 {
        let bounds = self.double_bounds(a);
        bounds.lower().abs().max(bounds.upper())
    }

    fn log2_magnitude(&self, a: &BigInterval) -> f64 {
        self.floats.log2_magnitude(&a.lower).max(self.floats.log2_magnitude(&a.upper))
    }

    fn times_power_of_two(&self, a: &BigInterval, exponent: i32) -> BigInterval {
        let end = |value: &Float, round| {
            let mut end = self.rounded(value, round);
            let (zero, finite) = (end.is_zero(), end.is_finite());
            end <<= exponent;
            // The shift rounds to nearest, which matters only at the limits of the exponent.
            let spoilt = !zero && finite && end.get_exp().is_none_or(|exponent| exponent <= rug::float::exp_min());
            match round {
                Round::Down if spoilt => end.next_down(),
                _ if spoilt => end.next_up(),
                _ => {}
            }
            end
        };
        BigInterval { lower: end(&a.lower, Round::Down), upper: end(&a.upper, Round::Up) }
    }

    fn is_finite(&self, a: &BigInterval) -> bool {
        a.lower.is_finite() && a.upper.is_finite()
    }
}

impl IntervalRing for BigIntervals {
    fn hull(&self, a: &BigInterval, b: &BigInterval) -> BigInterval {
        let lower = if a.lower <= b.lower { &a.lower } else { &b.lower };
        let upper = if a.upper >= b.upper { &a.upper } else { &b.upper };
        BigInterval { lower: lower.clone(), upper: upper.clone() }
    }

    fn intersection(&self, a: &BigInterval, b: &BigInterval) -> Option<BigInterval> {
        let lower = if a.lower >= b.lower { &a.lower } else { &b.lower };
        let upper = if a.upper <= b.upper { &a.upper } else { &b.upper };
        (lower <= upper).then(|| BigInterval { lower: lower.clone(), upper: upper.clone() })
    }

    fn ends(&self, a: &BigInterval) -> Option<[BigInterval; 2]> {
        let point = |end: &Float| BigInterval { lower: end.clone(), upper: end.clone() };
        self.is_finite(a).then(|| [point(&a.lower), point(&a.upper)])
    }

    fn midpoint(&self, a: &BigInterval) -> BigInterval {
        let middle = match self.floats.add(&a.lower, &a.upper) >> 1u32 {
            _ if !self.is_finite(a) => self.floats.zero(),
            middle if a.lower <= middle && middle <= a.upper => middle,
            _ => a.lower.clone(),
        };
        BigInterval { lower: middle.clone(), upper: middle }
    }

    fn abs(&self, a: &BigInterval) -> BigInterval {
        let negated = BigInterval { lower: -a.upper.clone(), upper: -a.lower.clone() };
        match self.sign(a) {
            Sign::Negative => negated,
            Sign::Unknown => BigInterval { lower: self.floats.zero(), ..self.hull(a, &negated) },
            _ => a.clone(),
        }
    }

    fn sqrt(&self, a: &BigInterval) -> Option<BigInterval> {
        let zero = self.floats.zero();
        (a.upper >= 0).then(|| self.outward(if a.lower > 0 { &a.lower } else { &zero }.sqrt_ref(), a.upper.sqrt_ref()))
    }
}

impl Enclosures for BigIntervals {
    fn enclose(&self, value: &Rational) -> BigInterval {
        self.outward(value, value)
    }

    fn enclose_double(&self, value: f64) -> BigInterval {
        self.double(value)
    }

    fn rational_bounds(&self, a: &BigInterval) -> Option<[Rational; 2]> {
        Some([a.lower.to_rational()?, a.upper.to_rational()?])
    }

    fn double_bounds(&self, a: &BigInterval) -> DoubleInterval {
        DoubleInterval::new(a.lower.to_f64_round(Round::Down), a.upper.to_f64_round(Round::Up))
    }
}
