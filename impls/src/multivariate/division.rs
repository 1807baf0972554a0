//! Exact division.

use zeroset_traits::IntegralDomain;

use super::packing::{DenseSums, Packing, Radix, SparseSums, Sums, Unpacked};
use super::{Monomial, Polynomial, PolynomialRing};

/// Slots for each term of the dividend up to which an array is faster than a table.
const ARRAY_SPARSITY: u64 = 48;

impl<R: IntegralDomain> Polynomial<R> {
    /// `self / divisor`, or `None` if `divisor` is zero or does not divide `self`.
    #[inline(never)]
    pub fn divide_exact(&self, divisor: &Self) -> Option<Self> {
        self.assert_same_ring(divisor);
        let base = self.ring().base();
        let divide_terms = |(m, a): &(Monomial, R::Element), (n, b): &(Monomial, R::Element)| {
            Some((m.divide(n)?, base.divide_exact(a, b)?))
        };
        let last = divisor.terms().last()?;
        if self.is_zero() || divisor.terms().len() == 1 {
            let terms = self.terms().iter().map(|term| divide_terms(term, last));
            return Some(self.with_sorted(terms.collect::<Option<_>>()?));
        }
        divide_terms(self.terms().last()?, last)?;
        let degrees = self.degrees();
        let bound = degrees.divide(&divisor.degrees())?;
        match Radix::new(&degrees) {
            Some(radix) if radix.size() <= ARRAY_SPARSITY * self.terms().len() as u64 => {
                self.divide_packed(divisor, &bound, &radix, DenseSums(vec![base.zero(); radix.size() as usize]))
            }
            Some(radix) => self.divide_packed(divisor, &bound, &radix, SparseSums::new()),
            None => self.divide_packed(divisor, &bound, &Unpacked, SparseSums::new()),
        }
    }

    /// Long division. Every monomial of an exact quotient divides `bound`, which keeps the keys in range.
    fn divide_packed<P: Packing>(
        &self,
        divisor: &Self,
        bound: &Monomial,
        packing: &P,
        mut remainder: impl Sums<P::Key, R>,
    ) -> Option<Self> {
        let base = self.ring().base();
        let ((leading_monomial, leading), tail) = divisor.terms().split_first()?;
        let inverse = base.invert(leading).ok();
        let tail: Vec<_> = tail.iter().map(|(monomial, c)| (packing.pack(monomial), base.neg(c))).collect();
        for (monomial, coefficient) in self.terms() {
            *remainder.at(base, packing.pack(monomial)) = coefficient.clone();
        }
        let mut quotient = Vec::new();
        while let Some((key, top)) = remainder.pop(base) {
            crate::interruption::point();
            let monomial = packing.unpack(&key).divide(leading_monomial).filter(|monomial| monomial.divides(bound))?;
            let factor = match &inverse {
                Some(inverse) => base.mul(&top, inverse),
                None => base.divide_exact(&top, leading)?,
            };
            let shift = packing.pack(&monomial);
            for (key, coefficient) in &tail {
                base.add_product(remainder.at(base, P::product(&shift, key)), &factor, coefficient);
            }
            quotient.push((monomial, factor));
        }
        Some(self.with_sorted(quotient))
    }
}

impl<R: IntegralDomain> IntegralDomain for PolynomialRing<R> {
    fn divide_exact(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Option<Polynomial<R>> {
        a.divide_exact(b)
    }
}
