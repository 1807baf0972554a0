//! The processor's doubles.

use rug::{Float, Rational};
use zeroset_traits::{Field, FloatField, Inexact, Natural, NotInvertible, OrderedRing, Ring, Sign};

use super::RealFloats;
use crate::simd::{Kernel, Simd};
use crate::{InstructionSet, Integers};

/// The real numbers as `f64`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Doubles;

/// `value · 2^exponent`, exact while the result is a normal number.
pub(crate) fn times_power_of_two(mut value: f64, exponent: i32) -> f64 {
    let mut rest = exponent.clamp(-2200, 2200);
    while rest != 0 {
        let step = rest.clamp(-1000, 1000);
        value *= f64::from_bits(((1023 + step) as u64) << 52);
        rest -= step;
    }
    value
}

impl Ring for Doubles {
    type Element = f64;

    #[inline]
    fn integer(&self, value: i64) -> f64 {
        value as f64
    }

    fn natural(&self, value: &Natural) -> f64 {
        self.nearest(&Integers.natural(value).into())
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    #[inline]
    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    #[inline]
    fn sub(&self, a: &f64, b: &f64) -> f64 {
        a - b
    }

    #[inline]
    fn neg(&self, a: &f64) -> f64 {
        -a
    }

    #[inline]
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }

    #[inline]
    fn invert(&self, a: &f64) -> Result<f64, NotInvertible<f64>> {
        if *a == 0.0 {
            return Err(NotInvertible::Zero);
        }
        Some(1.0 / a).filter(|inverse| a.is_finite() && inverse.is_finite()).ok_or(NotInvertible::Undecided)
    }

    fn add_scaled(&self, target: &mut [f64], factor: &f64, source: &[f64]) {
        InstructionSet::current().run(AddScaled { target, factor: *factor, source });
    }
}

/// The compiler vectorises the loop. Nothing is fused, so every instruction set gives the same bits.
struct AddScaled<'a> {
    target: &'a mut [f64],
    factor: f64,
    source: &'a [f64],
}

impl Kernel for AddScaled<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        for (target, source) in self.target.iter_mut().zip(self.source) {
            *target += self.factor * source;
        }
    }
}

impl Field for Doubles {
    fn divide_in_field(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        (*b != 0.0).then(|| a / b)
    }
}

impl OrderedRing for Doubles {
    #[inline]
    fn sign(&self, a: &f64) -> Sign {
        a.partial_cmp(&0.0).map_or(Sign::Unknown, Sign::from)
    }
}

impl Inexact for Doubles {
    fn precision(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }

    #[inline]
    fn double(&self, value: f64) -> f64 {
        value
    }

    #[inline]
    fn magnitude(&self, a: &f64) -> f64 {
        a.abs()
    }

    fn times_power_of_two(&self, a: &f64, exponent: i32) -> f64 {
        times_power_of_two(*a, exponent)
    }

    #[inline]
    fn is_finite(&self, a: &f64) -> bool {
        a.is_finite()
    }
}

impl FloatField for Doubles {
    #[inline]
    fn to_doubles(&self, a: &f64) -> [f64; 2] {
        [*a, 0.0]
    }

    #[inline]
    fn abs(&self, a: &f64) -> f64 {
        a.abs()
    }

    #[inline]
    fn sqrt(&self, a: &f64) -> f64 {
        a.sqrt()
    }
}

impl RealFloats for Doubles {
    fn nearest(&self, value: &Rational) -> f64 {
        Float::with_val(f64::MANTISSA_DIGITS, value).to_f64()
    }

    fn to_rational(&self, a: &f64) -> Option<Rational> {
        Rational::from_f64(*a)
    }
}
