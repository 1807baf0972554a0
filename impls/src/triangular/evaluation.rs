//! The members one by one, and the images of sparse polynomials.

use zeroset_traits::{DensePoly, Poly, Ring, TriangularSet};

use super::TriangularRing;
use crate::{Monomial, Polynomial, Univariate};

impl<R: Ring> TriangularRing<R> {
    /// The greatest member, over the quotient by the others; `None` for the empty set.
    pub fn top(&self) -> Option<&Univariate<Self>> {
        self.0.top.as_ref()
    }

    /// The class of a polynomial in the greatest variable over the quotient by the others. Panics for the empty set.
    pub(crate) fn class_of(&self, f: &Univariate<Self>) -> Vec<R::Element> {
        let remainder = f.rem(self.top().expect("the set has a member")).expect("members are monic");
        self.padded(remainder.coefficients().concat())
    }

    /// The value of `f` where `variables`, which increase, stand for those of the set. It takes no dense cube, so it
    /// suits sparse polynomials in many variables. Panics if `f` holds another variable.
    #[doc(hidden)]
    pub fn value_of(&self, f: &Polynomial<R>, variables: &[usize]) -> Vec<R::Element> {
        assert!(variables.len() == self.degrees().len() && f.degrees().powers().all(|p| variables.contains(&p.0)));
        self.value_of_terms(f.terms(), variables)
    }

    /// `terms` agree in every variable above `variables`.
    fn value_of_terms(&self, terms: &[(Monomial, R::Element)], variables: &[usize]) -> Vec<R::Element> {
        let (Some(member), Some((first, coefficient))) = (self.top(), terms.first()) else {
            return self.padded(terms.iter().map(|(_, coefficient)| coefficient.clone()).collect());
        };
        if first.powers().next_back().is_none_or(|(last, _)| last < variables[0]) {
            return self.padded(vec![coefficient.clone()]);
        }
        let (lower, exponent) = (member.ring(), |term: &(Monomial, R::Element)| term.0.exponent(variables[0]) as usize);
        if variables.len() == 1 {
            let mut dense = vec![self.base().zero(); exponent(&terms[0]) + 1];
            terms.iter().for_each(|term| dense[exponent(term)] = term.1.clone());
            return self.normal_form(&dense, &[dense.len()]);
        }
        let mut coefficients = vec![lower.zero(); exponent(&terms[0]) + 1];
        for group in terms.chunk_by(|a, b| exponent(a) == exponent(b)) {
            coefficients[exponent(&group[0])] = lower.value_of_terms(group, &variables[1..]);
        }
        self.class_of(&member.with(coefficients))
    }
}
