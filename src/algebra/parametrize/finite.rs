//! Finitely many solutions over a finite field, as functions of the roots of one polynomial.

use zeroset_impls::{Modulus, PointTree, Polynomial, Univariate};
use zeroset_traits::{Field, FiniteField, Poly, Ring};

use crate::data::points::Point;

/// Up to this many roots, Horner's rule at each is faster than a tree of products.
const FEW_ROOTS: usize = 64;

/// Square-free and coprime polynomials, each with a multiplicity.
pub(super) type Factors<R> = Vec<(Univariate<R>, usize)>;

/// The product of square-free factors.
pub(super) fn square_free_part<R: Ring>(ring: &R, factors: &[(Univariate<R>, usize)]) -> Univariate<R> {
    let mut factors = factors.iter().map(|(factor, _)| factor);
    let first = factors.next().cloned().unwrap_or_else(|| Univariate::from_integers(ring.clone(), &[1]));
    factors.fold(first, |product, factor| product * factor)
}

/// One factor for each multiplicity, by rising multiplicity.
pub(super) fn merged<R: Ring>(factors: Factors<R>) -> Factors<R> {
    let mut merged: Factors<R> = Vec::new();
    for (factor, multiplicity) in factors {
        match merged.binary_search_by_key(&multiplicity, |known| known.1) {
            Ok(place) => merged[place].0 = &merged[place].0 * &factor,
            Err(place) => merged.insert(place, (factor, multiplicity)),
        }
    }
    merged
}

/// Divides the roots of `g` out of monic `factors`, and returns the product of what was divided out.
pub(super) fn remove_roots<F: Field>(factors: &mut Factors<F>, g: &Univariate<F>) -> Univariate<F> {
    let mut removed = Univariate::from_integers(g.ring().clone(), &[1]);
    for (factor, _) in factors.iter_mut() {
        let common = factor.gcd(g);
        if common.degree() > Some(0) {
            *factor = factor.divide_exact(&common).expect("a GCD divides");
            removed *= common;
        }
    }
    factors.retain(|(factor, _)| factor.degree() > Some(0));
    removed
}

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

    /// Whether the solutions are those of `other`, whatever their multiplicities.
    pub(super) fn has_points_of(&self, other: &Self) -> bool {
        self.eliminant == other.eliminant && self.coordinates == other.coordinates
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
    /// The solutions at which none of `inequations` vanishes, without their first `hidden` coordinates; `None` if there
    /// are none.
    pub(super) fn restricted(mut self, inequations: &[Polynomial<F>], hidden: usize) -> Option<Self> {
        for g in inequations {
            let value = self.numerator(g);
            let removed = remove_roots(&mut self.factors, &value);
            if self.factors.is_empty() {
                return None;
            }
            if removed.degree() > Some(0) {
                // At a root of the new eliminant, the old derivative is `removed` times the new one.
                self.eliminant = square_free_part(removed.ring(), &self.factors);
                let modulus = Modulus::new(&self.eliminant).expect("w is monic");
                let inverse = removed.inverse_modulo(&self.eliminant).expect("w is square-free");
                self.coordinates.iter_mut().for_each(|v| *v = modulus.mul(v, &inverse));
            }
        }
        self.form.drain(..hidden);
        self.coordinates.drain(..hidden);
        Some(self)
    }

    /// The number of distinct solutions at which `g` vanishes.
    pub(super) fn zero_count(&self, g: &Polynomial<F>) -> usize {
        self.eliminant.gcd(&self.numerator(g)).degree().unwrap_or(0)
    }

    /// `w'^(deg g) · g(v / w')` modulo `w`, which vanishes where `g` does and needs no inverse.
    fn numerator(&self, g: &Polynomial<F>) -> Univariate<F> {
        let (field, derivative) = (self.eliminant.ring(), self.eliminant.derivative());
        let (modulus, degree) = (Modulus::new(&self.eliminant).expect("w is monic"), g.degree().unwrap_or(0));
        let mut sum = Univariate::new(field.clone(), Vec::new());
        for (monomial, coefficient) in g.terms() {
            let mut term = modulus.pow(&derivative, degree - monomial.degree()).scaled(coefficient);
            for (variable, exponent) in monomial.powers() {
                term = modulus.mul(&term, &modulus.pow(&self.coordinates[variable], u64::from(exponent)));
            }
            sum += term;
        }
        sum
    }

    /// The solutions whose coordinates lie in the field.
    pub(super) fn points(&self, seed: u64) -> Vec<Point<F::Element>> {
        let (field, mut roots, mut points) = (self.eliminant.ring(), Vec::new(), Vec::new());
        for (factor, multiplicity) in &self.factors {
            roots.append(&mut factor.roots(seed));
            points.resize(roots.len(), Point { coordinates: Vec::new(), multiplicity: *multiplicity });
        }
        let tree = (roots.len() > FEW_ROOTS).then(|| PointTree::new(field.clone(), &roots));
        let values = |f: &Univariate<F>| match &tree {
            Some(tree) => tree.evaluate(f),
            None => roots.iter().map(|root| f.evaluate(root)).collect(),
        };
        let invert = |slope| field.invert(slope).expect("w is square-free");
        let inverses: Vec<_> = values(&self.eliminant.derivative()).iter().map(invert).collect();
        for v in &self.coordinates {
            for ((point, value), inverse) in points.iter_mut().zip(values(v)).zip(&inverses) {
                point.coordinates.push(field.mul(&value, inverse));
            }
        }
        points
    }
}
