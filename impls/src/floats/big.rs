//! Floats of any precision, on MPFR.

use std::fmt;

use rug::{Float, Rational};
use zeroset_traits::{Error, Field, FloatField, Inexact, Natural, NotInvertible, OrderedRing, Result, Ring, Sign};

use super::RealFloats;
use crate::Integers;

/// The real numbers as floats of a fixed number of bits. An operand of another precision is taken at its exact value.
///
/// ```
/// use zeroset_impls::BigFloats;
/// use zeroset_traits::{FloatField, Ring};
///
/// let reals = BigFloats::new(100)?;
/// assert!(reals.sqrt(&reals.integer(2)).to_string().starts_with("1.4142135623730950488016887242"));
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BigFloats {
    precision: u32,
}

impl BigFloats {
    /// Floats of `precision` bits, from 2 to 2^30.
    pub fn new(precision: u32) -> Result<Self> {
        if (2..=1 << 30).contains(&precision) {
            return Ok(Self { precision });
        }
        Err(Error::invalid(format!("a precision of {precision} bits is not between 2 and 2^30")))
    }

    /// `value` rounded to this precision.
    pub fn round(&self, value: &Float) -> Float {
        Float::with_val(self.precision, value)
    }
}

impl Ring for BigFloats {
    type Element = Float;

    fn integer(&self, value: i64) -> Float {
        Float::with_val(self.precision, value)
    }

    fn natural(&self, value: &Natural) -> Float {
        Float::with_val(self.precision, Integers.natural(value))
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn is_zero(&self, a: &Float) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Float, b: &Float) -> Float {
        Float::with_val(self.precision, a + b)
    }

    fn sub(&self, a: &Float, b: &Float) -> Float {
        Float::with_val(self.precision, a - b)
    }

    fn neg(&self, a: &Float) -> Float {
        Float::with_val(self.precision, -a)
    }

    fn mul(&self, a: &Float, b: &Float) -> Float {
        Float::with_val(self.precision, a * b)
    }

    fn add_product(&self, target: &mut Float, a: &Float, b: &Float) {
        if target.prec() == self.precision {
            *target += a * b;
        } else {
            *target = Float::with_val(self.precision, a * b + &*target);
        }
    }

    fn invert(&self, a: &Float) -> Result<Float, NotInvertible<Float>> {
        if a.is_zero() {
            return Err(NotInvertible::Zero);
        }
        Some(Float::with_val(self.precision, a.recip_ref())).filter(Float::is_normal).ok_or(NotInvertible::Undecided)
    }

    fn format(&self, a: &Float, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, out)
    }
}

impl Field for BigFloats {
    fn divide_in_field(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        super::quotient::quotient(self, a, b)
    }
}

impl OrderedRing for BigFloats {
    fn sign(&self, a: &Float) -> Sign {
        a.cmp0().map_or(Sign::Unknown, Sign::from)
    }
}

impl Inexact for BigFloats {
    fn precision(&self) -> u32 {
        self.precision
    }

    fn double(&self, value: f64) -> Float {
        Float::with_val(self.precision, value)
    }

    fn magnitude(&self, a: &Float) -> f64 {
        a.to_f64().abs()
    }

    fn log2_magnitude(&self, a: &Float) -> f64 {
        let (fraction, exponent) = a.to_f64_exp();
        fraction.abs().log2() + f64::from(exponent)
    }

    fn times_power_of_two(&self, a: &Float, exponent: i32) -> Float {
        Float::with_val(self.precision, a << exponent)
    }

    fn is_finite(&self, a: &Float) -> bool {
        a.is_finite()
    }
}

impl FloatField for BigFloats {
    fn to_doubles(&self, a: &Float) -> [f64; 2] {
        [a.to_f64(), 0.0]
    }

    fn abs(&self, a: &Float) -> Float {
        Float::with_val(self.precision, a.abs_ref())
    }

    fn sqrt(&self, a: &Float) -> Float {
        Float::with_val(self.precision, a.sqrt_ref())
    }
}

impl RealFloats for BigFloats {
    fn nearest(&self, value: &Rational) -> Float {
        Float::with_val(self.precision, value)
    }

    fn to_rational(&self, a: &Float) -> Option<Rational> {
        a.to_rational()
    }
}
