//! The values of numerals.

use zeroset_impls::{Integer, Rational};

use super::lexer::SUPERSCRIPTS;

/// Powers of ten up to this one take memory in proportion to their text.
const SMALL_SCALE: u64 = 400;

/// `value · 10^scale`. The scale is zero unless it is large enough to need an estimate first.
pub(super) struct Numeral {
    pub(super) value: Rational,
    pub(super) scale: i64,
}

/// The value of decimal digits.
pub(super) fn integer(digits: &str) -> Integer {
    if digits.len() <= 38 {
        return digits.bytes().fold(0, |value, digit| 10 * value + u128::from(digit - b'0')).into();
    }
    digits.parse().expect("the lexer passes digits")
}

/// The value of a numeral such as `14.25` or `1e-8`.
pub(super) fn decimal(text: &str) -> Numeral {
    if text.contains('_') {
        return decimal(&text.replace('_', ""));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let value = Rational::from(integer(&[whole, fraction].concat()));
    let magnitude = exponent.trim_start_matches(['+', '-', '−']).parse().unwrap_or(i64::MAX);
    let exponent = if exponent.starts_with(['-', '−']) { -magnitude } else { magnitude };
    let scale = if value.is_zero() { 0 } else { exponent.saturating_sub(fraction.len() as i64) };
    match u32::try_from(scale.unsigned_abs()) {
        Ok(size) if u64::from(size) <= SMALL_SCALE + text.len() as u64 => {
            let power = Integer::from(Integer::u_pow_u(10, size));
            Numeral { value: if scale < 0 { value / power } else { value * power }, scale: 0 }
        }
        _ => Numeral { value, scale },
    }
}

/// The value of a raised numeral such as `⁻¹²`.
pub(super) fn superscript(text: &str) -> Integer {
    let digit = |character| SUPERSCRIPTS.iter().position(|&raised| raised == character);
    let value =
        integer(&text.chars().filter_map(digit).map(|value| char::from(b'0' + value as u8)).collect::<String>());
    if text.starts_with('⁻') { -value } else { value }
}
