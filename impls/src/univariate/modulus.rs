//! Arithmetic modulo one polynomial.

use zeroset_traits::{DensePoly, Natural, NotInvertible, Poly, Ring, generic};

use super::Univariate;

/// A polynomial prepared for many reductions.
///
/// ```
/// use zeroset_impls::{Modulus, PrimeField, Univariate};
///
/// let field = PrimeField::new(7)?;
/// let modulus = Modulus::new(&Univariate::from_integers(field, &[1, 0, 1]))?;
/// assert_eq!(modulus.pow(&Univariate::from_integers(field, &[0, 1]), 7).to_string(), "6*x");
/// # Ok::<(), zeroset_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Modulus<R: Ring> {
    monic: Univariate<R>,
    /// Present where Newton division is the faster.
    reciprocal: Option<Vec<R::Element>>,
}

impl<R: Ring> Modulus<R> {
    /// Prepares `polynomial`. Fails unless its leading coefficient is a unit.
    pub fn new(polynomial: &Univariate<R>) -> Result<Self, NotInvertible<R::Element>> {
        let monic = polynomial.monic()?;
        let (ring, degree) = (monic.ring(), monic.coefficients().len() - 1);
        let is_long = degree >= ring.fast_product_length();
        let reciprocal = is_long.then(|| generic::reciprocal(ring, monic.coefficients(), degree)).transpose()?;
        Ok(Self { monic, reciprocal })
    }

    /// The polynomial, made monic.
    pub fn polynomial(&self) -> &Univariate<R> {
        &self.monic
    }

    /// The remainder of `f`.
    pub fn reduce(&self, f: Univariate<R>) -> Univariate<R> {
        self.monic.assert_same_ring(&f);
        let (ring, divisor, f) = (self.monic.ring(), self.monic.coefficients(), f.into_coefficients());
        let (_, remainder) = match &self.reciprocal {
            Some(reciprocal) if f.len() > divisor.len() + 16 => {
                generic::div_rem_by_reciprocal(ring, f, divisor, reciprocal)
            }
            _ => generic::classical_div_rem(ring, f, divisor, &ring.one()),
        };
        self.monic.with(remainder)
    }

    /// The remainder of `a · b`.
    pub fn mul(&self, a: &Univariate<R>, b: &Univariate<R>) -> Univariate<R> {
        self.reduce(a * b)
    }

    /// The remainder of `base ^ exponent`.
    pub fn pow(&self, base: &Univariate<R>, exponent: impl Into<Natural>) -> Univariate<R> {
        let (exponent, base) = (exponent.into(), self.reduce(base.clone()));
        let one = self.reduce(base.with(vec![base.ring().one()]));
        (0..exponent.bits()).rev().fold(one, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, &base) } else { square }
        })
    }
}
