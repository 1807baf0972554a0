//! The parametrization over the rationals, from its images modulo primes.

use rayon::prelude::*;
use zeroset_impls::{Integer, Integers, Monomial, Polynomial, PrimeField, Rational, Rationals, Univariate};
use zeroset_traits::{Context, DensePoly, Guarantee, Poly, Result};

use super::algebra::Algebra;
use super::search::{Found, Weights, search};
use super::{FiniteParametrization, RationalParametrization, bivariate};
use crate::algebra::groebner::f4::Strategy;
use crate::algebra::groebner::rational::ModularIdeal;
use crate::algebra::groebner::{F4, Ideal, MonomialIdeal};
use crate::algebra::modular::{Fraction, Image, Primes, Task, listed, until_lucky};

/// The solution set of an ideal over the rationals.
pub(crate) enum Variety {
    Finite(RationalParametrization),
    /// Empty or infinite, with the leading ideal that says so.
    Other(MonomialIdeal),
}

/// The variety of `ideal`, on which two independent runs of F4 agree; in one variable, that of a GCD.
pub(crate) fn variety(ideal: &Ideal<Rationals>, context: &Context) -> Result<(Variety, Guarantee)> {
    if ideal.ring().variables().len() == 1 {
        return Ok((on_a_line(ideal), ideal.guarantee()));
    }
    if ideal.generators().len() <= 1 && ideal.ring().variables().len() > 1 {
        let basis = F4::default().graded_basis(ideal, context)?;
        return Ok((Variety::Other(MonomialIdeal::leading(&basis.skeleton)), basis.guarantee));
    }
    let modular = ModularIdeal::new(ideal);
    let mut primes = modular.primes(context);
    if let Some(found) = bivariate::rational(ideal.generators(), &mut primes, context)? {
        return Ok((Variety::Finite(found), Guarantee::Probable));
    }
    Ok((until_lucky(|| attempt(ideal, &modular, &mut primes, context))?, Guarantee::Probable))
}

fn on_a_line(ideal: &Ideal<Rationals>) -> Variety {
    let generators = ideal.generators().iter().filter_map(|f| f.to_univariate(0));
    let gcd = generators.fold(Univariate::new(Integers, Vec::new()), |gcd, f| gcd.gcd(&f.integer_multiple()));
    let factors = gcd.square_free_factors();
    let Some(w) = factors.iter().map(|(factor, _)| factor.clone()).reduce(|product, factor| product * factor) else {
        return Variety::Other(MonomialIdeal::new(1, gcd.degree().map(|_| Monomial::one()).into_iter().collect()));
    };
    // t · w' - deg w · w is congruent to t · w' and of lower degree than w.
    let degree = w.coefficients().len() as i64 - 1;
    let numerator = w.coefficients().iter().zip(-degree..).map(|(c, factor)| Integer::from(c * factor)).collect();
    Variety::Finite(RationalParametrization::new(
        vec![1.into()],
        factors,
        vec![(Univariate::new(Integers, numerator), 1.into())],
    ))
}

fn attempt(
    ideal: &Ideal<Rationals>,
    modular: &ModularIdeal,
    primes: &mut Primes,
    context: &Context,
) -> Result<Option<Variety>> {
    let method = F4::default();
    let (first, second) = (modular.fresh_image(primes)?, modular.fresh_image(primes)?);
    let learn = || method.input(&second).learn(&context.muted());
    // A spare thread learns at once, although that is wasted if there are infinitely many solutions.
    let (independent, early) = if modular.is_tiny() || rayon::current_num_threads() == 1 {
        (method.graded_basis(&first, context)?, None)
    } else {
        let (independent, learnt) = rayon::join(|| method.graded_basis(&first, context), learn);
        (independent?, Some(learnt?))
    };
    let leading = MonomialIdeal::leading(&independent.skeleton);
    if !leading.is_zero_dimensional() {
        let other = early.map_or_else(|| method.graded_basis(&second, context), |(learnt, _)| Ok(learnt))?;
        return Ok((MonomialIdeal::leading(&other.skeleton) == leading).then_some(Variety::Other(leading)));
    }
    let (learnt, trace) = early.map_or_else(learn, Ok)?;
    if MonomialIdeal::leading(&learnt.skeleton) != leading {
        return Ok(None);
    }
    let algebra = Algebra::new(learnt, Strategy::Probabilistic)?;
    let Found::Parametrization(shape, mut recipe, _) = search(&algebra, Weights::Small, context)? else {
        return Ok(None);
    };
    recipe.shorten(&algebra, &shape, context)?;
    let witness = recipe.repeat(&algebra.with_basis(independent), context)?.and_then(|found| image(&shape, &found));
    let (Some(first), Some(witness)) = (image(&shape, &shape), witness) else { return Ok(None) };
    let replay = |field, context: &Context| {
        let Some(basis) = modular.replay(&trace, field, context)? else { return Ok(None) };
        Ok(recipe.replay(&algebra.with_basis(basis), context)?.and_then(|found| image(&shape, &found)))
    };
    let definition = &|| definition(ideal.generators(), &recipe.form, &shape);
    let task = Task { definition, first, transform_size: 4 * algebra.dimension(), replay: &replay };
    let fractions = task.lift(&witness, primes, context)?;
    Ok(fractions.map(|fractions| Variety::Finite(assemble(&shape, &recipe.form, &fractions))))
}

/// The [definition](Task::definition) of the numbers of an [`image`].
pub(super) fn definition(
    generators: &[Polynomial<Rationals>],
    form: &[i64],
    shape: &FiniteParametrization<PrimeField>,
) -> String {
    let factors = listed(degrees(shape).map(|(degree, multiplicity)| format!("{degree}^{multiplicity}")), ",");
    format!("parametrization\n{}\n{}\n{factors}", listed(generators, ","), listed(form, ","))
}

fn degrees(parametrization: &FiniteParametrization<PrimeField>) -> impl Iterator<Item = (usize, usize)> {
    parametrization.factors.iter().map(|(factor, multiplicity)| (factor.degree().unwrap_or(0), *multiplicity))
}

/// The factors and then the numerators, each from its highest coefficient down, so that denominators grow slowly.
pub(super) fn image(
    shape: &FiniteParametrization<PrimeField>,
    found: &FiniteParametrization<PrimeField>,
) -> Option<Image> {
    let distinct = found.eliminant.degree().filter(|_| degrees(shape).eq(degrees(found)))?;
    let factors = found.factors.iter().flat_map(|(factor, _)| factor.coefficients().iter().rev().copied());
    let numerators = found.coordinates.iter().flat_map(|v| (0..distinct).rev().map(|exponent| v.coefficient(exponent)));
    Some(Image { field: *found.eliminant.ring(), residues: factors.chain(numerators).collect() })
}

/// Undoes [`image`].
pub(super) fn assemble(
    shape: &FiniteParametrization<PrimeField>,
    form: &[i64],
    mut fractions: &[Fraction],
) -> RationalParametrization {
    let polynomial = |fractions: &[Fraction]| {
        let (denominator, mut coefficients) = Fraction::clear_denominators(fractions);
        coefficients.reverse();
        (Univariate::new(Integers, coefficients), denominator)
    };
    let (mut factors, mut leading, mut distinct) = (Vec::new(), Integer::from(1), 0);
    for (degree, multiplicity) in degrees(shape) {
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
    let coordinates = if distinct < 128 {
        fractions.chunks(distinct).map(coordinate).collect()
    } else {
        fractions.par_chunks(distinct).map(coordinate).collect()
    };
    RationalParametrization::new(form.iter().map(|&weight| weight.into()).collect(), factors, coordinates)
}
