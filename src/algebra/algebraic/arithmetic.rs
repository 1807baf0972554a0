//! The field of real algebraic numbers.
//!
//! A resultant gives a polynomial of which the result is a root, and intervals tell which. Results carry their
//! minimal polynomials, so degrees do not grow beyond need.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::ops::Pow;
use zeroset_impls::{GcdCoefficients, Integer, Integers, Rational, Rationals, Sorting, Univariate, UnivariateRing};
use zeroset_traits::{
    Context, DensePoly, Field, Natural, NotInvertible, OrderedRing, Poly, Result, Ring, RingExt, Sign,
};

use super::RealAlgebraic;
use super::bivariate::{Plane, in_y};
use super::number::uninterrupted;
use crate::algebra::groebner::GroebnerField;
use crate::data::precision::doubling;
use crate::data::region::Side;

/// The ordered field whose elements are [`RealAlgebraic`]s.
///
/// ```
/// use zeroset::{RealAlgebraic, RealAlgebraics, RingExt};
///
/// let root = RealAlgebraic::from(2).nth_root(3).unwrap();
/// assert_eq!(RealAlgebraics.pow(&root, 6), RealAlgebraic::from(4));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RealAlgebraics;

fn hull(values: impl IntoIterator<Item = Rational>) -> Side {
    let mut values: Vec<_> = values.into_iter().collect();
    values.order();
    Side { lower: values[0].clone(), upper: values[values.len() - 1].clone() }
}

/// The root of `f` that `fits` at every accuracy. Every other root must cease to fit at some accuracy.
pub(super) fn select(f: &Univariate<Integers>, mut fits: impl FnMut(&Side, u32) -> bool) -> RealAlgebraic {
    let roots = |context: &Context| -> Result<Vec<_>> {
        // A quadratic splits, if at all, into the rational roots that isolation finds.
        let factors = if f.degree() < Some(3) { vec![(f.clone(), 1)] } else { f.factors(context)? };
        let roots = factors.iter().map(|(factor, _)| RealAlgebraic::roots(factor, context));
        Ok(roots.collect::<Result<Vec<_>>>()?.into_iter().flatten().map(|(root, _)| root.known_minimal()).collect())
    };
    let mut candidates = uninterrupted(roots);
    for bits in doubling(16_u32) {
        if candidates.len() <= 1 {
            break;
        }
        candidates.retain(|candidate| fits(&candidate.enclosure(bits), bits));
    }
    candidates.pop().expect("the result is a real root")
}

pub(super) fn meet(a: &Side, b: &Side) -> bool {
    a.lower <= b.upper && b.lower <= a.upper
}

/// An enclosure of `operation` on two intervals, for an operation that is monotone in each argument.
fn combined(a: &Side, b: &Side, operation: impl Fn(Rational, &Rational) -> Rational) -> Side {
    let corners = [&a.lower, &a.upper].map(|x| [&b.lower, &b.upper].map(|y| operation(x.clone(), y)));
    hull(corners.into_iter().flatten())
}

impl RealAlgebraic {
    fn minimal(&self) -> Univariate<Integers> {
        uninterrupted(|context| self.minimal_polynomial(context))
    }

    /// `[p, q]` with `self = p + q · other`, if the irrational `other` is quadratic and `self` lies in its field.
    fn in_quadratic_field(&self, other: &Self) -> Option<[Rational; 2]> {
        // The mean of the two conjugates, the square of the distance from it, and the side on which the number lies.
        let parts = |x: &Self| {
            let [c, b, a] = <[Integer; 3]>::try_from(x.minimal().into_coefficients()).ok()?;
            let mean = -Rational::from((b, &a)) >> 1u32;
            Some((mean.clone().square() - Rational::from((c, a)), *x > mean.clone().into(), mean))
        };
        let (theirs, mine) = (parts(other)?, parts(self)?);
        let (numerator, denominator) = (mine.0 / theirs.0).into_numer_denom();
        let is_square = numerator.is_perfect_square() && denominator.is_perfect_square();
        let scale = is_square.then(|| Rational::from((numerator.sqrt(), denominator.sqrt())))?;
        let scale = if mine.1 == theirs.1 { scale } else { -scale };
        Some([mine.2 - theirs.2 * &scale, scale])
    }

    /// `offset + scale · self`.
    fn affine(&self, offset: &Rational, scale: &Rational) -> Self {
        let image = |x: Rational| x * scale + offset;
        if self.as_rational().is_some() || scale.is_zero() {
            return image(self.interval().lower).into();
        }
        let mut coefficients = self.minimal().map(Rationals, |c| c.into()).into_coefficients();
        let mut power = Rational::from(1);
        for coefficient in coefficients.iter_mut().rev() {
            *coefficient *= &power;
            power *= scale;
        }
        let f = Univariate::new(Rationals, coefficients).shifted(&-offset.clone()).integer_multiple();
        select(&f, |candidate, bits| {
            let Side { lower, upper } = self.enclosure(bits);
            meet(candidate, &hull([lower, upper].map(image)))
        })
    }

    /// The root of `Res_y(f(y), link(x, y))` that is `operation` of the two numbers, where `f` vanishes at `self`.
    fn binary(&self, other: &Self, link: &Plane, operation: fn(Rational, &Rational) -> Rational) -> Self {
        let f = in_y(&self.minimal()).resultant(link);
        select(&f, |candidate, bits| {
            meet(candidate, &combined(&self.enclosure(bits), &other.enclosure(bits), operation))
        })
    }

    /// `1 / self`; `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        if let Some(value) = self.as_rational() {
            return Rationals.invert(value).ok().map(Self::from);
        }
        let reversed = Univariate::new(Integers, self.minimal().into_coefficients().into_iter().rev().collect());
        let one = Self::from(1).interval();
        Some(select(&reversed, |candidate, bits| meet(&combined(candidate, &self.enclosure(bits), |x, y| x * y), &one)))
    }

    /// `self ^ exponent`.
    pub fn pow(&self, exponent: u32) -> Self {
        RealAlgebraics.pow(self, u64::from(exponent))
    }

    /// The real root of this `order`, the nonnegative one if there are two; `None` if there is none or the order is 0.
    pub fn nth_root(&self, order: u32) -> Option<Self> {
        let is_even = order.is_multiple_of(2);
        if order == 0 || (is_even && self.sign() == Sign::Negative) {
            return None;
        }
        let spread = self
            .minimal()
            .terms()
            .map(|(power, c)| Univariate::monomial(Integers, c, power * order as usize))
            .reduce(Add::add)?;
        Some(select(&spread, |candidate, bits| {
            let powers = [&candidate.lower, &candidate.upper].map(|end| end.clone().pow(order));
            (!is_even || candidate.lower >= 0) && meet(&hull(powers), &self.enclosure(bits))
        }))
    }
}

impl Add for &RealAlgebraic {
    type Output = RealAlgebraic;

    fn add(self, other: Self) -> RealAlgebraic {
        match (self.as_rational(), other.as_rational()) {
            (Some(value), _) => other.affine(value, Rational::ONE),
            (_, Some(value)) => self.affine(value, Rational::ONE),
            _ => match self.in_quadratic_field(other) {
                Some([p, q]) => other.affine(&p, &(q + 1u8)),
                None => {
                    // g(x - y)
                    let shifted = in_y(&other.minimal()).shifted(&UnivariateRing::new(Integers).variable());
                    let mut link = shifted.into_coefficients();
                    link.iter_mut().skip(1).step_by(2).for_each(|c| *c = -&*c);
                    self.binary(other, &Univariate::new(UnivariateRing::new(Integers), link), |x, y| x + y)
                }
            },
        }
    }
}

impl Mul for &RealAlgebraic {
    type Output = RealAlgebraic;

    fn mul(self, other: Self) -> RealAlgebraic {
        match (self.as_rational(), other.as_rational()) {
            (Some(value), _) => other.affine(Rational::ZERO, value),
            (_, Some(value)) => self.affine(Rational::ZERO, value),
            _ => match (self.in_quadratic_field(other), other.minimal().coefficients()) {
                // (p + q·y) · y, where a·y² = -b·y - c
                (Some([p, q]), [c, b, a]) => {
                    let q = q / a;
                    other.affine(&-(q.clone() * c), &(p - q * b))
                }
                (_, g) => {
                    // y^n · g(x / y)
                    let terms =
                        g.iter().enumerate().rev().map(|(power, c)| Univariate::monomial(Integers, c.clone(), power));
                    self.binary(other, &Univariate::new(UnivariateRing::new(Integers), terms.collect()), |x, y| x * y)
                }
            },
        }
    }
}

impl Neg for &RealAlgebraic {
    type Output = RealAlgebraic;

    fn neg(self) -> RealAlgebraic {
        self.affine(Rational::ZERO, Rational::NEG_ONE)
    }
}

impl Sub for &RealAlgebraic {
    type Output = RealAlgebraic;

    fn sub(self, other: Self) -> RealAlgebraic {
        self + &-other
    }
}

impl Div for &RealAlgebraic {
    type Output = RealAlgebraic;

    /// Panics on division by zero, where [`RealAlgebraic::inverse`] gives `None`.
    fn div(self, other: Self) -> RealAlgebraic {
        Mul::mul(self, &other.inverse().expect("division by zero"))
    }
}

impl Ring for RealAlgebraics {
    type Element = RealAlgebraic;

    fn integer(&self, value: i64) -> RealAlgebraic {
        value.into()
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn is_zero(&self, a: &RealAlgebraic) -> bool {
        a.as_rational().is_some_and(Rational::is_zero)
    }

    fn add(&self, a: &RealAlgebraic, b: &RealAlgebraic) -> RealAlgebraic {
        a + b
    }

    fn neg(&self, a: &RealAlgebraic) -> RealAlgebraic {
        -a
    }

    fn mul(&self, a: &RealAlgebraic, b: &RealAlgebraic) -> RealAlgebraic {
        a * b
    }

    fn invert(&self, a: &RealAlgebraic) -> Result<RealAlgebraic, NotInvertible<RealAlgebraic>> {
        a.inverse().ok_or(NotInvertible::Zero)
    }

    fn format(&self, a: &RealAlgebraic, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, out)
    }
}

impl Field for RealAlgebraics {}

impl GroebnerField for RealAlgebraics {}

impl GcdCoefficients for RealAlgebraics {}

impl OrderedRing for RealAlgebraics {
    fn sign(&self, a: &RealAlgebraic) -> Sign {
        a.sign()
    }
}
