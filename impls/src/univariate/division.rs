//! Quotients and remainders.

use zeroset_traits::{DensePoly, IntegralDomain, NotInvertible, Poly, Ring, RingExt, generic};

use super::{DensePolyExt, Univariate};

impl<R: Ring> Univariate<R> {
    /// The quotient and the remainder. Fails unless the leading coefficient of `divisor` is a unit.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), NotInvertible<R::Element>> {
        DensePolyExt::div_rem(self, divisor)
    }

    /// The remainder. Fails unless the leading coefficient of `divisor` is a unit.
    pub fn rem(&self, divisor: &Self) -> Result<Self, NotInvertible<R::Element>> {
        Ok(self.div_rem(divisor)?.1)
    }

    /// The polynomial divided by its leading coefficient. Fails if it is zero or that is no unit.
    pub fn monic(&self) -> Result<Self, NotInvertible<R::Element>> {
        let (ring, leading) = (self.ring(), self.leading_coefficient().ok_or(NotInvertible::Zero)?);
        Ok(if ring.is_one(leading) { self.clone() } else { self.clone().scaled(&ring.invert(leading)?) })
    }

    /// The `q` and `r` with `lc(divisor)^k · self = q · divisor + r`, where `k = max(0, deg self - deg divisor + 1)`.
    /// Fails if `divisor` is zero.
    pub fn pseudo_div_rem(&self, divisor: &Self) -> Result<(Self, Self), NotInvertible<R::Element>> {
        self.assert_same_ring(divisor);
        divisor.leading_coefficient().ok_or(NotInvertible::Zero)?;
        let (quotient, remainder) = generic::pseudo_div_rem(self.ring(), self.coefficients(), divisor.coefficients());
        Ok((self.with(quotient), self.with(remainder)))
    }

    /// `1 / self` modulo `x^length`. Fails unless the constant coefficient is a unit.
    pub fn series_inverse(&self, length: usize) -> Result<Self, NotInvertible<R::Element>> {
        Ok(self.with(generic::series_inverse(self.ring(), self.coefficients(), length)?))
    }
}

impl<R: IntegralDomain> Univariate<R> {
    /// `self / divisor`, or `None` if `divisor` is zero or does not divide.
    pub fn divide_exact(&self, divisor: &Self) -> Option<Self> {
        self.assert_same_ring(divisor);
        Some(self.with(self.ring().polynomial_quotient(self.coefficients(), divisor.coefficients())?))
    }

    /// The quotient by a known factor.
    pub(crate) fn without(&self, factor: &Self) -> Self {
        self.divide_exact(factor).expect("a factor divides")
    }
}
