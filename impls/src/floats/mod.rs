//! Floating-point numbers, real and complex.

mod big;
mod complex;
mod double;
mod quotient;

pub use big::BigFloats;
pub use complex::Complexes;
pub use double::Doubles;
pub(crate) use double::times_power_of_two;
pub use num_complex::{Complex, Complex64};
pub use rug::Float;
use rug::Rational;
use zeroset_traits::{FloatField, OrderedRing};

/// Real floats, and their passage from and to Q.
///
/// ```
/// use zeroset_impls::{Doubles, Rational, RealFloats};
///
/// assert_eq!(Doubles.nearest(&Rational::from((1, 10))), 0.1);
/// ```
pub trait RealFloats: FloatField + OrderedRing {
    /// The float nearest to `value`, however long its numerator and denominator are.
    fn nearest(&self, value: &Rational) -> Self::Element;

    /// The exact value of a finite float.
    fn to_rational(&self, a: &Self::Element) -> Option<Rational>;
}

#[cfg(test)]
mod tests {
    use zeroset_traits::{Inexact, NotInvertible, Ring, laws};

    use super::*;

    fn check<F: RealFloats>(field: F) {
        let fractions = [(0, 1), (1, 3), (-22, 7), (1, 100_000), (987_654_321, 11)];
        let samples = fractions.map(|fraction| field.nearest(&fraction.into()));
        laws::float_field(&field, &samples).unwrap();
        let pairs = samples.iter().zip(samples.iter().cycle().skip(2));
        let mut samples: Vec<_> = pairs.map(|(re, im)| Complex::new(re.clone(), im.clone())).collect();
        let complexes = Complexes::new(field);
        samples.push(complexes.zero());
        laws::float_field(&complexes, &samples).unwrap();
        for z in &samples {
            let root = complexes.sqrt(z);
            assert!(
                complexes.magnitude(&complexes.sub(&complexes.mul(&root, &root), z)) <= 1e-15 * complexes.magnitude(z)
            );
            assert!(complexes.to_doubles(&root)[0] >= 0.0);
        }
    }

    #[test]
    fn floats_obey_the_laws() {
        check(Doubles);
        check(BigFloats::new(200).unwrap());
    }

    #[test]
    fn overflow_is_an_error() {
        assert!(Doubles.finite(Doubles.mul(&1e200, &1e200)).is_err());
        assert_eq!(Doubles.invert(&1e-320), Err(NotInvertible::Undecided));
        assert!(BigFloats::new(0).is_err());
        let inverse = Complexes::new(Doubles).invert(&Complex::new(3e200, 4e200)).unwrap();
        assert!((inverse * 25e200 - Complex::new(3.0, -4.0)).norm() < 1e-14);
    }

    #[test]
    fn long_fractions_round_to_nearest() {
        let long = Rational::from(1) << 5000u32;
        assert_eq!(Doubles.nearest(&((long.clone() + 1u32) / (long * 10u32))), 0.1);
    }
}
