//! A polynomial seen as univariate in one of its variables.

use zeroset_traits::{AsPoly, DensePoly, IntegralDomain, Poly, Ring};

use super::{Monomial, Polynomial, PolynomialRing};
use crate::Univariate;
use crate::sorting::Sorting;

/// A borrowed [`Polynomial`] seen as a [`Poly`] in one variable, whose coefficients are polynomials in the others.
///
/// ```
/// use zeroset_impls::{Integers, PolynomialRing};
/// use zeroset_traits::Poly;
///
/// let ring = PolynomialRing::new(Integers, ["x", "y"]);
/// let (x, y) = (ring.variable(0), ring.variable(1));
/// let f = &x * &y * &y + &x;
/// assert_eq!(f.in_variable(1).degree(), Some(2));
/// assert_eq!(f.in_variable(1).evaluate(&x).to_string(), "x^3+x");
/// ```
#[derive(Clone, Debug)]
pub struct Recursive<'a, R: Ring> {
    polynomial: &'a Polynomial<R>,
    variable: usize,
}

impl<R: Ring> Recursive<'_, R> {
    /// The coefficient of the variable's power `exponent`.
    pub fn coefficient(&self, exponent: u32) -> Polynomial<R> {
        let terms = self.polynomial.terms().iter().filter(|(m, _)| m.exponent(self.variable) == exponent);
        self.polynomial.with_sorted(terms.map(|(m, c)| (m.without(self.variable), c.clone())).collect())
    }

    /// The coefficient of the variable's highest power; zero for the zero polynomial.
    pub fn leading_coefficient(&self) -> Polynomial<R> {
        self.coefficient(self.polynomial.degree_in(self.variable))
    }

    /// The dense form, which [`PolynomialRing::from_recursive`] takes back.
    pub fn to_dense(&self) -> Univariate<PolynomialRing<R>> {
        let mut coefficients = Vec::new();
        for (exponent, coefficient) in self.terms() {
            coefficients.resize(exponent, self.ring().zero());
            coefficients.push(coefficient);
        }
        Univariate::new(self.ring().clone(), coefficients)
    }
}

impl<R: Ring> Poly for Recursive<'_, R> {
    type Ring = PolynomialRing<R>;
    type View = AsPoly;

    fn ring(&self) -> &PolynomialRing<R> {
        self.polynomial.ring()
    }

    fn terms(&self) -> impl Iterator<Item = (usize, Polynomial<R>)> {
        let mut terms: Vec<_> = self.polynomial.terms().iter().map(|t| (t.0.exponent(self.variable), t)).collect();
        terms.order_by_key(|&(exponent, _)| exponent);
        let coefficients = terms.chunk_by(|a, b| a.0 == b.0).map(|group| {
            let terms = group.iter().map(|(_, (monomial, c))| (monomial.without(self.variable), c.clone()));
            (group[0].0 as usize, self.polynomial.with_sorted(terms.collect()))
        });
        coefficients.collect::<Vec<_>>().into_iter()
    }

    fn degree(&self) -> Option<usize> {
        (!self.polynomial.is_zero()).then(|| self.polynomial.degree_in(self.variable) as usize)
    }
}

impl<R: Ring> PolynomialRing<R> {
    /// `Σ coefficients[k] · variable^k`.
    pub fn from_recursive(&self, coefficients: &Univariate<Self>, variable: usize) -> Polynomial<R> {
        self.polynomial(coefficients.coefficients().iter().enumerate().rev().flat_map(|(exponent, coefficient)| {
            let power = Monomial::power(variable, exponent as u32);
            coefficient.terms().iter().map(move |(monomial, c)| (monomial * &power, c.clone()))
        }))
    }

    /// A dense polynomial as one in `variable`.
    pub fn from_univariate(&self, polynomial: &Univariate<R>, variable: usize) -> Polynomial<R> {
        self.polynomial(polynomial.terms().map(|(exponent, c)| (Monomial::power(variable, exponent as u32), c)))
    }
}

impl<R: Ring> Polynomial<R> {
    /// This polynomial seen as univariate in `variable`.
    pub fn in_variable(&self, variable: usize) -> Recursive<'_, R> {
        Recursive { polynomial: self, variable }
    }

    /// The greatest variable that occurs, which is the one of least index; `None` for a constant.
    pub fn main_variable(&self) -> Option<usize> {
        Some(self.main_power()?.0)
    }

    /// The degree in the main variable; zero for a constant.
    pub fn main_degree(&self) -> u32 {
        self.main_power().map_or(0, |(_, exponent)| exponent)
    }

    /// The leading coefficient in the main variable; a constant is its own.
    pub fn initial(&self) -> Self {
        let Some(variable) = self.main_variable() else { return self.clone() };
        let head = &self.terms()[..self.head_length()];
        self.with_sorted(head.iter().map(|(monomial, c)| (monomial.without(variable), c.clone())).collect())
    }

    /// The polynomial without its highest power of the main variable; zero for a constant.
    pub fn tail(&self) -> Self {
        self.with_sorted(self.terms()[self.head_length()..].to_vec())
    }

    /// The polynomial with `value` in the place of `variable`.
    pub fn substitute(&self, variable: usize, value: &R::Element) -> Self {
        self.in_variable(variable).evaluate(&self.ring().constant(value.clone()))
    }

    fn main_power(&self) -> Option<(usize, u32)> {
        self.terms().first()?.0.powers().next()
    }

    fn head_length(&self) -> usize {
        let power = self.main_power();
        self.terms().partition_point(|(monomial, _)| monomial.powers().next() == power)
    }
}

impl<R: IntegralDomain> Polynomial<R> {
    /// The quotient `q` and remainder `r` in `variable` with `c^k · self = q · divisor + r`, where `c` is the leading
    /// coefficient of `divisor` and `k = max(0, deg self - deg divisor + 1)`. `None` if `divisor` is zero.
    pub fn pseudo_div_rem(&self, divisor: &Self, variable: usize) -> Option<(Self, Self)> {
        let (a, b) = (self.in_variable(variable).to_dense(), divisor.in_variable(variable).to_dense());
        let (quotient, remainder) = a.pseudo_div_rem(&b).ok()?;
        Some((self.ring().from_recursive(&quotient, variable), self.ring().from_recursive(&remainder, variable)))
    }

    /// The subresultants in `variable`, as [`Univariate::subresultants`] lists them.
    pub fn subresultants(&self, other: &Self, variable: usize) -> Vec<Self> {
        let chain = self.in_variable(variable).to_dense().subresultants(&other.in_variable(variable).to_dense());
        chain.iter().map(|subresultant| self.ring().from_recursive(subresultant, variable)).collect()
    }

    /// The resultant in `variable`.
    pub fn resultant(&self, other: &Self, variable: usize) -> Self {
        self.in_variable(variable).to_dense().resultant(&other.in_variable(variable).to_dense())
    }
}
