//! Greatest common divisors and inverses.

use zeroset_traits::{DensePoly, GcdDomain, NotInvertible, Poly, Ring, generic};

use super::{DensePolyExt, Univariate};

/// The identity `gcd = left · a + right · b`, with cofactors of least degree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bezout<R: Ring> {
    /// The greatest common divisor, monic or zero.
    pub gcd: Univariate<R>,
    /// The cofactor of `a`.
    pub left: Univariate<R>,
    /// The cofactor of `b`.
    pub right: Univariate<R>,
}

impl<R: GcdDomain> Univariate<R> {
    /// The greatest common divisor: monic over a field, with a positive leading coefficient over the integers.
    pub fn gcd(&self, other: &Self) -> Self {
        DensePolyExt::gcd(self, other)
    }

    /// The constant with `self = content · primitive_part`. Over the integers it has the leading coefficient's sign.
    pub fn content(&self) -> R::Element {
        generic::content(self.ring(), self.coefficients())
    }

    /// The multiple whose coefficients are coprime and whose leading coefficient is canonical.
    pub fn primitive_part(&self) -> Self {
        self.with(generic::split_content(self.ring(), self.coefficients()).1)
    }
}

impl<R: Ring> Univariate<R> {
    /// The extended Euclidean algorithm. It never fails over a field; elsewhere a leading coefficient may be no unit.
    pub fn extended_gcd(&self, other: &Self) -> Result<Bezout<R>, NotInvertible<R::Element>> {
        self.assert_same_ring(other);
        let ring = self.ring();
        let generic::Remainders { remainders: [gcd, _], cofactors: [left, right, ..], .. } =
            ring.polynomial_remainders(self.coefficients(), other.coefficients(), 0)?;
        let inverse = gcd.last().map_or_else(|| Ok(ring.one()), |leading| ring.invert(leading))?;
        let [gcd, left, right] = [gcd, left, right].map(|f| self.with(f).scaled(&inverse));
        Ok(Bezout { gcd, left, right })
    }

    /// The inverse modulo `modulus`; [`NotInvertible::NotUnit`] if the two have a common factor.
    pub fn inverse_modulo(&self, modulus: &Self) -> Result<Self, NotInvertible<R::Element>> {
        let Bezout { gcd, right, .. } = modulus.extended_gcd(&self.rem(modulus)?)?;
        if gcd.degree() == Some(0) { Ok(right) } else { Err(NotInvertible::NotUnit) }
    }
}
