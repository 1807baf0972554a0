//! Proofs about multiple solutions, given the grevlex basis of an ideal with finitely many.
//!
//! An upper bound on the degree is not enough here: what looks like one double solution modulo every prime that was tried
//! might be two simple ones.
//!
//! 1. The minimal polynomial of a variable is lifted from primes, and shown to lie in the ideal by its exact normal form.
//! 2. Its square-free part then vanishes on all solutions, so adding it to the ideal loses none. Once that is done for
//!    every variable the ideal is radical (Seidenberg), and its degree, which any prime bounds, counts the solutions.
//! 3. With all solutions known, the characteristic polynomial of a separating form shows their multiplicities. One prime
//!    that keeps its roots apart is enough.

use zeroset_impls::{
    Integer, Integers, IntoRing, Monomial, PrimeField, Rational, Rationals, Sorting, Univariate, grouped,
};
use zeroset_traits::{Context, DensePoly, Poly, Result};

use super::exact_basis::ExactBasis;
use super::{refuted, require};
use crate::algebra::groebner::f4::Basis;
use crate::algebra::groebner::modular_ideal::ModularIdeal;
use crate::algebra::groebner::quotient::{Multiplication, Quotient};
use crate::algebra::groebner::{F4, Ideal, MonomialIdeal};
use crate::algebra::modular::{Fraction, Image, Task, listed, until_lucky};

/// The number of solutions with multiplicity modulo a random prime; `None` if they are infinitely many.
/// It is an upper bound if there is no solution at infinity modulo that prime.
pub(super) fn probable_degree(ideal: &Ideal<Rationals>, context: &Context) -> Result<Option<Integer>> {
    let modular = ModularIdeal::new(ideal);
    let basis = F4::default().graded_basis(&modular.fresh_image(&mut modular.primes(context))?, context)?;
    let (dimension, degree) = MonomialIdeal::leading(&basis.skeleton).dimension_and_degree();
    Ok((dimension <= Some(0)).then_some(degree))
}

/// Proves that the ideal of the grevlex `basis` has at most `count` distinct solutions.
pub(super) fn check_count(basis: &Ideal<Rationals>, count: usize, context: &Context) -> Result<()> {
    let (ring, mut generators) = (basis.ring(), basis.generators().to_vec());
    let mut exact = ExactBasis::new(ring, &generators, context)?;
    require(exact.leading().is_zero_dimensional())?;
    if exact.leading().dimension_and_degree().1 <= count {
        return Ok(());
    }
    let quotient = Quotient::new(exact.leading())?;
    for variable in (0..ring.variables().len()).rev() {
        let minimal = minimal_polynomial(basis, &quotient, variable, context)?;
        let factors: Vec<_> = minimal.square_free_factors().into_iter().map(|(factor, _)| factor).collect();
        let square_free = Univariate::product(Integers, &factors);
        if square_free.degree() == minimal.degree() {
            continue;
        }
        let polynomial = |f: &Univariate<Integers>| {
            ring.polynomial(f.terms().map(|(power, c)| (Monomial::power(variable, power as u32), Rational::from(c))))
        };
        require(exact.reduces_to_zero(&[polynomial(&minimal)])?)?;
        generators.push(exact.normal_form(&polynomial(&square_free))?);
        // The basis is among the generators, so there is no solution at infinity.
        let degree = probable_degree(&Ideal::new(ring.clone(), generators.clone())?, context)?;
        if degree.is_some_and(|degree| degree <= count) {
            return Ok(());
        }
    }
    Err(refuted())
}

/// The minimal polynomial of `variable` in the `quotient` by `basis`, which is probable.
fn minimal_polynomial(
    basis: &Ideal<Rationals>,
    quotient: &Quotient,
    variable: usize,
    context: &Context,
) -> Result<Univariate<Integers>> {
    let modular = ModularIdeal::new(basis);
    let mut primes = modular.primes(context);
    until_lucky(|| {
        let (learnt, trace) = F4::default().input(&modular.fresh_image(&mut primes)?).learn(context)?;
        let plan = Multiplication::new(&learnt, quotient, &[variable], context)?;
        let image = |basis: &Basis<PrimeField>, context: &Context| -> Result<Image> {
            context.charge(cubic_work(quotient))?;
            let sequences = plan.operator(basis, &[1], context)?.sequences(0, context)?;
            let residues = sequences.minimal().coefficients().iter().rev().copied().collect();
            Ok(Image { field: basis.field, residues })
        };
        let first = image(&learnt, context)?;
        let length = first.residues.len();
        let replay = &|field, context: &Context| {
            let found = modular.replay(&trace, field, context)?.map(|basis| image(&basis, context)).transpose()?;
            Ok(found.filter(|image| image.residues.len() == length))
        };
        let definition = &|| format!("minimal\n{}\n{variable}\n{}", listed(basis.generators(), ","), length - 1);
        let task = Task { definition, first, transform_size: 0, replay };
        let polynomial = |fractions: Vec<Fraction>| {
            Univariate::new(Integers, Fraction::clear_denominators(&fractions).1.into_iter().rev().collect())
        };
        Ok(task.lift_without_witness(&mut primes, context)?.map(polynomial))
    })
}

/// Proves that the characteristic polynomial of `form` is the product of the powers of `factors`, given that it has no
/// other roots than theirs.
pub(super) fn check_multiplicities(
    basis: &Ideal<Rationals>,
    form: &[Integer],
    factors: &[(Univariate<Integers>, usize)],
    context: &Context,
) -> Result<()> {
    let (modular, quotient) = (ModularIdeal::new(basis), Quotient::new(&MonomialIdeal::of_basis(basis))?);
    let (mut primes, variables) = (modular.primes(context), (0..form.len()).collect::<Vec<_>>());
    let expected = grouped(factors.iter().map(|(factor, multiplicity)| (*multiplicity, factor.clone())).collect());
    until_lucky(|| {
        context.charge(cubic_work(&quotient))?;
        let image = F4::default().graded_basis(&modular.fresh_image(&mut primes)?, context)?;
        let field = image.field;
        let weights: Vec<_> = form.iter().map(|weight| field.residue(weight)).collect();
        let operator =
            Multiplication::new(&image, &quotient, &variables, context)?.operator(&image, &weights, context)?;
        let quickly = operator.minimal_and_characteristic(context)?.1;
        let mut found = quickly.map_or_else(|| operator.characteristic_polynomial(), Ok)?.square_free_factors();
        found.order_by_key(|&(_, multiplicity)| multiplicity);
        // The factors that are found are square-free and coprime, so a prime that passes keeps the roots apart.
        let monic = |(multiplicity, factors): &(usize, Vec<Univariate<Integers>>)| {
            let factor = Univariate::product(Integers, factors);
            let leading = factor.leading_coefficient()?;
            let coefficients = factor.coefficients().iter().map(|c| field.rational(&Rational::from((c, leading))).ok());
            Some((Univariate::new(field, coefficients.collect::<Option<_>>()?), *multiplicity))
        };
        Ok((expected.iter().map(monic).collect::<Option<Vec<_>>>() == Some(found)).then_some(()))
    })
}

/// The counted work of linear algebra in `quotient` modulo a prime.
fn cubic_work(quotient: &Quotient) -> u64 {
    /// That of the smallest quotient.
    const SETUP_WORK: u64 = 10_000;
    SETUP_WORK + (quotient.dimension() as u64).pow(3)
}
