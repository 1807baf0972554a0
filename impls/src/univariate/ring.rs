//! Polynomials as the elements of a ring.

use std::fmt;

use zeroset_traits::{DensePoly, GcdDomain, IntegralDomain, Natural, NotInvertible, Poly, PolyExt, Ring, RingExt};

use super::Univariate;

/// The ring `R[x]`. Only constants count as its units, which is exact unless `R` has nilpotent elements.
///
/// ```
/// use zeroset_impls::{Integers, UnivariateRing};
/// use zeroset_traits::{Ring, RingExt};
///
/// let ring = UnivariateRing::new(Integers);
/// assert_eq!(ring.pow(&ring.add(&ring.variable(), &ring.one()), 2).to_string(), "x^2+2*x+1");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct UnivariateRing<R> {
    base: R,
}

impl<R: Ring> UnivariateRing<R> {
    /// The polynomials over `base`.
    pub fn new(base: R) -> Self {
        Self { base }
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// The polynomial `x`.
    pub fn variable(&self) -> Univariate<R> {
        Univariate::monomial(self.base.clone(), self.base.one(), 1)
    }

    /// The constant polynomial `value`.
    pub fn constant(&self, value: R::Element) -> Univariate<R> {
        Univariate::new(self.base.clone(), vec![value])
    }
}

impl<R: Ring> Univariate<R> {
    /// `self ^ exponent`.
    pub fn pow(&self, exponent: u32) -> Self {
        UnivariateRing::new(self.ring().clone()).pow(self, u64::from(exponent))
    }
}

impl<R: Ring> Ring for UnivariateRing<R> {
    type Element = Univariate<R>;

    fn integer(&self, value: i64) -> Univariate<R> {
        self.constant(self.base.integer(value))
    }

    fn natural(&self, value: &Natural) -> Univariate<R> {
        self.constant(self.base.natural(value))
    }

    fn characteristic(&self) -> Natural {
        self.base.characteristic()
    }

    fn zero(&self) -> Univariate<R> {
        Univariate::new(self.base.clone(), Vec::new())
    }

    fn is_zero(&self, a: &Univariate<R>) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Univariate<R>, b: &Univariate<R>) -> Univariate<R> {
        a + b
    }

    fn sub(&self, a: &Univariate<R>, b: &Univariate<R>) -> Univariate<R> {
        a - b
    }

    fn neg(&self, a: &Univariate<R>) -> Univariate<R> {
        -a
    }

    fn mul(&self, a: &Univariate<R>, b: &Univariate<R>) -> Univariate<R> {
        a * b
    }

    fn invert(&self, a: &Univariate<R>) -> Result<Univariate<R>, NotInvertible<Univariate<R>>> {
        match a.coefficients() {
            [] => Err(NotInvertible::Zero),
            [constant] => {
                self.base.invert(constant).map(|c| self.constant(c)).map_err(|cause| cause.map(|c| self.constant(c)))
            }
            _ => Err(NotInvertible::NotUnit),
        }
    }

    fn format(&self, a: &Univariate<R>, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, out)
    }
}

impl<R: IntegralDomain> IntegralDomain for UnivariateRing<R> {
    fn divide_exact(&self, a: &Univariate<R>, b: &Univariate<R>) -> Option<Univariate<R>> {
        a.divide_exact(b)
    }
}

impl<R: GcdDomain> GcdDomain for UnivariateRing<R> {
    fn gcd(&self, a: &Univariate<R>, b: &Univariate<R>) -> Univariate<R> {
        a.gcd(b)
    }

    fn unit_part(&self, a: &Univariate<R>) -> Univariate<R> {
        a.leading_coefficient().map_or_else(|| self.one(), |leading| self.constant(self.base.unit_part(leading)))
    }
}
