//! The type and its ring operations.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

use zeroset_traits::{AsDense, DensePoly, Poly, Ring, generic};

use crate::formatting::write_sum;
use crate::operators::polynomial_operators;

/// A dense polynomial in one variable over `R`.
///
/// # Panics
/// An operator panics if its operands belong to different rings. `sum()` and `product()` panic on an empty iterator,
/// which does not tell the ring, unless they are asked for an `Option`.
///
/// ```
/// use zeroset_impls::{Integers, Univariate};
///
/// let f = Univariate::from_integers(Integers, &[-1, 1]);
/// assert_eq!((&f * &f).to_string(), "x^2-2*x+1");
/// assert_eq!((2 * f.pow(2) + 1).to_string(), "2*x^2-4*x+3");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Univariate<R: Ring> {
    ring: R,
    /// Constant first; the last is not zero.
    coefficients: Vec<R::Element>,
}

impl<R: Ring> Univariate<R> {
    /// The polynomial with these coefficients, constant first.
    pub fn new(ring: R, mut coefficients: Vec<R::Element>) -> Self {
        generic::canonicalize(&ring, &mut coefficients);
        Self::from_canonical(ring, coefficients)
    }

    fn from_canonical(ring: R, mut coefficients: Vec<R::Element>) -> Self {
        generic::trim(&ring, &mut coefficients);
        Self { ring, coefficients }
    }

    /// `coefficient · x^exponent`.
    pub fn monomial(ring: R, coefficient: R::Element, exponent: usize) -> Self {
        let mut coefficients = vec![ring.zero(); exponent];
        coefficients.push(coefficient);
        Self::new(ring, coefficients)
    }

    /// The polynomial with the images of these integers as coefficients, constant first.
    pub fn from_integers(ring: R, coefficients: &[i64]) -> Self {
        let coefficients = coefficients.iter().map(|&value| ring.integer(value)).collect();
        Self::new(ring, coefficients)
    }

    /// The product of `factors`, over a balanced tree.
    pub fn product(ring: R, factors: &[Self]) -> Self {
        match factors {
            [] => Self::new(ring.clone(), vec![ring.one()]),
            [only] => only.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                Self::product(ring.clone(), left) * Self::product(ring, right)
            }
        }
    }

    /// The coefficients, constant first.
    pub fn into_coefficients(self) -> Vec<R::Element> {
        self.coefficients
    }

    /// The coefficient of `x^exponent`.
    pub fn coefficient(&self, exponent: usize) -> R::Element {
        self.coefficients.get(exponent).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// The coefficient of the highest power; `None` for the zero polynomial.
    pub fn leading_coefficient(&self) -> Option<&R::Element> {
        self.coefficients.last()
    }

    /// The polynomial over `ring` whose coefficients are the images under `image`.
    pub fn map<S: Ring>(&self, ring: S, image: impl FnMut(&R::Element) -> S::Element) -> Univariate<S> {
        Univariate::new(ring, self.coefficients.iter().map(image).collect())
    }

    /// `factor · self`.
    pub fn scaled(mut self, factor: &R::Element) -> Self {
        self.ring.scale(&mut self.coefficients, &generic::canonical(&self.ring, factor));
        Self::from_canonical(self.ring, self.coefficients)
    }

    /// `self(x + shift)`.
    pub fn shifted(mut self, shift: &R::Element) -> Self {
        self.ring.taylor_shift(&mut self.coefficients, &generic::canonical(&self.ring, shift));
        self
    }

    /// `self(inner)`.
    ///
    /// # Panics
    /// If `inner` is over another ring.
    pub fn compose(&self, inner: &Self) -> Self {
        self.assert_same_ring(inner);
        self.coefficients.iter().rev().fold(self.constant(0), |value, c| value * inner + self.with(vec![c.clone()]))
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        self.with(terms.map(|(c, exponent)| self.ring.mul(c, &self.ring.integer(exponent))).collect())
    }

    /// The polynomial as text in the variable `name`; `Display` calls it `x`.
    pub fn display<'a>(&'a self, name: &'a str) -> impl fmt::Display {
        Named { polynomial: self, name }
    }

    /// Another polynomial over the same ring.
    pub(crate) fn with(&self, coefficients: Vec<R::Element>) -> Self {
        Self::from_canonical(self.ring.clone(), coefficients)
    }

    /// An integer as a polynomial over the same ring.
    fn constant(&self, value: i64) -> Self {
        self.with(vec![self.ring.integer(value)])
    }

    pub(crate) fn assert_same_ring(&self, other: &Self) {
        assert!(self.ring == other.ring, "polynomials over different rings: {:?} and {:?}", self.ring, other.ring);
    }

    fn zip_with(&self, other: &Self, operation: impl Fn(&R, &R::Element, &R::Element) -> R::Element) -> Self {
        self.assert_same_ring(other);
        let (zero, a, b) = (self.ring.zero(), &self.coefficients, &other.coefficients);
        let at = |index| operation(&self.ring, a.get(index).unwrap_or(&zero), b.get(index).unwrap_or(&zero));
        self.with((0..a.len().max(b.len())).map(at).collect())
    }
}

impl<R: Ring> Poly for Univariate<R> {
    type Ring = R;
    type View = AsDense;

    fn ring(&self) -> &R {
        &self.ring
    }

    fn terms(&self) -> impl Iterator<Item = (usize, R::Element)> {
        generic::dense_terms(&self.ring, &self.coefficients)
    }
}

impl<R: Ring> DensePoly for Univariate<R> {
    fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }
}

impl<R: Ring> Add for &Univariate<R> {
    type Output = Univariate<R>;

    fn add(self, other: Self) -> Univariate<R> {
        self.zip_with(other, R::add)
    }
}

impl<R: Ring> Sub for &Univariate<R> {
    type Output = Univariate<R>;

    fn sub(self, other: Self) -> Univariate<R> {
        self.zip_with(other, R::sub)
    }
}

impl<R: Ring> Mul for &Univariate<R> {
    type Output = Univariate<R>;

    fn mul(self, other: Self) -> Univariate<R> {
        self.assert_same_ring(other);
        self.with(self.ring.polynomial_product(&self.coefficients, &other.coefficients))
    }
}

impl<R: Ring> Neg for &Univariate<R> {
    type Output = Univariate<R>;

    fn neg(self) -> Univariate<R> {
        self.map(self.ring.clone(), |c| self.ring.neg(c))
    }
}

polynomial_operators!(Univariate);

impl<R: Ring<Element: Eq>> Eq for Univariate<R> {}

impl<R: Ring<Element: Hash>> Hash for Univariate<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients.hash(state);
    }
}

struct Named<'a, R: Ring> {
    polynomial: &'a Univariate<R>,
    name: &'a str,
}

impl<R: Ring> fmt::Display for Named<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Univariate { ring, coefficients } = self.polynomial;
        let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c));
        write_sum(out, ring, terms.map(|(k, c)| (c, [(self.name, k as u64)])))
    }
}

impl<R: Ring> fmt::Display for Univariate<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display("x").fmt(out)
    }
}
