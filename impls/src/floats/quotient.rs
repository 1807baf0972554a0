//! Quotients of floats whose divisor has no inverse within the range.

use zeroset_traits::{Inexact, RingExt};

/// `a / b` unless `b` is zero. A quotient that overflows, or has no meaning, is not finite.
pub(super) fn quotient<F: Inexact>(field: &F, a: &F::Element, b: &F::Element) -> Option<F::Element> {
    let rescaled = |_| {
        let size = field.log2_magnitude(b);
        if size == f64::INFINITY && field.is_finite(a) {
            return field.zero();
        }
        let [a, b] = [a, b].map(|value| field.times_power_of_two(value, (-size) as i32));
        field.div(&a, &b).unwrap_or_else(|_| field.double(f64::NAN))
    };
    (!field.is_zero(b)).then(|| field.div(a, b).unwrap_or_else(rescaled))
}

#[cfg(test)]
mod tests {
    use zeroset_traits::{Numbers, Poly};

    use crate::{Complex64, Complexes, Doubles, Univariate};

    #[test]
    fn floats_without_an_inverse_do_not_panic() {
        let f = |c: &[f64]| Univariate::new(Doubles, c.to_vec());
        assert_eq!(f(&[-1.0, 0.0, 1.0]).gcd(&f(&[1e-320, 1e-320])), f(&[1.0, 1.0]));
        assert_eq!(f(&[1.0, 1.0]).gcd(&f(&[1.0, 1e-320])), f(&[1.0]));
        assert_eq!(f(&[2e-320, 1e-320]).primitive_part(), f(&[2.0, 1.0]));
        assert_eq!(Univariate::minimal_polynomial(Doubles, &[1e-320, 2e-320, 4e-320, 8e-320]), f(&[-2.0, 1.0]));
        let tiny = Univariate::new(Complexes::new(Doubles), vec![Complex64::new(0.0, 1e-320); 2]);
        assert_eq!(tiny.gcd(&tiny).degree(), Some(1));
        for awkward in [1e-320, 1e-200, 1e300, f64::INFINITY, f64::NAN] {
            let (a, b) = (f(&[1.0, 2.0, 0.0, 0.0, 3.0, awkward]), f(&[1.0, 1.0, awkward]));
            assert!(a.gcd(&b).degree() <= Some(2) && a.euclidean_sequence(&b).len() >= 2);
            assert!(a.subresultants(&b).len() == 2 && a.primitive_sequence(&b).len() >= 2);
            assert!(!awkward.is_nan() || (a.resultant(&b).is_nan() && a.discriminant().is_nan()));
            let [a, b] = [a, b].map(|f| f.map(Numbers::<f64>::new(), |c| *c));
            assert!(a.gcd(&b).degree() <= Some(2));
        }
    }
}
