//! Square-free factorization.

use rug::Rational;
use zeroset_traits::{DensePoly, FiniteField, Poly};

use super::{DensePolyExt, Univariate};
use crate::{Integers, Rationals};

impl<F: FiniteField> Univariate<F> {
    /// Monic, square-free and coprime factors, by rising multiplicity; none for a constant.
    pub fn square_free_factors(&self) -> Vec<(Self, usize)> {
        DensePolyExt::square_free_factors(self)
    }
}

impl Univariate<Integers> {
    /// Primitive, square-free and coprime factors, by rising multiplicity; none for a constant.
    pub fn square_free_factors(&self) -> Vec<(Self, usize)> {
        DensePolyExt::square_free_factors(self)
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
