//! GMP's numbers as the text that crosses the boundary, and back.

use std::fmt::{Display, Write};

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
    // Most ends fit two words, which the standard library writes several times as fast as GMP.
    [&side.lower, &side.upper].map(|end| match (end.numer().to_i128(), end.denom().to_u128()) {
        (Some(numerator), Some(denominator @ 2..)) => {
            let mut text = String::with_capacity(80);
            write!(text, "{numerator}/{denominator}").expect("a string takes all text");
            text.try_into().expect("this is a fraction")
        }
        _ => number(end),
    })
}

pub(super) fn rational(number: &Number) -> Rational {
    let (numerator, denominator) = number.as_str().split_once('/').unwrap_or((number.as_str(), "1"));
    match (numerator.parse::<i128>(), denominator.parse::<u128>()) {
        (Ok(numerator), Ok(power)) if power.is_power_of_two() => Rational::from(numerator) >> power.ilog2(),
        _ => number.as_str().parse().expect("GMP reads every number"),
    }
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
