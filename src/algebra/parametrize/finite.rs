//! Finitely many solutions over a finite field, as functions of the roots of one polynomial.

use zeroset_impls::Univariate;
use zeroset_traits::{FiniteField, Poly, Ring, RingExt};

use crate::data::points::Point;

/// The solutions `x_i = v_i(t) / w'(t)` over a finite field, one for each root `t` of the eliminant `w`.
#[derive(Clone, Debug, PartialEq)]
pub struct FiniteParametrization<R: Ring> {
    pub(crate) form: Vec<R::Element>,
    pub(crate) factors: Vec<(Univariate<R>, usize)>,
    pub(crate) eliminant: Univariate<R>,
    pub(crate) coordinates: Vec<Univariate<R>>,
}

impl<R: Ring> FiniteParametrization<R> {
    /// The coefficients of the linear form `t = Σ form[i] · x_i`, which separates the solutions.
    pub fn form(&self) -> &[R::Element] {
        &self.form
    }

    /// Monic, square-free and coprime polynomials, each with the multiplicity of the solutions at its roots.
    pub fn factors(&self) -> &[(Univariate<R>, usize)] {
        &self.factors
    }

    /// The product `w` of the factors. Its degree is the number of distinct solutions.
    pub fn eliminant(&self) -> &Univariate<R> {
        &self.eliminant
    }

    /// The numerator `v_i` of each variable. Its degree is below that of the eliminant.
    pub fn coordinates(&self) -> &[Univariate<R>] {
        &self.coordinates
    }

    /// The same polynomials with each coefficient written as an element of `ring`.
    pub(crate) fn map<S: Ring>(&self, ring: &S, image: impl Fn(&R::Element) -> S::Element) -> FiniteParametrization<S> {
        let polynomial = |f: &Univariate<R>| f.map(ring.clone(), &image);
        FiniteParametrization {
            form: self.form.iter().map(&image).collect(),
            factors: self.factors.iter().map(|(factor, multiplicity)| (polynomial(factor), *multiplicity)).collect(),
            eliminant: polynomial(&self.eliminant),
            coordinates: self.coordinates.iter().map(polynomial).collect(),
        }
    }
}

impl<F: FiniteField> FiniteParametrization<F> {
    /// The solutions whose coordinates lie in the field.
    pub(super) fn points(&self, seed: u64) -> Vec<Point<F::Element>> {
        let (field, derivative) = (self.eliminant.ring(), self.eliminant.derivative());
        let point = |root: F::Element, multiplicity| {
            let denominator = derivative.evaluate(&root);
            let coordinate = |v: &Univariate<F>| field.div(&v.evaluate(&root), &denominator).expect("w is square-free");
            Point { coordinates: self.coordinates.iter().map(coordinate).collect(), multiplicity }
        };
        let roots =
            self.factors.iter().flat_map(|(factor, m)| factor.roots(seed).into_iter().map(move |root| (root, *m)));
        roots.map(|(root, multiplicity)| point(root, multiplicity)).collect()
    }
}
