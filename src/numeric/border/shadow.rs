//! Floats with a residue beside each, which tells exactly when a value is zero.

use zeroset_impls::{IntoRing, PrimeField, Rational, RealFloats};
use zeroset_traits::{Field, Natural, NotInvertible, Ring};

/// Rational numbers, each held as a float and as its residue modulo a prime. The float ranks pivots, and the residue
/// tells a zero from a rounding error, so no tolerance decides a rank.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Shadowed<F> {
    pub floats: F,
    pub residues: PrimeField,
}

impl<F: RealFloats> Shadowed<F> {
    /// The prime does not divide the denominator of `value`.
    pub fn image(&self, value: &Rational) -> (F::Element, u32) {
        (self.floats.nearest(value), self.residues.rational(value).unwrap_or(0))
    }

    /// `log2 |a|`, which is finite unless `a` is zero.
    pub fn size(&self, a: &(F::Element, u32)) -> f64 {
        if a.1 == 0 {
            f64::NEG_INFINITY
        } else {
            Some(self.floats.log2_magnitude(&a.0)).filter(|size| size.is_finite()).unwrap_or(-1e12)
        }
    }
}

impl<F: RealFloats> Ring for Shadowed<F> {
    type Element = (F::Element, u32);

    fn integer(&self, value: i64) -> Self::Element {
        (self.floats.integer(value), self.residues.integer(value))
    }

    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.1 == 0
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (self.floats.add(&a.0, &b.0), self.residues.add(&a.1, &b.1))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        (self.floats.neg(&a.0), self.residues.neg(&a.1))
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        (self.floats.mul(&a.0, &b.0), self.residues.mul(&a.1, &b.1))
    }

    fn add_product(&self, target: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        if b.1 != 0 {
            self.floats.add_product(&mut target.0, &a.0, &b.0);
            self.residues.add_product(&mut target.1, &a.1, &b.1);
            if target.1 == 0 {
                target.0 = self.floats.zero();
            }
        }
    }

    fn invert(&self, a: &Self::Element) -> Result<Self::Element, NotInvertible<Self::Element>> {
        let residue = self.residues.invert(&a.1).map_err(|_| NotInvertible::Zero)?;
        Ok((self.floats.invert(&a.0).map_err(|_| NotInvertible::Undecided)?, residue))
    }
}

impl<F: RealFloats> Field for Shadowed<F> {}
