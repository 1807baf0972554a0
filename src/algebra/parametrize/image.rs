//! A parametrization as a list of numbers, which is what the lifting from primes to the rationals works on.
//!
//! The order of the numbers, and the text that defines them, are part of the format of checkpoints.

use zeroset_impls::maps::Coefficientwise;
use zeroset_impls::{Integer, Integers, Polynomial, PrimeField, Rational, Rationals, Univariate, parallel};
use zeroset_traits::{DensePoly, Poly, RingMap};

use super::finite::FiniteParametrization;
use super::problem::Problem;
use super::rational::RationalParametrization;
use crate::algebra::modular::{Fraction, Image, listed};

/// From this many solutions on, the numerators are worth sharing between threads.
const PARALLEL_DEGREE: usize = 128;

/// `polynomials` modulo a prime; `None` if it divides a denominator.
pub(super) fn residues(
    polynomials: &[Polynomial<Rationals>],
    field: PrimeField,
) -> Option<Vec<Polynomial<PrimeField>>> {
    let Some(first) = polynomials.first() else { return Some(Vec::new()) };
    Coefficientwise::reduction(&first.ring().over(field)).apply_all(polynomials).ok()
}

/// The [definition](crate::algebra::modular::Task::definition) of the numbers of an [`image`].
pub(super) fn definition(
    problem: &Problem<Rationals>,
    form: &[i64],
    reference: &FiniteParametrization<PrimeField>,
) -> String {
    let factors = listed(degrees(reference).map(|(degree, multiplicity)| format!("{degree}^{multiplicity}")), ",");
    let equations = listed(problem.ideal.generators().iter().chain(&problem.deferred), ",");
    let inequations = listed(problem.inequations.iter().map(|g| format!(",{g}!=0")), "");
    format!("parametrization\n{equations}{inequations}\n{}\n{factors}", listed(form, ","))
}

/// The degree and the multiplicity of each factor.
pub(super) fn degrees(parametrization: &FiniteParametrization<PrimeField>) -> impl Iterator<Item = (usize, usize)> {
    parametrization.factors.iter().map(|(factor, multiplicity)| (factor.degree().unwrap_or(0), *multiplicity))
}

/// The factors and then the numerators, each from its highest coefficient down, so that denominators grow slowly.
/// `None` if the factors of `found` have other degrees than those of the `reference`, which is another image.
pub(super) fn image(
    reference: &FiniteParametrization<PrimeField>,
    found: &FiniteParametrization<PrimeField>,
) -> Option<Image> {
    let distinct = found.eliminant.degree().filter(|_| degrees(reference).eq(degrees(found)))?;
    let factors = found.factors.iter().flat_map(|(factor, _)| factor.coefficients().iter().rev().copied());
    let numerators = found.coordinates.iter().flat_map(|v| (0..distinct).rev().map(|exponent| v.coefficient(exponent)));
    Some(Image { field: *found.eliminant.ring(), residues: factors.chain(numerators).collect() })
}

/// Undoes [`image`].
pub(super) fn assemble(
    reference: &FiniteParametrization<PrimeField>,
    form: &[i64],
    mut fractions: &[Fraction],
) -> RationalParametrization {
    let polynomial = |fractions: &[Fraction]| {
        let (denominator, mut coefficients) = Fraction::clear_denominators(fractions);
        coefficients.reverse();
        (Univariate::new(Integers, coefficients), denominator)
    };
    let (mut factors, mut leading, mut distinct) = (Vec::new(), Integer::from(1), 0);
    for (degree, multiplicity) in degrees(reference) {
        let (factor, denominator) = polynomial(&fractions[..=degree]);
        factors.push((factor, multiplicity));
        (leading, distinct, fractions) = (leading * denominator, distinct + degree, &fractions[degree + 1..]);
    }
    // The images are those of the monic eliminant; the integer one is `leading` times as large.
    let coordinate = |fractions: &[Fraction]| {
        let (numerator, denominator) = polynomial(fractions);
        let (scale, denominator) = Rational::from((&leading, denominator)).into_numer_denom();
        (numerator.scaled(&scale), denominator)
    };
    let coordinates = parallel::map_if(distinct >= PARALLEL_DEGREE, fractions.chunks(distinct), coordinate);
    RationalParametrization::new(form.iter().map(|&weight| weight.into()).collect(), factors, coordinates)
}
