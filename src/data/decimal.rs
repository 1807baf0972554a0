//! The digits of a decimal, and a number with its noun.

use zeroset_impls::Integer;

/// The text of `value · 10^-places`, with just so many digits after the point.
pub(crate) fn fixed_point(value: &Integer, places: usize) -> String {
    let digits = value.as_abs().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    [if value.is_negative() { "-" } else { "" }, whole, if places > 0 { "." } else { "" }, fraction].concat()
}

/// `count` and `noun`, in the plural unless there is one.
pub(crate) fn counted(count: impl Into<Integer>, noun: &str) -> String {
    let count = count.into();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
