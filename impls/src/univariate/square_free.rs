//! Square-free factorization.

use rug::Rational;
use zeroset_traits::{DensePoly, FiniteField, GcdDomain, Poly, Ring, RingExt};

use super::Univariate;
use crate::{Integers, Rationals};

impl<R: GcdDomain> Univariate<R> {
    /// The square-free factors whose multiplicity the characteristic does not divide, by rising multiplicity, and the
    /// rest of the primitive part. The rest has derivative zero; it is one if the characteristic is zero or above the degree.
    pub(crate) fn separable_factors(&self) -> (Vec<(Self, usize)>, Self) {
        let (f, mut factors) = (self.primitive_part(), Vec::new());
        let is_constant = |f: &Self| f.coefficients().len() <= 1;
        let derivative = f.derivative();
        let mut repeated = f.gcd(&derivative);
        if is_constant(&repeated) {
            return (if is_constant(&f) { factors } else { vec![(f, 1)] }, repeated);
        }
        let mut remaining = f.without(&repeated);
        let is_small =
            self.ring().characteristic().to_u64().is_some_and(|p| p != 0 && p < f.coefficients().len() as u64);
        // Yun's algorithm knows multiplicities only modulo p; Musser's, which is slower, serves small p.
        let mut slope = (!is_small).then(|| derivative.without(&repeated));
        for multiplicity in 1.. {
            if is_constant(&remaining) {
                break;
            }
            let factor = if let Some(slope) = &mut slope {
                let difference = &*slope - &remaining.derivative();
                let factor = remaining.gcd(&difference);
                *slope = difference.without(&factor);
                factor
            } else {
                let higher = remaining.gcd(&repeated);
                repeated = repeated.without(&higher);
                remaining.without(&higher)
            };
            if !is_constant(&factor) {
                remaining = remaining.without(&factor);
                factors.push((factor, multiplicity));
            }
        }
        (factors, if is_small { repeated } else { remaining })
    }
}

impl<F: FiniteField> Univariate<F> {
    /// Monic, square-free and coprime factors, by rising multiplicity; none for a constant.
    pub fn square_free_factors(&self) -> Vec<(Self, usize)> {
        let (mut factors, rest) = self.separable_factors();
        let field = self.ring();
        if let Some(p) = field.characteristic().to_u64().filter(|_| rest.degree() > Some(0)) {
            let exponent = Integers::magnitude(&(Integers.natural(&field.cardinality()) / p));
            let root = rest.coefficients().iter().step_by(p as usize).map(|c| field.pow(c, exponent.clone()));
            let inner = self.with(root.collect()).square_free_factors();
            factors.extend(inner.into_iter().map(|(factor, multiplicity)| (factor, multiplicity * p as usize)));
            factors.sort_by_key(|&(_, multiplicity)| multiplicity);
        }
        factors
    }
}

impl Univariate<Integers> {
    /// Primitive, square-free and coprime factors, by rising multiplicity; none for a constant.
    pub fn square_free_factors(&self) -> Vec<(Self, usize)> {
        self.separable_factors().0
    }

    /// The monic polynomial over the rationals with the same roots.
    pub(super) fn monic_rational(&self) -> Univariate<Rationals> {
        let leading = self.coefficient(self.degree().unwrap_or(0));
        self.map(Rationals, |c| Rational::from((c, &leading)))
    }
}

impl Univariate<Rationals> {
    /// Monic, square-free and coprime factors, by rising multiplicity; none for a constant.
    pub fn square_free_factors(&self) -> Vec<(Self, usize)> {
        let factors = self.integer_multiple().square_free_factors();
        factors.into_iter().map(|(factor, multiplicity)| (factor.monic_rational(), multiplicity)).collect()
    }

    /// The polynomial times the least common denominator of its coefficients.
    pub fn integer_multiple(&self) -> Univariate<Integers> {
        Univariate::new(Integers, Rationals::clear_denominators(self.coefficients()).1)
    }
}
