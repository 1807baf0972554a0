//! How well an interval gives a number, relative to the size of that number.

use zeroset_impls::Rational;

use super::dyadic::size;
use crate::data::region::Side;

/// The side that is one number.
pub(crate) fn exactly(value: Rational) -> Side {
    Side { lower: value.clone(), upper: value }
}

pub(crate) fn holds_zero(side: &Side) -> bool {
    !side.lower.is_positive() && !side.upper.is_negative()
}

/// Whether `side` leaves open if its number is zero.
pub(crate) fn straddles_zero(side: &Side) -> bool {
    holds_zero(side) && side.lower != side.upper
}

/// About how many more bits make the width of `side` at most `2^-bits` times each of its points. It is zero only if
/// none are needed, and `None` if the side straddles zero.
pub(crate) fn missing_bits(side: &Side, bits: i64) -> Option<i64> {
    if side.lower == side.upper {
        return Some(0);
    }
    // Each of these is within one of the binary logarithm.
    let logarithm = |x: &Rational| size(x.numer()) - size(x.denom());
    let nearest = if side.lower.is_positive() { &side.lower } else { &side.upper };
    let width = Rational::from(&side.upper - &side.lower);
    (!holds_zero(side)).then(|| (logarithm(&width) + bits + 2 - logarithm(nearest)).max(0))
}
