//! The digits of a decimal.

use zeroset_impls::Integer;

/// The text of `value · 10^-places`, with just so many digits after the point.
pub(crate) fn fixed_point(value: &Integer, places: usize) -> String {
    let digits = value.as_abs().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    [if value.is_negative() { "-" } else { "" }, whole, if places > 0 { "." } else { "" }, fraction].concat()
}
