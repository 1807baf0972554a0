//! The exact solver as counted work, with its real solutions as points.

use zeroset_impls::{Integer, Monomial, PolynomialRing, Rational, Rationals};
use zeroset_traits::{Context, DensePoly, Error, Guarantee, Result, Solver};

use crate::algebra::algebraic::RealAlgebraic;
use crate::algebra::algebraic::bivariate::Dense;
use crate::algebra::algebraic::field::{Coordinate, NumberField};
use crate::algebra::algebraic::point::Point;
use crate::algebra::algebraic::resultant::{Integral, words};
use crate::algebra::exact::ExactSolver;
use crate::algebra::parametrize::RationalParametrization;
use crate::algebra::solutions::Parametrization;
use crate::problem::system::System;

/// The work between two polls of the exact solver on a tiny system.
const POLL_COST: u64 = 3_000;

/// Runs a solver of `equations` as counted work. It counts its matrices and primes itself, and its other
/// steps, which grow with the terms and degrees, are counted by their polls.
pub(super) fn counted<T>(
    equations: &[Integral],
    context: &Context,
    solve: impl FnOnce(&Context) -> Result<T>,
) -> Result<T> {
    let price = POLL_COST + equations.iter().map(|f| 8 * words(f) * f.degree().unwrap_or(0)).sum::<u64>();
    context.charge(20 * price)?;
    solve(&context.metered(price))
}

/// The solutions of some equations.
pub(super) enum Variety {
    /// The real ones, where the complex ones are finitely many.
    Finite(Vec<Point>),
    /// The dimension of infinitely many complex solutions.
    Infinite(usize),
}

/// The system of `equations` in a ring of `variables`, among which are all that occur.
pub(super) fn system(equations: &[Integral], variables: &[usize]) -> Result<System> {
    let ring = PolynomialRing::new(Rationals, (0..variables.len()).map(|k| format!("x{k}")));
    let place = |variable| variables.iter().position(|&known| known == variable).expect("it is among them");
    let term = |(m, c): &(Monomial, Integer)| (Monomial::from_powers(m.powers().map(|(v, e)| (place(v), e))), c.into());
    let equations = equations.iter().map(|f| ring.polynomial(f.terms().iter().map(term))).collect();
    System::new(ring, equations)
}

/// The solutions of `equations` in `variables`, and what their completeness rests on. The points are not proved.
pub(super) fn variety(equations: &[Integral], variables: &[usize], context: &Context) -> Result<(Variety, Guarantee)> {
    let solver = ExactSolver::default().with_precision(1).with_parametrization(true);
    let system = system(equations, variables)?;
    let found = counted(equations, context, |context| solver.solve(&system, context))?;
    let variety = match (found.dimension, &found.parametrization) {
        (Some(dimension @ 1..), _) => Variety::Infinite(dimension),
        _ if found.real.is_empty() => Variety::Finite(Vec::new()),
        (_, Some(Parametrization::Rational(parametrization))) => {
            Variety::Finite(real_points(parametrization, context)?)
        }
        _ => return Err(Error::undecided("the exact solver gave no parametrization")),
    };
    Ok((variety, found.guarantee))
}

fn real_points(parametrization: &RationalParametrization, context: &Context) -> Result<Vec<Point>> {
    // Over a common denominator.
    let scale = parametrization.coordinates().iter().fold(Integer::from(1), |common, (_, c)| common.lcm(c));
    let numerator = |(v, c): &(Dense, Integer)| v.clone().scaled(&(scale.clone() / c));
    let numerators: Vec<_> = parametrization.coordinates().iter().map(numerator).collect();
    let denominator = parametrization.eliminant().derivative().scaled(&scale);
    let (metered, mut points) = (context.metered(POLL_COST), Vec::new());
    for (square_free, _) in parametrization.factors() {
        for (factor, _) in square_free.factors(&metered)? {
            for (t, _) in RealAlgebraic::roots(&factor, &metered)? {
                points.push(Point(match t.as_rational() {
                    Some(t) => {
                        let value =
                            |f: &Dense| f.coefficients().iter().rev().fold(Rational::new(), |sum, c| sum * t + c);
                        numerators.iter().map(|v| Coordinate::Rational(value(v) / value(&denominator))).collect()
                    }
                    None => NumberField::with_modulus(t, &factor).quotients(
                        numerators.clone(),
                        denominator.clone(),
                        context,
                    )?,
                }));
            }
        }
    }
    Ok(points)
}
