//! Intervals of doubles.

use std::fmt;

use rug::float::Round;
use rug::{Float, Rational};
use zeroset_traits::{Inexact, IntervalRing, Natural, NotInvertible, OrderedRing, Ring, Sign, generic};

use super::{Enclosures, kernels};
use crate::floats::times_power_of_two;
use crate::{InstructionSet, Integers};

/// A closed interval of real numbers whose ends are doubles. An infinite end means that there is no bound.
#[derive(Clone, Copy, PartialEq)]
pub struct DoubleInterval(
    /// `[-lower, upper]`, so that both round up. Neither is NaN or -∞.
    pub(super) [f64; 2],
);

impl DoubleInterval {
    /// Every real number.
    pub const WHOLE: Self = Self([f64::INFINITY; 2]);

    /// The numbers between two ends, given in any order. If one is NaN, every number.
    #[inline]
    pub fn new(a: f64, b: f64) -> Self {
        if a.is_nan() || b.is_nan() {
            return Self::WHOLE;
        }
        Self([(-a).max(-b).max(f64::MIN), a.max(b).max(f64::MIN)])
    }

    /// The interval that holds `x` alone.
    #[inline]
    pub fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// Whether `x` is a member.
    #[inline]
    pub fn holds(self, x: f64) -> bool {
        self.lower() <= x && x <= self.upper()
    }

    /// The common part; `None` if there is none.
    #[inline]
    pub fn meet(self, other: Self) -> Option<Self> {
        let lesser = |x: f64, y: f64| if x < y { x } else { y };
        Some(Self([lesser(self.0[0], other.0[0]), lesser(self.0[1], other.0[1])])).filter(|it| -it.0[0] <= it.0[1])
    }

    /// The greatest absolute value.
    #[inline]
    pub fn magnitude(self) -> f64 {
        self.0[0].max(self.0[1]).abs()
    }

    /// The lower end.
    #[inline]
    pub fn lower(self) -> f64 {
        0.0 - self.0[0]
    }

    /// The upper end.
    #[inline]
    pub fn upper(self) -> f64 {
        self.0[1] + 0.0
    }

    /// A bound on `upper - lower`.
    #[inline]
    pub fn width(self) -> f64 {
        sum_up(self.0[0], self.0[1])
    }

    /// The least interval that holds both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        // Plain comparisons become single instructions, and no end is NaN.
        let greater = |x: f64, y: f64| if x > y { x } else { y };
        Self([greater(self.0[0], other.0[0]), greater(self.0[1], other.0[1])])
    }

    /// A member near the middle; zero if the interval is unbounded.
    #[inline]
    pub fn midpoint(self) -> f64 {
        let middle = 0.5 * self.upper() + 0.5 * self.lower();
        if middle.is_finite() { middle.max(self.lower()).min(self.upper()) } else { 0.0 }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for DoubleInterval {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                DoubleIntervals.$method(&self, &other)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul);

impl std::ops::Neg for DoubleInterval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        DoubleIntervals.neg(&self)
    }
}

impl fmt::Debug for DoubleInterval {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "[{:?}, {:?}]", self.lower(), self.upper())
    }
}

/// The least double that is at least `a + b`.
#[inline]
fn sum_up(a: f64, b: f64) -> f64 {
    // Knuth's two-sum gives the exact error, or NaN after an overflow.
    let sum = a + b;
    let b_part = sum - a;
    let error = (a - (sum - b_part)) + (b - b_part);
    if error <= 0.0 { sum } else { sum.next_up() }
}

/// A double that is at least `a · b`, and equal to it if the factors are short. Zero times infinity is zero.
#[inline]
fn product_up(a: f64, b: f64) -> f64 {
    let spare_bits = |x: f64| (x.to_bits() | 1 << 52).trailing_zeros();
    let product = a * b;
    if a == 0.0 || b == 0.0 {
        0.0
    } else if product.abs() > f64::MIN_POSITIVE
        && product.is_finite()
        && (spare_bits(a) + spare_bits(b) >= 53 || spare_bits(a).max(spare_bits(b)) == 52)
    {
        product
    } else if product == 0.0 && (a < 0.0) != (b < 0.0) {
        0.0
    } else {
        product.next_up()
    }
}

/// A double that is at least `1 / a`, for `a ≠ 0`.
#[inline]
fn inverse_up(a: f64) -> f64 {
    let inverse = 1.0 / a;
    let exact = a.is_infinite() || (a.is_normal() && inverse.is_normal() && a.to_bits() << 12 == 0);
    if exact { inverse } else { inverse.next_up() }
}

/// The ring of [`DoubleInterval`]s.
///
/// Overflow gives an interval without a bound on that side and NaN gives the whole line, so a result always holds
/// the exact one. Sums are as narrow as can be, and products of short numbers stay exact.
///
/// ```
/// use zeroset_impls::DoubleIntervals;
/// use zeroset_traits::{OrderedRing, Ring, Sign};
///
/// let ring = DoubleIntervals;
/// let one = ring.mul(&ring.invert(&ring.integer(3)).unwrap(), &ring.integer(3));
/// assert_eq!(ring.sign(&ring.sub(&one, &ring.one())), Sign::Unknown);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DoubleIntervals;

impl Ring for DoubleIntervals {
    type Element = DoubleInterval;

    #[inline]
    fn integer(&self, value: i64) -> DoubleInterval {
        if value.unsigned_abs() <= 1 << 53 { self.double(value as f64) } else { self.enclose(&value.into()) }
    }

    fn natural(&self, value: &Natural) -> DoubleInterval {
        self.enclose(&Integers.natural(value).into())
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    #[inline]
    fn is_zero(&self, a: &DoubleInterval) -> bool {
        a.0 == [0.0; 2]
    }

    #[inline]
    fn add(&self, a: &DoubleInterval, b: &DoubleInterval) -> DoubleInterval {
        DoubleInterval([sum_up(a.0[0], b.0[0]), sum_up(a.0[1], b.0[1])])
    }

    #[inline]
    fn neg(&self, a: &DoubleInterval) -> DoubleInterval {
        DoubleInterval([a.0[1], a.0[0]])
    }

    #[inline]
    fn mul(&self, a: &DoubleInterval, b: &DoubleInterval) -> DoubleInterval {
        // For x ≥ 0, the greatest x · y over the members of `x` and all y ≤ `bound`.
        let greatest = |x: [f64; 2], bound: f64| product_up(if bound < 0.0 { -x[0] } else { x[1] }, bound);
        let ([a0, a1], [b0, b1]) = (a.0, b.0);
        if a0 <= 0.0 || a1 <= 0.0 {
            let (x, [low, high]) = if a0 <= 0.0 { ([a0, a1], [b0, b1]) } else { ([a1, a0], [b1, b0]) };
            DoubleInterval([greatest(x, low), greatest(x, high)])
        } else {
            DoubleInterval([product_up(a0, b1).max(product_up(a1, b0)), product_up(a0, b0).max(product_up(a1, b1))])
        }
    }

    #[inline]
    fn invert(&self, a: &DoubleInterval) -> Result<DoubleInterval, NotInvertible<DoubleInterval>> {
        match self.sign(a) {
            Sign::Zero => Err(NotInvertible::Zero),
            Sign::Unknown => Err(NotInvertible::Undecided),
            _ => Ok(DoubleInterval([inverse_up(-a.0[1]), inverse_up(-a.0[0])])),
        }
    }

    fn add_scaled(&self, target: &mut [DoubleInterval], factor: &DoubleInterval, source: &[DoubleInterval]) {
        if self.is_zero(factor) {
            return;
        }
        InstructionSet::current().run(kernels::AddScaled { target, factor: *factor, source });
    }

    fn de_casteljau(
        &self,
        control: &mut [DoubleInterval],
        lower: &mut [DoubleInterval],
        shape: [usize; 2],
        t: &DoubleInterval,
    ) {
        if let Some(weights) = kernels::Weights::new([self.sub(&self.one(), t), *t]) {
            InstructionSet::current().run(kernels::DeCasteljau { control, lower, shape, weights });
        } else {
            generic::de_casteljau(self, control, lower, shape, t);
        }
    }
}

impl OrderedRing for DoubleIntervals {
    #[inline]
    fn sign(&self, a: &DoubleInterval) -> Sign {
        match a.0 {
            [below, _] if below < 0.0 => Sign::Positive,
            [_, above] if above < 0.0 => Sign::Negative,
            [0.0, 0.0] => Sign::Zero,
            _ => Sign::Unknown,
        }
    }
}

impl Inexact for DoubleIntervals {
    fn precision(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }

    #[inline]
    fn double(&self, value: f64) -> DoubleInterval {
        DoubleInterval::new(value, value)
    }

    #[inline]
    fn magnitude(&self, a: &DoubleInterval) -> f64 {
        a.magnitude()
    }

    fn times_power_of_two(&self, a: &DoubleInterval, exponent: i32) -> DoubleInterval {
        DoubleInterval(a.0.map(|end| {
            let scaled = times_power_of_two(end, exponent);
            if end == 0.0 || (scaled.is_finite() && scaled.abs() > f64::MIN_POSITIVE) {
                scaled
            } else {
                scaled.next_up()
            }
        }))
    }

    #[inline]
    fn is_finite(&self, a: &DoubleInterval) -> bool {
        self.magnitude(a).is_finite()
    }
}

impl IntervalRing for DoubleIntervals {
    #[inline]
    fn hull(&self, a: &DoubleInterval, b: &DoubleInterval) -> DoubleInterval {
        a.hull(*b)
    }

    #[inline]
    fn intersection(&self, a: &DoubleInterval, b: &DoubleInterval) -> Option<DoubleInterval> {
        a.meet(*b)
    }

    fn ends(&self, a: &DoubleInterval) -> Option<[DoubleInterval; 2]> {
        self.is_finite(a).then(|| [self.double(a.lower()), self.double(a.upper())])
    }

    fn midpoint(&self, a: &DoubleInterval) -> DoubleInterval {
        self.double(a.midpoint())
    }

    fn abs(&self, a: &DoubleInterval) -> DoubleInterval {
        DoubleInterval([a.0[0].min(a.0[1]).min(0.0), self.magnitude(a)])
    }

    fn sqrt(&self, a: &DoubleInterval) -> Option<DoubleInterval> {
        let upper = (a.upper() >= 0.0).then(|| if a.upper() == 0.0 { 0.0 } else { a.upper().sqrt().next_up() })?;
        Some(DoubleInterval::new(a.lower().max(0.0).sqrt().next_down().max(0.0), upper))
    }
}

impl Enclosures for DoubleIntervals {
    fn enclose(&self, value: &Rational) -> DoubleInterval {
        let end = |round| Float::with_val_round(f64::MANTISSA_DIGITS, value, round).0.to_f64_round(round);
        DoubleInterval::new(end(Round::Down), end(Round::Up))
    }

    #[inline]
    fn enclose_double(&self, value: f64) -> DoubleInterval {
        self.double(value)
    }

    fn rational_bounds(&self, a: &DoubleInterval) -> Option<[Rational; 2]> {
        Some([Rational::from_f64(a.lower())?, Rational::from_f64(a.upper())?])
    }

    #[inline]
    fn double_bounds(&self, a: &DoubleInterval) -> DoubleInterval {
        *a
    }
}
