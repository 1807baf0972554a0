//! The values of numerals.

use zeroset_impls::{Integer, Rational};

use super::lexer::SUPERSCRIPTS;
use crate::problem::expr::SHORT_BITS;

/// The value of decimal digits.
pub(super) fn integer(digits: &str) -> Integer {
    if digits.len() <= 38 {
        return digits.bytes().fold(0, |value, digit| 10 * value + u128::from(digit - b'0')).into();
    }
    digits.parse().expect("the lexer passes digits")
}

/// A numeral such as `14.25` or `1e-8` as `value · 10^scale`. The scale is zero unless it needs an estimate first.
pub(super) fn decimal(text: &str) -> (Rational, i64) {
    if text.contains('_') {
        return decimal(&text.replace('_', ""));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D', '*']).unwrap_or((text, "0"));
    let exponent = exponent.trim_start_matches('^');
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let value = Rational::from(integer(&[whole, fraction].concat()));
    let magnitude = exponent.trim_start_matches(['+', '-', '−']).parse().unwrap_or(i64::MAX);
    let exponent = if exponent.starts_with(['-', '−']) { -magnitude } else { magnitude };
    let scale = if value.is_zero() { 0 } else { exponent.saturating_sub(fraction.len() as i64) };
    match u32::try_from(scale.unsigned_abs()) {
        Ok(size) if u64::from(size) <= SHORT_BITS / 4 + text.len() as u64 => {
            let power = Integer::from(Integer::u_pow_u(10, size));
            (if scale < 0 { value / power } else { value * power }, 0)
        }
        _ => (value, scale),
    }
}

/// The value of a raised numeral such as `⁻¹²`.
pub(super) fn superscript(text: &str) -> Integer {
    let digit = |character| SUPERSCRIPTS.iter().position(|&raised| raised == character);
    let value =
        integer(&text.chars().filter_map(digit).map(|value| char::from(b'0' + value as u8)).collect::<String>());
    if text.starts_with('⁻') { -value } else { value }
}
