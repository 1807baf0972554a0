//! The exact solver: system → basis → parametrization → boxes or points.

mod line;
mod proof;
#[cfg(test)]
mod tests;

use zeroset_impls::{Integers, Rationals};
use zeroset_traits::{Context, Error, Guarantee, Poly, Result, Solver};

use self::proof::Claim;
use crate::algebra::characteristic::{FieldVisitor, ResidueField};
use crate::algebra::groebner::{F4, Ideal};
use crate::algebra::parametrize::{FiniteFieldSolver, Variety, variety};
use crate::data::points::Point;
use crate::data::system::System;
use crate::solvers::solutions::{Parametrization, Solutions};

/// Solves a [`System`] through a Gröbner basis and a rational parametrization.
///
/// Over the rationals it boxes the real solutions, and over a prime field it lists the points. Where there are
/// infinitely many solutions, it gives their dimension and degree. Inequations remove the components on which they
/// fail.
///
/// ```
/// use zeroset::prelude::*;
///
/// let system: System = "x^2 + y^2 = 4, x*y = 1".parse()?;
/// let solutions = ExactSolver::default().solve(&system, &Context::default())?;
/// assert_eq!(solutions.real.len(), 4);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExactSolver {
    precision: u32,
    certification: bool,
    complex: bool,
    parametrization: bool,
}

impl Default for ExactSolver {
    fn default() -> Self {
        Self { precision: 64, certification: false, complex: false, parametrization: false }
    }
}

impl ExactSolver {
    /// The solver whose boxes have no side above `2^-bits · max(1, |x|)`. The default is 64.
    pub fn with_precision(self, bits: u32) -> Self {
        Self { precision: bits, ..self }
    }

    /// Whether to enclose the complex solutions too, which needs characteristic zero.
    pub fn with_complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// Whether to prove the whole answer, however long that takes. Small systems are proved without it.
    pub fn with_certification(self, certification: bool) -> Self {
        Self { certification, ..self }
    }

    /// Whether the answer keeps the [`Parametrization`].
    pub fn with_parametrization(self, parametrization: bool) -> Self {
        Self { parametrization, ..self }
    }
}

impl Solver<System> for ExactSolver {
    type Answer = Solutions;

    fn name(&self) -> &str {
        "groebner"
    }

    fn solve(&self, system: &System, context: &Context) -> Result<Solutions> {
        Run { solver: self, system, context }.visit(system.characteristic())
    }
}

struct Run<'a> {
    solver: &'a ExactSolver,
    system: &'a System,
    context: &'a Context,
}

impl FieldVisitor for Run<'_> {
    type Output = Solutions;

    fn rationals(self) -> Result<Solutions> {
        let Self { solver, system, context } = self;
        let method = F4::default().with_certification(solver.certification);
        let ideal = Ideal::of_system(system, Rationals, &method, context)?;
        let (variety, guarantee) = variety(&ideal, context)?;
        let prove = |claim: Claim<'_>| match guarantee {
            Guarantee::Proved => Ok(guarantee),
            _ => proof::guarantee(&ideal, claim, solver.certification, context),
        };
        let mut solutions = Solutions::none(system, guarantee);
        let found = match variety {
            Variety::Finite(found) => found,
            Variety::Other(leading) => {
                (solutions.dimension, solutions.degree) = leading.dimension_and_degree();
                solutions.guarantee = prove(Claim::Size(solutions.dimension, &solutions.degree))?;
                solutions.complex = (solver.complex && solutions.dimension.is_none()).then(Vec::new);
                return Ok(solutions);
            }
        };
        solutions.guarantee = prove(Claim::Points(&found))?;
        let degree: usize = found.factors().iter().map(|(factor, m)| factor.degree().unwrap_or(0) * m).sum();
        (solutions.dimension, solutions.degree, solutions.distinct) =
            (Some(0), degree.into(), found.eliminant().degree());
        if solver.complex {
            solutions.set_complex(found.complex_solutions(solver.precision, context)?);
        } else {
            solutions.real = found.real_solutions(solver.precision, context)?;
        }
        solutions.parametrization = solver.parametrization.then_some(Parametrization::Rational(found));
        Ok(solutions)
    }

    fn residues<F: ResidueField>(self, field: F) -> Result<Solutions> {
        let Self { solver, system, context } = self;
        if solver.complex {
            return Err(Error::invalid("complex solutions need characteristic 0"));
        }
        let ideal =
            Ideal::of_system(system, field.clone(), &F4::default().with_certification(solver.certification), context)?;
        let found = FiniteFieldSolver::default().with_certification(solver.certification).solve(&ideal, context)?;
        let residue = |element: &F::Element| field.representative(element);
        let point = |point: &Point<F::Element>| Point {
            coordinates: point.coordinates.iter().map(residue).collect(),
            multiplicity: point.multiplicity,
        };
        let mut points: Vec<_> = found.points.iter().map(point).collect();
        points.sort();
        let parametrization = found.parametrization.filter(|_| solver.parametrization);
        Ok(Solutions {
            dimension: found.dimension,
            degree: found.degree,
            distinct: found.distinct,
            points,
            parametrization: parametrization.map(|found| Parametrization::Modular(found.map(&Integers, residue))),
            ..Solutions::none(system, found.guarantee)
        })
    }
}
