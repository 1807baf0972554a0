//! GMP's numbers as the text that crosses the boundary, and back.

use std::fmt::Display;

use zeroset_impls::{Integer, Rational, Univariate};
use zeroset_plugin::Number;
use zeroset_traits::{DensePoly, Error, Result, Ring};

use crate::{Region, Side};

/// `value` is an integer or a rational.
pub(super) fn number(value: &impl Display) -> Number {
    value.to_string().try_into().expect("GMP writes a number")
}

pub(super) fn numbers(values: &[impl Display]) -> Vec<Number> {
    values.iter().map(number).collect()
}

pub(super) fn coefficients<R: Ring<Element: Display>>(f: &Univariate<R>) -> Vec<Number> {
    numbers(f.coefficients())
}

pub(super) fn ends(side: &Side) -> [Number; 2] {
    [number(&side.lower), number(&side.upper)]
}

pub(super) fn rational(number: &Number) -> Rational {
    number.as_str().parse().expect("GMP reads every number")
}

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
