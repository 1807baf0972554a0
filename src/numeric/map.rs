//! Polynomials with their values and Jacobian matrices.

use zeroset_impls::{Complexes, Matrix, Monomial, Program};
use zeroset_traits::{Inexact, OrderedRing, Ring};

/// Polynomials over one ring, as terms and as the program that evaluates them.
#[derive(Clone, Debug)]
pub(crate) struct PolynomialMap<R: Ring> {
    ring: R,
    terms: Vec<Vec<(Monomial, R::Element)>>,
    program: Program<R>,
}

impl<R: Ring> PolynomialMap<R> {
    pub fn new(ring: R, unknowns: usize, terms: Vec<Vec<(Monomial, R::Element)>>) -> Self {
        Self { ring, program: Program::from_terms(unknowns, &terms), terms }
    }

    /// The same monomials with other coefficients. `image` is called for them in their order.
    pub fn map<S: Ring>(&self, ring: S, image: impl FnMut(&R::Element) -> S::Element) -> PolynomialMap<S> {
        let program = self.program.map::<S>(image);
        let mut coefficients = program.parts().constants.iter().cloned();
        let terms =
            self.terms.iter().map(|terms| terms.iter().map(|term| term.0.clone()).zip(&mut coefficients).collect());
        PolynomialMap { ring, terms: terms.collect(), program }
    }

    pub fn ring(&self) -> &R {
        &self.ring
    }

    pub fn unknowns(&self) -> usize {
        self.program.variables()
    }

    pub fn terms(&self) -> &[Vec<(Monomial, R::Element)>] {
        &self.terms
    }

    pub fn program(&self) -> &Program<R> {
        &self.program
    }

    pub fn values(&self, point: &[R::Element]) -> Vec<R::Element> {
        self.program.evaluate(&self.ring, point)
    }

    /// The values and the Jacobian matrix.
    pub fn linearize(&self, point: &[R::Element]) -> (Vec<R::Element>, Matrix<R>) {
        let (mut entries, mut place) = (self.program.linearize(&self.ring, point), 0);
        let is_value = |_: &mut R::Element| {
            place += 1;
            place % (point.len() + 1) == 0
        };
        let values = entries.extract_if(.., is_value).collect();
        (values, Matrix::new(self.ring.clone(), self.terms.len(), point.len(), entries))
    }

    pub fn jacobian(&self, point: &[R::Element]) -> Matrix<R> {
        self.linearize(point).1
    }
}

impl<R: Inexact + OrderedRing> PolynomialMap<R> {
    /// The same polynomials, for complex points.
    pub fn complex(&self) -> PolynomialMap<Complexes<R>> {
        let complexes = Complexes::new(self.ring.clone());
        self.map(complexes.clone(), |c| complexes.real(c.clone()))
    }
}
