//! Proofs over the rationals of what was found modulo primes.
//!
//! An answer can be wrong in two ways, and each has its own argument.
//!
//! - It may hold too much. Exact arithmetic rules that out: points are substituted, and a basis is checked by
//!   Buchberger's criterion ([`exact_basis`]).
//! - It may miss something. Exact arithmetic on the answer cannot see that: `{1}` is a Gröbner basis that reduces every
//!   input. It takes an upper bound on the size of the quotient ([`upper_bound`]).
//!
//! Multiple solutions need a third step ([`multiple`]). `docs/guarantees.md` writes each argument out.
//!
//! Every function here returns `Ok` only with a proof. A false claim is an error, and so is a spent budget.

mod exact_basis;
mod multiple;
#[cfg(test)]
mod tests;
mod upper_bound;

use zeroset_impls::{Integer, Integers, MonomialOrder, Polynomial, Rationals, Univariate};
use zeroset_traits::{Context, Error, Guarantee, Poly, Result};

use self::exact_basis::ExactBasis;
use self::upper_bound::{Goal, is_complete_intersection, reach};
use super::change_order::{Target, change_order};
use super::f4::Strategy;
use super::modular_ideal::ModularIdeal;
use super::reduced::Reduced;
use super::{F4, GroebnerBasis, Ideal, MonomialIdeal};
use crate::algebra::modular::until_lucky;

/// The counted work that a proof may take unasked. It is a few milliseconds, about twice the start of the process.
pub(crate) const SHORT_PROOF: u64 = 3_000_000;

/// A proof multiplies long numbers at least this often for each word of its polynomials.
const WORK_PER_WORD: u64 = 3000;

/// A proof reduces at least one pair for each leading monomial, at about this cost for each of the others.
const WORK_PER_PAIR: u64 = 1000;

/// What an answer about `ideal` rests on, after an `argument` for it. Without `certification`, that is given up as soon
/// as it proves to be long.
pub(crate) fn attempt(
    ideal: &Ideal<Rationals>,
    certification: bool,
    context: &Context,
    argument: &dyn Fn(&Context) -> Result<()>,
) -> Result<Guarantee> {
    let short = |context: &Context| charge_for_size(ideal.generators(), context).and_then(|()| argument(context));
    let is_proved = match ideal.guarantee() {
        Guarantee::Proved if certification => argument(context).map(|()| true)?,
        Guarantee::Proved => context.muted().within(SHORT_PROOF, short)?.is_some(),
        _ => false,
    };
    Ok(if is_proved { Guarantee::Proved } else { Guarantee::Probable })
}

/// Spends a budget at once if `polynomials` are too long for a short proof, so that no time is lost in trying.
pub(super) fn charge_for_size(polynomials: &[Polynomial<Rationals>], context: &Context) -> Result<()> {
    let terms = polynomials.iter().flat_map(Polynomial::terms);
    let words =
        terms.map(|(_, c)| 1 + u64::from(c.numer().significant_bits() / 64 + c.denom().significant_bits() / 64));
    context.charge(Some(WORK_PER_WORD * words.sum::<u64>()).filter(|&work| work > SHORT_PROOF).unwrap_or(0))
}

/// The same for a basis with so many leading monomials.
pub(super) fn charge_for_monomials(count: usize, context: &Context) -> Result<()> {
    context.charge(Some(WORK_PER_PAIR * (count as u64).pow(2)).filter(|&work| work > SHORT_PROOF).unwrap_or(0))
}

/// The error of a claim that is false. The primes that suggested it were unlucky.
pub(crate) fn refuted() -> Error {
    Error::undecided("the answer that was found modulo primes failed its proof; try another seed")
}

fn require(holds: bool) -> Result<()> {
    holds.then_some(()).ok_or_else(refuted)
}

/// Proves that the solutions have this `dimension`, which the empty set lacks, and this `degree`.
pub(crate) fn check_size(
    ideal: &Ideal<Rationals>,
    dimension: Option<usize>,
    degree: &Integer,
    context: &Context,
) -> Result<()> {
    match dimension {
        None => reach(ideal, &Goal::Degree(0), context),
        Some(dimension) if is_complete_intersection(ideal, dimension, degree, context)? => Ok(()),
        _ => {
            let basis = proved_basis(ideal, context)?;
            require(MonomialIdeal::of_basis(&basis).dimension_and_degree() == (dimension, degree.clone()))
        }
    }
}

/// Proves that there are at most `count` distinct solutions.
pub(crate) fn check_count(ideal: &Ideal<Rationals>, count: usize, context: &Context) -> Result<()> {
    if count == 0 || multiple::probable_degree(ideal, context)?.is_some_and(|degree| degree <= count) {
        return reach(ideal, &Goal::Degree(count), context);
    }
    multiple::check_count(&proved_basis(ideal, context)?, count, context)
}

/// Proves that no solution is missing from some that are known, and that their multiplicities are right.
///
/// The linear `form` has a different value at each known solution. These values are the roots of the `factors`, which
/// come with the multiplicities that are claimed.
pub(crate) fn check_points(
    ideal: &Ideal<Rationals>,
    form: &[Integer],
    factors: &[(Univariate<Integers>, usize)],
    context: &Context,
) -> Result<()> {
    let count = factors.iter().filter_map(|(factor, _)| factor.degree()).sum();
    if factors.iter().all(|&(_, multiplicity)| multiplicity == 1) {
        return reach(ideal, &Goal::Degree(count), context);
    }
    let basis = proved_basis(ideal, context)?;
    multiple::check_count(&basis, count, context)?;
    multiple::check_multiplicities(&basis, form, factors, context)
}

/// Proves that `found` is the reduced basis that `target` asks for, and has the right Hilbert series.
pub(super) fn check_basis(
    ideal: &Ideal<Rationals>,
    target: Target<'_>,
    found: &GroebnerBasis<Rationals>,
    context: &Context,
) -> Result<()> {
    charge_for_size(found.polynomials(), context)?;
    if *target.order == MonomialOrder::Grevlex {
        return check_grevlex(ideal, found.polynomials(), context);
    }
    let (grevlex, leading) = (proved_basis(ideal, context)?, found.leading_ideal());
    require(MonomialIdeal::of_basis(&grevlex).hilbert_series() == leading.hilbert_series())?;
    require(ExactBasis::new(grevlex.ring(), grevlex.generators(), context)?.reduces_to_zero(found.polynomials())?)?;
    // Monomials that are independent modulo the ideal and a prime are independent modulo the ideal. So the standard
    // monomials of `found`, which lies in the ideal, are those of the ideal if they are those of an image.
    let modular = ModularIdeal::new(&grevlex);
    let mut primes = modular.primes(context);
    until_lucky(|| {
        let image = F4::default().graded_basis(&modular.fresh_image(&mut primes)?, context)?;
        let (changed, _) = change_order(&image, &|| Reduced::of(&image, context), target, Strategy::Exact, context)?;
        Ok((changed.leads == leading.monomials()).then_some(()))
    })
}

/// The same ideal, generated by its reduced grevlex basis.
fn proved_basis(ideal: &Ideal<Rationals>, context: &Context) -> Result<Ideal<Rationals>> {
    if ideal.is_basis() {
        return Ok(ideal.clone());
    }
    let polynomials = F4::default().lifted_basis(ideal, context)?.into_polynomials();
    check_grevlex(ideal, &polynomials, context)?;
    Ok(Ideal::new(ideal.ring().clone(), polynomials)?.known_as_basis(true))
}

/// The first two checks show that `polynomials` are the basis of an ideal that holds `ideal`, and the last that this
/// ideal is no larger.
fn check_grevlex(ideal: &Ideal<Rationals>, polynomials: &[Polynomial<Rationals>], context: &Context) -> Result<()> {
    let mut basis = ExactBasis::new(ideal.ring(), polynomials, context)?;
    require(basis.reduces_to_zero(ideal.generators())? && basis.is_groebner_up_to(u64::MAX)?)?;
    reach(ideal, &Goal::Leading(basis.leading()), context)
}
