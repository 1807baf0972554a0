//! Guesses that a number is a simple fraction, for an exact test to confirm.

use rug::{Assign, Complete};
use zeroset_impls::{Integer, Rational};

use super::dyadic::{Dyadic, size};

/// The least accuracy at which a coordinate is compared with simple fractions.
pub(crate) const RECOGNITION_BITS: i64 = 96;

/// The fraction within a few units of `middle · 2^unit` whose denominator is too small for chance, by the continued
/// fraction.
pub(crate) fn simple_fraction(middle: &Integer, unit: i64) -> Option<Rational> {
    let bits = usize::try_from(-unit).ok()?;
    // Each remainder is |denominator · middle - numerator · 2^bits| for a convergent.
    let mut remainders = [Integer::from(1) << bits, middle.clone().keep_bits(bits as u32)];
    let (mut denominators, mut term) = ([Integer::new(), Integer::from(1)], Integer::new());
    while 2 * size(&denominators[1]) + 16 <= bits as i64 {
        let ([large, small], [previous, current]) = (&mut remainders, &mut denominators);
        if size(small) <= size(current) + 1 {
            let numerator = Dyadic::new((middle * &*current).complete(), unit).round(0);
            return Some((numerator, &*current).into());
        }
        term.assign(&*large / &*small);
        *large -= &term * &*small;
        *previous += &term * &*current;
        remainders.swap(0, 1);
        denominators.swap(0, 1);
    }
    None
}
