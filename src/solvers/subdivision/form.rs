//! An equation on a box, in whichever basis suits the system.

use std::sync::Arc;

use zeroset_impls::{DoubleInterval, End, Patch, Polynomial};
use zeroset_traits::{Error, Result, Sign};

use super::taylor::{Expansion, Support};
use crate::solvers::numerical::Precision;

/// The most coefficients of all equations on one box.
const MAX_COEFFICIENTS: usize = 1 << 19;

/// Taylor expansions serve where the Bernstein basis is this many times as large: their looser bounds take up to
/// ten times as many boxes.
const LEAST_SAVING: usize = 20;

/// The basis of one equation.
#[derive(Clone)]
pub(super) enum Basis {
    Bernstein(Vec<usize>),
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
            None if total <= MAX_COEFFICIENTS => Ok(bases.into_iter().map(Self::Bernstein).collect()),
            None => {
                Err(Error::limit(format!("on a box, the equations have more than {MAX_COEFFICIENTS} coefficients")))
            }
        }
    }
}

#[derive(Clone)]
pub(super) enum Form<P: Precision> {
    Bernstein(Patch<P>),
    Taylor(Expansion<P>),
}

impl<P: Precision> Form<P> {
    pub fn new(polynomial: &Polynomial<P>, basis: &Basis, domain: &[[P::Element; 2]]) -> Result<Self> {
        Ok(match basis {
            Basis::Bernstein(degrees) => Self::Bernstein(Patch::with_degrees(polynomial, degrees, domain)?),
            Basis::Taylor(support) => Self::Taylor(Expansion::new(polynomial, support.clone(), domain)),
        })
    }

    pub fn coefficients(&self) -> &[P::Element] {
        match self {
            Self::Bernstein(patch) => patch.control(),
            Self::Taylor(expansion) => &expansion.coefficients,
        }
    }

    pub fn coefficients_mut(&mut self) -> &mut [P::Element] {
        match self {
            Self::Bernstein(patch) => patch.control_mut(),
            Self::Taylor(expansion) => &mut expansion.coefficients,
        }
    }

    /// Whether the coefficients show that there is no zero.
    pub fn has_no_zero(&self) -> bool {
        match self {
            Self::Bernstein(patch) => matches!(patch.sign(), Sign::Positive | Sign::Negative),
            Self::Taylor(expansion) => Some(expansion.range()).is_some_and(|y| y.lower() > 0.0 || y.upper() < 0.0),
        }
    }

    /// Bounds on the values in the box.
    pub fn range(&self) -> DoubleInterval {
        match self {
            Self::Bernstein(patch) => patch.range(),
            Self::Taylor(expansion) => expansion.range(),
        }
    }

    /// Whether `test` holds for each axis, and the control coefficients of bounds in that variable alone.
    pub fn all_projections(&self, mut test: impl FnMut(usize, &[DoubleInterval]) -> bool) -> bool {
        match self {
            Self::Bernstein(patch) => patch.projections().iter().enumerate().all(|(axis, control)| test(axis, control)),
            Self::Taylor(expansion) => expansion.all_projections(test),
        }
    }

    /// Becomes its own part on `axis` up to the parameter `end`, less the share `start` of that. Both are on the grid.
    pub fn restrict(&mut self, axis: usize, start: f64, end: f64, scratch: &mut Vec<P::Element>) {
        match self {
            Self::Bernstein(patch) => {
                for (kept, t) in
                    [(End::Lower, end), (End::Upper, start)].into_iter().filter(|&(_, t)| 0.0 < t && t < 1.0)
                {
                    patch.keep(kept, axis, &patch.ring().double(t), scratch);
                }
            }
            Self::Taylor(expansion) => expansion.restrict(axis, start, end),
        }
    }

    /// The lower and the upper half along `axis`.
    pub fn halves(self, axis: usize) -> (Self, Self) {
        match self {
            Self::Bernstein(patch) => {
                let half = patch.ring().double(0.5);
                let (lower, upper) = patch.split(axis, &half);
                (Self::Bernstein(lower), Self::Bernstein(upper))
            }
            Self::Taylor(mut upper) => {
                let mut lower = upper.clone();
                lower.restrict(axis, 0.0, 0.5);
                upper.restrict(axis, 0.5, 1.0);
                (Self::Taylor(lower), Self::Taylor(upper))
            }
        }
    }
}
