//! An equation on a box, in whichever basis suits the system.

use std::sync::Arc;

use zeroset_impls::{DoubleInterval, Patch, Polynomial, tensor_projections};
use zeroset_traits::{Error, Result, Sign};

use super::taylor::Support;
use crate::numeric::precision::Precision;

/// The most coefficients of all equations on one box.
const MAX_COEFFICIENTS: usize = 1 << 19;

/// Taylor expansions serve where the Bernstein basis is this many times as large: their looser bounds take up to
/// ten times as many boxes.
const LEAST_SAVING: usize = 20;

/// The basis of one equation.
#[derive(Clone)]
pub(super) enum Basis {
    Bernstein(Arc<[usize]>),
    Taylor(Arc<Support>),
}

impl Basis {
    /// One for each of `equations`. They are all the same if the equations are to be `combined`.
    pub fn choose<P: Precision>(equations: &[Polynomial<P>], combined: bool) -> Result<Vec<Self>> {
        let variables = equations[0].ring().variables().len();
        let degrees = |equations: &[Polynomial<P>]| -> Vec<usize> {
            let degree = |axis| equations.iter().map(|f| f.degree_in(axis) as usize).max().unwrap_or(0);
            (0..variables).map(degree).collect()
        };
        let bases: Vec<_> = if combined {
            vec![degrees(equations); equations.len()]
        } else {
            equations.chunks(1).map(degrees).collect()
        };
        let size = |degrees: &Vec<usize>| degrees.iter().fold(1, |size: usize, d| size.saturating_mul(d + 1));
        let total = bases.iter().map(size).fold(0, usize::saturating_add);
        let monomials = equations.iter().flat_map(|f| f.terms().iter().map(|(monomial, _)| monomial));
        let most = (total / LEAST_SAVING).min(MAX_COEFFICIENTS) / equations.len().max(variables);
        match Support::new(monomials, variables, most) {
            Some(support) => Ok(vec![Self::Taylor(Arc::new(support)); equations.len()]),
            None if total <= MAX_COEFFICIENTS => {
                Ok(bases.into_iter().map(|degrees| Self::Bernstein(degrees.into())).collect())
            }
            None => {
                Err(Error::limit(format!("on a box, the equations have more than {MAX_COEFFICIENTS} coefficients")))
            }
        }
    }
}

/// The coefficients of an equation on a box. The box itself is kept once, by its cell.
#[derive(Clone)]
pub(super) struct Form<P: Precision> {
    ring: P,
    basis: Basis,
    pub coefficients: Vec<P::Element>,
}

impl<P: Precision> Form<P> {
    pub fn new(polynomial: &Polynomial<P>, basis: &Basis, domain: &[[P::Element; 2]]) -> Result<Self> {
        let coefficients = match basis {
            Basis::Bernstein(degrees) => Patch::<P>::with_degrees(polynomial, degrees, domain)?.control().to_vec(),
            Basis::Taylor(support) => support.expansion(polynomial, domain),
        };
        Ok(Self { ring: *polynomial.ring().base(), basis: basis.clone(), coefficients })
    }

    /// Whether the coefficients show that there is no zero.
    pub fn has_no_zero(&self) -> bool {
        match self.basis {
            Basis::Bernstein(_) => {
                let first = self.ring.sign(&self.coefficients[0]);
                matches!(first, Sign::Positive | Sign::Negative)
                    && self.coefficients.iter().all(|b| self.ring.sign(b) == first)
            }
            Basis::Taylor(_) => Some(self.range()).is_some_and(|y| y.lower() > 0.0 || y.upper() < 0.0),
        }
    }

    fn bounds(&self) -> impl Iterator<Item = DoubleInterval> {
        self.coefficients.iter().map(|b| self.ring.double_bounds(b))
    }

    /// Bounds on the values in the box.
    pub fn range(&self) -> DoubleInterval {
        match &self.basis {
            Basis::Bernstein(_) => self.bounds().reduce(DoubleInterval::hull).expect("there is a coefficient"),
            Basis::Taylor(support) => support.range(self.ring, &self.coefficients),
        }
    }

    /// Whether `test` holds for each axis, and the control coefficients of bounds in that variable alone.
    pub fn all_projections(&self, mut test: impl FnMut(usize, &[DoubleInterval]) -> bool) -> bool {
        match &self.basis {
            Basis::Bernstein(degrees) => {
                let projections = tensor_projections(&mut self.bounds().collect::<Vec<_>>(), degrees);
                projections.iter().enumerate().all(|(axis, control)| test(axis, control))
            }
            Basis::Taylor(support) => support.all_projections(self.ring, &self.coefficients, test),
        }
    }

    /// Becomes its own part on `axis` up to the parameter `end`, less the share `start` of that. Both are on the grid.
    pub fn restrict(&mut self, axis: usize, start: f64, end: f64, scratch: &mut Vec<P::Element>) {
        let Self { ring, basis, coefficients } = self;
        match basis {
            Basis::Bernstein(degrees) => {
                scratch.resize(coefficients.len(), ring.zero());
                if end < 1.0 {
                    ring.de_casteljau(coefficients, scratch, shape(degrees, axis), &ring.double(end));
                    std::mem::swap(coefficients, scratch);
                }
                if start > 0.0 {
                    ring.de_casteljau(coefficients, scratch, shape(degrees, axis), &ring.double(start));
                }
            }
            Basis::Taylor(support) => support.restrict(*ring, coefficients, axis, [start, end]),
        }
    }

    /// The lower and the upper half along `axis`.
    pub fn halves(self, axis: usize) -> (Self, Self) {
        let (ring, mut lower, mut upper) = (self.ring, self.clone(), self);
        match &upper.basis {
            Basis::Bernstein(degrees) => {
                ring.de_casteljau(
                    &mut upper.coefficients,
                    &mut lower.coefficients,
                    shape(degrees, axis),
                    &ring.double(0.5),
                );
            }
            Basis::Taylor(support) => {
                support.restrict(ring, &mut lower.coefficients, axis, [0.0, 0.5]);
                support.restrict(ring, &mut upper.coefficients, axis, [0.5, 1.0]);
            }
        }
        (lower, upper)
    }
}

/// The number of control coefficients along `axis`, and the distance between two of them.
fn shape(degrees: &[usize], axis: usize) -> [usize; 2] {
    [degrees[axis] + 1, degrees[axis + 1..].iter().map(|degree| degree + 1).product()]
}
