//! GMP's numbers as the text that crosses the boundary, and back.

use zeroset_impls::{Integer, Rational, Univariate};
use zeroset_plugin::Number;
use zeroset_traits::{DensePoly, Error, Result, Ring};

use crate::data::region::{Region, Side};

/// An integer or a rational.
pub(super) trait Exact: ToString {
    fn to_fraction(&self) -> Option<(i128, u128)>;
}

impl Exact for Integer {
    fn to_fraction(&self) -> Option<(i128, u128)> {
        Some((self.to_i128()?, 1))
    }
}

impl Exact for Rational {
    fn to_fraction(&self) -> Option<(i128, u128)> {
        self.numer().to_i128().zip(self.denom().to_u128())
    }
}

pub(super) fn number(value: &impl Exact) -> Number {
    let short = value.to_fraction().and_then(|(numerator, denominator)| Number::from_fraction(numerator, denominator));
    short.unwrap_or_else(|| value.to_string().parse().expect("GMP writes a number"))
}

pub(super) fn numbers(values: &[impl Exact]) -> Vec<Number> {
    values.iter().map(number).collect()
}

pub(super) fn coefficients<R: Ring<Element: Exact>>(f: &Univariate<R>) -> Vec<Number> {
    numbers(f.coefficients())
}

pub(crate) fn ends(side: &Side) -> [Number; 2] {
    [number(&side.lower), number(&side.upper)]
}

pub(super) fn rational(number: &Number) -> Rational {
    match number.to_fraction() {
        Some((integer, 1)) => integer.into(),
        // The ends of boxes are dyadic, and need no GCD.
        Some((numerator, power)) if power.is_power_of_two() => Rational::from(numerator) >> power.ilog2(),
        Some(fraction) => fraction.into(),
        None => number.to_string().parse().expect("GMP reads every number"),
    }
}

#[cfg(feature = "plugin")]
pub(super) fn rationals(numbers: &[Number]) -> Vec<Rational> {
    numbers.iter().map(rational).collect()
}

pub(super) fn integer(number: &Number) -> Result<Integer> {
    let (numerator, denominator) = rational(number).into_numer_denom();
    if denominator == 1 { Ok(numerator) } else { Err(Error::invalid("a fraction stands for an integer")) }
}

pub(super) fn integers(numbers: &[Number]) -> Result<Vec<Integer>> {
    numbers.iter().map(integer).collect()
}

pub(super) fn side([lower, upper]: &[Number; 2]) -> Side {
    Side { lower: rational(lower), upper: rational(upper) }
}

/// `None` if there is no side.
pub(super) fn region(ends: &[[Number; 2]]) -> Result<Option<Region>> {
    (!ends.is_empty()).then(|| Region::new(ends.iter().map(side).collect())).transpose()
}
