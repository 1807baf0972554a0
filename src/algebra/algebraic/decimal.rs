//! Decimals and doubles, correctly rounded.

use std::fmt;

use rug::Float;
use zeroset_impls::{Integer, Integers, Rational};
use zeroset_traits::RingExt;

use super::RealAlgebraic;
use super::number::Value;
use crate::data::decimal::fixed_point;
use crate::data::precision::doubling;

impl RealAlgebraic {
    /// The nearest decimal with `places` digits after the point; a tie goes up.
    pub fn to_decimal(&self, places: usize) -> String {
        let scale = Integers.pow(&Integer::from(10), places as u64) * 2u8;
        let rounded = (self.floor_times(&scale) + 1u8) >> 1u32;
        fixed_point(&rounded, places)
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        let nearest = |x: Rational| Float::with_val(f64::MANTISSA_DIGITS, x).to_f64();
        let Value::Irrational(x) = &self.0 else { return nearest(self.interval().lower) };
        let ends = doubling(64).map(|bits| x.bracket(-bits).side()).map(|side| [side.lower, side.upper].map(nearest));
        ends.filter(|[lower, upper]| lower == upper).map(|[lower, _]| lower).next().expect("the search has no end")
    }
}

/// A rational shows as a fraction and any other number as a decimal of 15 places. A precision, as in `{:.40}`, asks
/// for a decimal of so many places.
impl fmt::Display for RealAlgebraic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.as_rational(), out.precision()) {
            (Some(value), None) => fmt::Display::fmt(value, out),
            (_, places) => out.write_str(&self.to_decimal(places.unwrap_or(15))),
        }
    }
}
