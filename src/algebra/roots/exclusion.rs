//! A test that a polynomial has no root in a small disc.
//!
//! It has none if the constant term of its Taylor expansion at the center outweighs all others on the disc. The terms
//! are computed one at a time, until a crude bound on the rest is enough.

use zeroset_impls::{Integer, Integers, Rational, Univariate};
use zeroset_traits::DensePoly;

use super::dyadic::{count_size, shifted, size};
use crate::data::points::Disc;

/// The center is rounded to a grid on which the disc, with that rounding, has a radius below `2^RADIUS_BITS` steps.
const RADIUS_BITS: i64 = 3;

/// False only if `f` has no root in `disc`, whose radius is positive. It is false for every disc that is small enough
/// around a number that is no root.
pub(crate) fn may_vanish(f: &Univariate<Integers>, disc: &Disc) -> bool {
    // The radius is below 2^(1 + size(numerator) − size(denominator)), which is four steps of 2^-shift.
    let shift = size(disc.radius.denom()) - size(disc.radius.numer()) + 1;
    let on_grid = |x: &Rational| (x.clone() << shift as isize).round().into_numer_denom().0;
    let (x, y) = (on_grid(&disc.real), on_grid(&disc.imaginary));
    let reach = (x.clone().abs() + &*y.as_abs() + (1_u32 << RADIUS_BITS)).to_f64_exp();
    let reach = reach.0.log2() + f64::from(reach.1);

    // The real and imaginary parts of the coefficients of a multiple of f(z · 2^-shift), the highest first.
    let degree = f.coefficients().len() as i64 - 1;
    let scaled = |(c, k): (&Integer, i64)| [shifted(c, k * shift - (degree * shift).min(0)), Integer::new()];
    let mut rest: Vec<_> = f.coefficients().iter().rev().zip(0..).map(scaled).collect();
    let bits = |parts: &[Integer; 2]| parts.iter().any(|c| !c.is_zero()).then(|| size(&parts[0]).max(size(&parts[1])));
    let mut allowed = 0;
    for order in 0..=degree {
        // Horner's rule divides by z − center, and leaves the next Taylor coefficient at the end.
        for place in 1..rest.len() {
            let [[a, b], [real, imaginary]] = &mut rest[place - 1..=place] else { unreachable!("these are two") };
            *real += &*a * &x;
            *real -= &*b * &y;
            *imaginary += &*a * &y;
            *imaginary += &*b * &x;
        }
        match rest.pop().as_ref().and_then(bits) {
            None if order == 0 => return true,
            // All other terms together stay below the constant one if each has at most so many bits.
            Some(constant) if order == 0 => allowed = constant - 3 - count_size(f.coefficients().len()),
            Some(term) if term + order * RADIUS_BITS > allowed => return true,
            _ => {}
        }
        let room = (allowed - (order + 1) * RADIUS_BITS) as f64;
        let is_small =
            |(parts, power): (_, u32)| bits(parts).is_none_or(|c| c as f64 + f64::from(power) * reach <= room);
        if rest.iter().rev().zip(0..).all(is_small) {
            break;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_discs_near_a_root_remain() {
        // Wilkinson's polynomial cancels heavily, and (3x − 1)² + 4 has the roots (1 ± 2i)/3.
        let mut factors: Vec<_> = (1..=60).map(|k| Univariate::from_integers(Integers, &[-k, 1])).collect();
        factors.push(Univariate::from_integers(Integers, &[5, -6, 9]));
        let f = Univariate::product(Integers, &factors);
        let test =
            |real: Rational, imaginary: Rational, radius: Rational| may_vanish(&f, &Disc { real, imaginary, radius });
        for bits in [30, 64, 300] {
            let radius = || Rational::from(1) >> bits;
            for (real, imaginary) in [((1, 1), (0, 1)), ((37, 1), (0, 1)), ((1, 3), (-2, 3))] {
                assert!(test(radius() + Rational::from(real), imaginary.into(), radius()));
                assert!(!test((radius() << 16) + Rational::from(real), imaginary.into(), radius()));
            }
        }
        assert!(test(1000.into(), 0.into(), 940.into()) && !test((1_i64 << 50).into(), 0.into(), 940.into()));
    }
}
