//! Decimals whose digits are all right.

use std::fmt;

use rug::ops::{DivRounding, Pow};
use zeroset_impls::{Integer, Rational};

use crate::algebra::roots::{exactly, holds_zero};
use crate::data::decimal::fixed_point;
use crate::data::region::Side;

/// The significant digits of a format without a precision.
const DEFAULT_DIGITS: usize = 15;
/// More digits than any box has.
pub(super) const ALL_DIGITS: usize = 1 << 30;
/// A number with more zeros after its point gets an exponent.
const MAX_LEADING_ZEROS: i64 = 4;

/// The significant digits that a format asks for: `{:.40}` for 40, and `{:#}` for all that are known.
pub(super) fn requested_digits(out: &fmt::Formatter<'_>) -> usize {
    if out.alternate() { ALL_DIGITS } else { out.precision().unwrap_or(DEFAULT_DIGITS) }
}

/// `⌊log10 |x|⌋` or up to two less, for a nonzero `x`.
fn magnitude(x: &Rational) -> i64 {
    let bits = i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits()) - 1;
    (bits as f64 * std::f64::consts::LOG10_2).floor() as i64
}

fn power_of_ten(exponent: i64) -> Integer {
    Integer::from(10).pow(exponent.max(0) as u32)
}

/// The integer nearest to `x · 10^places`; a tie goes up.
fn rounded(x: &Rational, places: i64) -> Integer {
    let (numerator, denominator) = (power_of_ten(places) * x.numer(), power_of_ten(-places) * x.denom());
    (numerator * 2_u8 + &denominator).div_floor(denominator * 2_u8)
}

/// The text of `value · 10^-places`.
fn numeral(value: &Integer, places: i64) -> String {
    let digits = value.as_abs().to_string().len();
    let whole = digits as i64 - places;
    if places < 0 || (whole < -MAX_LEADING_ZEROS && !value.is_zero()) {
        return format!("{}e{}", fixed_point(value, digits - 1), whole - 1);
    }
    fixed_point(value, places as usize)
}

impl Side {
    /// The longest decimal of at most `digits` significant digits to which every number of the side rounds.
    ///
    /// ```
    /// use zeroset::{Rational, Side};
    ///
    /// let side = Side { lower: Rational::from((14_141, 10_000)), upper: Rational::from((14_143, 10_000)) };
    /// assert_eq!(side.decimal(10), "1.414");
    /// ```
    pub fn decimal(&self, digits: usize) -> String {
        let digits = digits.clamp(1, ALL_DIGITS) as i64;
        let width = Rational::from(&self.upper - &self.lower);
        let mut places = if holds_zero(self) { digits - 1 } else { digits - 1 - magnitude(&self.upper) };
        if !width.is_zero() {
            places = places.min(-magnitude(&width));
        }
        loop {
            let value = rounded(&self.lower, places);
            let is_short = i64::from(value.significant_bits()) <= 3 * digits || *value.as_abs() < power_of_ten(digits);
            if is_short && value == rounded(&self.upper, places) {
                return numeral(&value, places);
            }
            places -= 1;
        }
    }

    /// As [`decimal`](Self::decimal). If the digits that all numbers share are zeros, but the side excludes zero, the
    /// first digit of its middle.
    pub(crate) fn approximation(&self, digits: usize) -> String {
        let shared = self.decimal(digits);
        let is_zero = shared.chars().take_while(|&c| c != 'e').all(|c| !matches!(c, '1'..='9'));
        if is_zero && !holds_zero(self) {
            exactly((self.lower.clone() + &self.upper) >> 1u32).decimal(1)
        } else {
            shared
        }
    }

    /// The fraction where the ends are equal, and a decimal elsewhere. Only an exact zero shows as zero: a side whose
    /// numbers share no other digit shows as `middle±radius`.
    pub(super) fn text(&self, digits: usize) -> String {
        if self.lower == self.upper {
            return self.lower.to_string();
        }
        let decimal = self.decimal(digits);
        if decimal.split('e').next().is_some_and(|mantissa| mantissa.contains(|c| matches!(c, '1'..='9'))) {
            return decimal;
        }
        let short = |x: Rational| exactly(x).decimal(2);
        if holds_zero(self) {
            return format!("0±{}", short(self.upper.clone().max(-self.lower.clone())));
        }
        let radius = Rational::from(&self.upper - &self.lower) >> 1u32;
        format!("{}±{}", short(radius.clone() + &self.lower), short(radius))
    }
}

/// An exact coordinate shows as its fraction, and any other as a [`decimal`](Side::decimal) of 15 significant digits.
/// `{:.40}` asks for 40, and `{:#}` for all that are known. A side too wide for any digit but zero shows as
/// `middle±radius`.
impl fmt::Display for Side {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text(requested_digits(out)))
    }
}

#[cfg(test)]
mod tests {
    use crate::data::region::Side;
    use crate::text::Reader;

    #[test]
    fn only_common_digits_show() {
        let cases = [
            ("1/3", "1/3", 5, "0.33333"),
            ("-2/3", "-2/3", 3, "-0.667"),
            ("0.99999", "1.00001", 15, "1.0000"),
            ("0.1249", "0.1251", 2, "0.1"),
            ("-1e-9", "1e-9", 5, "0.0000"),
            ("1.23e-30", "1.2301e-30", 3, "1.23e-30"),
            ("999999", "999999.1", 3, "1.00e6"),
            ("0.00125", "0.00125", 3, "0.00125"),
            ("122.9", "123.1", 9, "123"),
        ];
        for (lower, upper, digits, expected) in cases {
            let side = Side { lower: Reader::number(lower).unwrap(), upper: Reader::number(upper).unwrap() };
            assert_eq!(side.decimal(digits), expected);
        }
    }

    #[test]
    fn only_an_exact_zero_shows_as_zero() {
        let cases = [("0", "0", "0"), ("-1e-20", "3e-20", "0±3.0e-20"), ("1e-22", "3e-22", "2.0e-22±1.0e-22")];
        for (lower, upper, expected) in cases {
            let side = Side { lower: Reader::number(lower).unwrap(), upper: Reader::number(upper).unwrap() };
            assert_eq!(side.to_string(), expected);
        }
    }
}
