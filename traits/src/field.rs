//! The concepts between ring and finite field.

use crate::{Natural, Ring, RingExt, generic};

/// A ring without zero divisors, where exact division is decidable. Every [`Field`] is one.
///
/// ```
/// use zeroset_traits::{IntegralDomain, Numbers};
///
/// fn divides<D: IntegralDomain>(domain: &D, a: i64, b: i64) -> bool {
///     domain.divide_exact(&domain.integer(b), &domain.integer(a)).is_some()
/// }
/// assert!(divides(&Numbers::<f64>::new(), 2, 3) && !divides(&Numbers::<f64>::new(), 0, 3));
/// ```
pub trait IntegralDomain: Ring {
    /// `a / b`, or `None` if `b` is zero or does not divide `a`.
    fn divide_exact(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element>;

    /// Hook: the exact quotient of polynomials without leading zeros, or `None` if `b` is zero or does not divide `a`.
    fn polynomial_quotient(&self, a: &[Self::Element], b: &[Self::Element]) -> Option<Vec<Self::Element>> {
        generic::polynomial_quotient(self, a, b)
    }
}

/// An integral domain with greatest common divisors. Every [`Field`] is one.
///
/// ```
/// use zeroset_traits::{GcdDomain, Numbers, RingExt};
///
/// fn are_coprime<D: GcdDomain>(domain: &D, a: i64, b: i64) -> bool {
///     domain.is_one(&domain.gcd(&domain.integer(a), &domain.integer(b)))
/// }
/// assert!(are_coprime(&Numbers::<f64>::new(), 4, 6));
/// ```
pub trait GcdDomain: IntegralDomain {
    /// The canonical greatest common divisor; `gcd(0, 0) = 0`.
    fn gcd(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The unit `u` for which `a / u` is canonical, such as the sign of an integer; one for zero.
    fn unit_part(&self, a: &Self::Element) -> Self::Element;

    /// Hook: the greatest common divisor of polynomials without leading zeros. Its leading coefficient is canonical.
    fn polynomial_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        generic::polynomial_gcd(self, a, b)
    }
}

/// A ring in which [`Ring::invert`] succeeds on every nonzero element.
///
/// ```
/// use zeroset_traits::{Field, Numbers, RingExt};
///
/// fn mean<F: Field>(field: &F, a: &F::Element, b: &F::Element) -> Option<F::Element> {
///     field.div(&field.add(a, b), &field.integer(2)).ok()
/// }
/// assert_eq!(mean(&Numbers::<f64>::new(), &1.0, &2.0), Some(1.5));
/// ```
pub trait Field: Ring {
    /// Hook: [`GcdDomain::polynomial_gcd`] over this field.
    fn monic_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        generic::monic_gcd(self, a, b).unwrap_or_else(|_| generic::gcd_without_inverses(self, a, b))
    }

    /// Hook: [`IntegralDomain::divide_exact`] in this field. Floats override it, since a quotient of floats may exist
    /// where the inverse of the divisor overflows.
    fn divide_in_field(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        self.div(a, b).ok()
    }
}

impl<F: Field> IntegralDomain for F {
    fn divide_exact(&self, a: &F::Element, b: &F::Element) -> Option<F::Element> {
        self.divide_in_field(a, b)
    }

    fn polynomial_quotient(&self, a: &[F::Element], b: &[F::Element]) -> Option<Vec<F::Element>> {
        let (quotient, remainder) = generic::polynomial_div_rem(self, a, b).ok()?;
        remainder.is_empty().then_some(quotient)
    }
}

impl<F: Field> GcdDomain for F {
    fn gcd(&self, a: &F::Element, b: &F::Element) -> F::Element {
        if self.is_zero(a) && self.is_zero(b) { self.zero() } else { self.one() }
    }

    fn unit_part(&self, a: &F::Element) -> F::Element {
        if self.is_zero(a) { self.one() } else { a.clone() }
    }

    fn polynomial_gcd(&self, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
        self.monic_gcd(a, b)
    }
}

/// A field with finitely many elements. The defaults describe a prime field.
///
/// ```
/// use zeroset_traits::{FiniteField, RingExt};
///
/// fn obeys_fermat<F: FiniteField>(field: &F, a: &F::Element) -> bool {
///     field.pow(a, field.cardinality()) == *a
/// }
/// ```
pub trait FiniteField: Field {
    /// The number of elements.
    fn cardinality(&self) -> Natural {
        self.characteristic()
    }

    /// A nearly uniform element, made from a source of random words.
    fn random(&self, words: &mut dyn FnMut() -> u64) -> Self::Element {
        let length = self.characteristic().limbs().len() + 1;
        self.natural(&Natural::from_limbs((0..length).map(|_| words()).collect()))
    }
}
