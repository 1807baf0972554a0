//! Equations whose coefficients are known exactly or within bounds.

use zeroset_impls::{Enclosures, Monomial, Polynomial, PolynomialRing, Rational, Rationals, RealFloats};
use zeroset_traits::{Error, Result, Ring};

use super::map::PolynomialMap;
use super::precision::Precision;
use crate::data::region::Side;
use crate::problem::system::System;

/// The highest degree in one variable that a numerical method accepts.
const MAX_DEGREE: u32 = 1 << 12;

/// Nonzero equations over the reals. Each is scaled by a power of two, so that its largest coefficient is near one.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    pub variables: Vec<String>,
    pub terms: Vec<Vec<(Monomial, Side)>>,
}

impl Equations {
    pub fn of_system(system: &System) -> Result<Self> {
        if !system.characteristic().is_zero() {
            return Err(Error::invalid("a numerical method needs characteristic 0"));
        }
        if !system.inequations().is_empty() {
            return Err(Error::invalid("a numerical method takes no inequations"));
        }
        Self::new(system.variables(), system.equations())
    }

    pub fn new<R: Enclosures>(variables: &[String], polynomials: &[Polynomial<R>]) -> Result<Self> {
        if variables.is_empty() {
            return Err(Error::invalid("a numerical method needs at least one variable"));
        }
        let mut equations = Vec::new();
        for polynomial in polynomials.iter().filter(|polynomial| !polynomial.is_zero()) {
            if polynomial.ring().variables() != variables {
                return Err(Error::invalid("the equations have different variables"));
            }
            if polynomial.degrees().powers().any(|(_, exponent)| exponent > MAX_DEGREE) {
                return Err(Error::limit(format!("a numerical method takes degrees up to {MAX_DEGREE}")));
            }
            let bounds = polynomial.terms().iter().map(|(_, c)| polynomial.ring().base().rational_bounds(c));
            let bounds: Option<Vec<_>> = bounds.collect();
            let bounds = bounds.ok_or_else(|| Error::invalid("a coefficient is unbounded or not a number"))?;
            let sides = bounds.into_iter().map(|[lower, upper]| Side { lower, upper });
            equations.push(polynomial.terms().iter().map(|(monomial, _)| monomial.clone()).zip(sides).collect());
        }
        Ok(Self { variables: variables.to_vec(), terms: equations }.normalized())
    }

    /// The equations, each divided by about its largest coefficient.
    pub(super) fn normalized(mut self) -> Self {
        for terms in &mut self.terms {
            let size = |c: &Rational| c.numer().significant_bits() as isize - c.denom().significant_bits() as isize;
            let ends = terms.iter().flat_map(|(_, side)| [&side.lower, &side.upper]);
            let scale = ends.filter(|c| !c.is_zero()).map(size).max().unwrap_or(0);
            for (_, Side { lower, upper }) in terms {
                *lower >>= scale;
                *upper >>= scale;
            }
        }
        self
    }

    /// The member of the family with the least coefficients: for exact equations, themselves.
    pub fn system(&self) -> System {
        let ring = PolynomialRing::new(Rationals, &self.variables);
        let polynomial =
            |terms: &Vec<(Monomial, Side)>| ring.polynomial(terms.iter().map(|(m, c)| (m.clone(), c.lower.clone())));
        System::new(ring.clone(), self.terms.iter().map(polynomial).collect()).expect("the equations are of this ring")
    }

    /// The family in which each coefficient may be off by the fraction `relative` of itself.
    pub fn widened(mut self, relative: f64) -> Result<Self> {
        let relative = Rational::from_f64(relative).filter(|relative| (0..1).contains(relative));
        let relative = relative.ok_or_else(|| Error::invalid("the tolerance must be at least 0 and below 1"))?;
        for (_, Side { lower, upper }) in self.terms.iter_mut().flatten() {
            *lower -= lower.clone().abs() * &relative;
            *upper += upper.clone().abs() * &relative;
        }
        Ok(self)
    }

    pub fn is_exact(&self) -> bool {
        self.terms.iter().flatten().all(|(_, side)| side.lower == side.upper)
    }

    pub fn is_square(&self) -> bool {
        self.terms.len() == self.variables.len()
    }

    /// Whether every member of the family vanishes at `point`, as far as exact evaluation shows.
    pub fn vanish_at(&self, point: &[Rational]) -> bool {
        self.is_exact() && self.over(Rationals, |side| side.lower.clone()).values(point).iter().all(Rational::is_zero)
    }

    pub fn over<R: Ring>(&self, ring: R, image: impl Fn(&Side) -> R::Element) -> PolynomialMap<R> {
        let images = |terms: &Vec<(Monomial, Side)>| terms.iter().map(|(m, c)| (m.clone(), image(c))).collect();
        PolynomialMap::new(ring, self.variables.len(), self.terms.iter().map(images).collect())
    }

    /// Enclosures of the whole family.
    pub fn enclosed<P: Precision>(&self, ring: P) -> PolynomialMap<P> {
        self.over(ring, |side| ring.between(&side.lower, &side.upper))
    }

    /// The member in the middle of the family, rounded.
    pub fn rounded<F: RealFloats>(&self, field: F) -> PolynomialMap<F> {
        self.over(field.clone(), |side| field.nearest(&((side.lower.clone() + &side.upper) >> 1u32)))
    }
}
