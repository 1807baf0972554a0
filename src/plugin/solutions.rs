//! Solutions on their way from a plugin.

use zeroset_impls::{Complex64, Integer, Integers, IntegersModulo, Univariate};
use zeroset_plugin::{Answer, Number, answer as plain};
use zeroset_traits::{Error, Poly, Result};

use super::numbers::{coefficients, ends, integer, integers, number, numbers, rational, side};
use crate::algebra::parametrize::{FiniteParametrization, RationalParametrization};
use crate::algebra::solutions::{Parametrization, Solutions};
use crate::data::points::{ApproximateSolution, ComplexSolution, Disc, Point, RealSolution};
use crate::data::region::Side;
use crate::problem::system::System;

pub(super) fn to_answer(solutions: Solutions) -> Answer {
    let sides = |sides: &Vec<Side>| sides.iter().map(ends).collect();
    let disc = |disc: &Disc| [&disc.real, &disc.imaginary, &disc.radius].map(number);
    let complex = |&ComplexSolution { ref discs, is_real, multiplicity }| plain::Complex {
        discs: discs.iter().map(disc).collect(),
        is_real,
        multiplicity,
    };
    let approximate = |&ApproximateSolution { ref coordinates, multiplicity, residual }| plain::Approximate {
        coordinates: coordinates.iter().map(|z| [z.re, z.im]).collect(),
        multiplicity,
        residual,
    };
    let real = |found: &RealSolution| plain::Real { sides: sides(&found.sides), multiplicity: found.multiplicity };
    let point =
        |found: &Point| plain::Point { coordinates: numbers(&found.coordinates), multiplicity: found.multiplicity };
    let Solutions { dimension, distinct, .. } = solutions;

    let mut answer = Answer::new(solutions.guarantee);
    answer.count =
        solutions.is_counted.then(|| plain::Count { dimension, degree: number(&solutions.degree), distinct });
    answer.region = solutions.region.as_ref().map(sides);
    answer.real = solutions.real.iter().map(real).collect();
    answer.complex = solutions.complex.as_ref().map(|all| all.iter().map(complex).collect());
    answer.points = solutions.points.iter().map(point).collect();
    answer.approximate = solutions.approximate.iter().map(approximate).collect();
    answer.undecided = solutions.undecided.iter().map(sides).collect();
    answer.parametrization = solutions.parametrization.map(|found| plain::Parametrization {
        form: numbers(found.form()),
        factors: found.factors().iter().map(|(factor, multiplicity)| (coefficients(factor), *multiplicity)).collect(),
        coordinates: found.coordinates().into_iter().map(|(v, scale)| (coefficients(v), number(scale))).collect(),
    });
    answer.variables = solutions.variables;
    answer
}

fn require(holds: bool, fault: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(fault)) }
}

/// `answer` has one coordinate for each variable of `system`.
pub(super) fn to_solutions(system: &System, answer: Answer) -> Result<Solutions> {
    let p = system.characteristic();
    let has_reals = answer.real.len() + answer.approximate.len() + answer.undecided.len() > 0
        || answer.complex.is_some()
        || answer.region.is_some();
    require(if p.is_zero() { answer.points.is_empty() } else { !has_reals }, "its solutions are of another field")?;
    require(answer.variables.is_empty() || answer.variables == system.variables(), "it has other variables")?;
    let sides = |ends: &Vec<[Number; 2]>| {
        let sides: Vec<_> = ends.iter().map(side).collect();
        require(sides.iter().all(|side| side.lower <= side.upper), "a side is reversed").map(|()| sides)
    };
    let real = |found: &plain::Real| Ok(RealSolution { sides: sides(&found.sides)?, multiplicity: found.multiplicity });
    let point = |found: &plain::Point| {
        let coordinates = integers(&found.coordinates)?;
        require(coordinates.iter().all(|c| !c.is_negative() && c < p), "a coordinate is no residue")?;
        Ok(Point { coordinates, multiplicity: found.multiplicity })
    };
    let approximate = |&plain::Approximate { ref coordinates, multiplicity, residual }| ApproximateSolution {
        coordinates: coordinates.iter().map(|&[re, im]| Complex64::new(re, im)).collect(),
        multiplicity,
        residual,
    };
    let solutions = Solutions {
        region: answer.region.as_ref().map(sides).transpose()?,
        real: answer.real.iter().map(real).collect::<Result<_>>()?,
        complex: answer.complex.map(|all| all.iter().map(complex).collect()).transpose()?,
        points: answer.points.iter().map(point).collect::<Result<_>>()?,
        approximate: answer.approximate.iter().map(approximate).collect(),
        undecided: answer.undecided.iter().map(sides).collect::<Result<_>>()?,
        parametrization: answer.parametrization.map(|found| parametrization(p, &found)).transpose()?,
        ..Solutions::none(system, answer.guarantee)
    }
    .uncounted();
    let Some(plain::Count { dimension, degree, distinct }) = answer.count else { return Ok(solutions) };
    let degree = integer(&degree)?;
    let is_possible = dimension <= Some(system.variables().len()) && dimension.is_some() == degree.is_positive();
    let fits = degree >= solutions.degree && degree >= distinct.unwrap_or(0) && solutions.dimension <= dimension;
    require(is_possible && fits, "its count does not fit its solutions")?;
    Ok(Solutions { is_counted: true, dimension, degree, distinct, ..solutions })
}

fn complex(found: &plain::Complex) -> Result<ComplexSolution> {
    let disc = |parts: &[Number; 3]| {
        let [real, imaginary, radius] = parts.each_ref().map(rational);
        require(!radius.is_negative(), "a radius is negative").map(|()| Disc { real, imaginary, radius })
    };
    let discs = found.discs.iter().map(disc).collect::<Result<_>>()?;
    Ok(ComplexSolution { discs, is_real: found.is_real, multiplicity: found.multiplicity })
}

fn parametrization(p: &Integer, found: &plain::Parametrization) -> Result<Parametrization> {
    let polynomial = |coefficients: &[Number]| integers(coefficients).map(|all| Univariate::new(Integers, all));
    let factors = found.factors.iter().map(|(factor, multiplicity)| Ok((polynomial(factor)?, *multiplicity)));
    let coordinates = found.coordinates.iter().map(|(v, scale)| Ok((polynomial(v)?, integer(scale)?)));
    let (factors, coordinates): (Vec<_>, Vec<_>) =
        (factors.collect::<Result<_>>()?, coordinates.collect::<Result<_>>()?);
    let degree = factors.iter().filter_map(|(factor, _)| factor.degree()).sum();
    let fits = |(v, scale): &(Univariate<Integers>, Integer)| {
        v.degree() < Some(degree) && if p.is_zero() { !scale.is_zero() } else { *scale == 1 }
    };
    let are_proper = factors.iter().all(|(factor, multiplicity)| factor.degree() > Some(0) && *multiplicity > 0);
    require(are_proper && coordinates.iter().all(fits), "its parametrization is impossible")?;
    let form = integers(&found.form)?;
    if p.is_zero() {
        return Ok(Parametrization::Rational(RationalParametrization::new(form, factors, coordinates)));
    }
    let (residues, parts): (_, Vec<_>) =
        (IntegersModulo::new(p.clone())?, factors.iter().map(|f| f.0.clone()).collect());
    let eliminant = Univariate::product(Integers, &parts).map(Integers, |c| residues.reduce(c.clone()));
    let coordinates = coordinates.into_iter().map(|(v, _)| v).collect();
    Ok(Parametrization::Modular(FiniteParametrization { form, factors, eliminant, coordinates }))
}
