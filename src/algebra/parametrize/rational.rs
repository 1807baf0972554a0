//! Finitely many solutions over the rationals, as functions of the roots of one polynomial.

use zeroset_impls::{Integer, Integers, Univariate};
use zeroset_traits::Poly;

/// The solutions `x_i = v_i(t) / (c_i · w'(t))`, one for each complex root `t` of the eliminant `w`.
#[derive(Clone, Debug, PartialEq)]
pub struct RationalParametrization {
    form: Vec<Integer>,
    factors: Vec<(Univariate<Integers>, usize)>,
    eliminant: Univariate<Integers>,
    coordinates: Vec<(Univariate<Integers>, Integer)>,
}

impl RationalParametrization {
    /// The parts are as the getters describe them. The eliminant is the product of the factors, signs included.
    pub(crate) fn new(
        form: Vec<Integer>,
        factors: Vec<(Univariate<Integers>, usize)>,
        coordinates: Vec<(Univariate<Integers>, Integer)>,
    ) -> Self {
        let one = Univariate::from_integers(Integers, &[1]);
        let eliminant = factors.iter().fold(one, |product, (factor, _)| &product * factor);
        debug_assert_eq!(form.len(), coordinates.len());
        debug_assert!(coordinates.iter().all(|(v, c)| v.degree() < eliminant.degree() && !c.is_zero()));
        Self { form, factors, eliminant, coordinates }
    }

    /// The coefficients of the linear form `t = Σ form[i] · x_i`, which separates the solutions.
    pub fn form(&self) -> &[Integer] {
        &self.form
    }

    /// Square-free, coprime and primitive polynomials, each with the multiplicity of the solutions at its roots.
    pub fn factors(&self) -> &[(Univariate<Integers>, usize)] {
        &self.factors
    }

    /// The product `w` of the factors. Its degree is the number of distinct solutions.
    pub fn eliminant(&self) -> &Univariate<Integers> {
        &self.eliminant
    }

    /// The pair `(v_i, c_i)` of each variable. The degree of `v_i` is below that of the eliminant.
    pub fn coordinates(&self) -> &[(Univariate<Integers>, Integer)] {
        &self.coordinates
    }

    /// The same solutions with other multiplicities. The product of `factors` is still the eliminant.
    pub(super) fn with_factors(self, factors: Vec<(Univariate<Integers>, usize)>) -> Self {
        Self { factors, ..self }
    }

    /// Multiplies every multiplicity by `factor`.
    pub(crate) fn repeat(&mut self, factor: usize) {
        self.factors.iter_mut().for_each(|(_, multiplicity)| *multiplicity *= factor);
    }

    /// The variable that is `t` itself, if there is one.
    pub(super) fn parameter_coordinate(&self) -> Option<usize> {
        let mut used = self.form.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
        used.next().filter(|(_, weight)| **weight == 1 && used.next().is_none()).map(|(index, _)| index)
    }
}
