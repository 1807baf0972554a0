//! Equations that are products, such as `x · (1 - x - y)`.
//!
//! If two factors of an equation vanish together at no solution, the solutions are those with the one factor in its place,
//! and those with the other. The multiplicities stay as they are, because a factor that is not zero at a solution is a
//! unit there.

use rand::RngExt;
use zeroset_impls::{Integer, Integers, Polynomial, Rationals, Univariate, UnivariateRing};
use zeroset_traits::{Context, Result, RingExt};

use crate::data::random::generator;

/// The highest degree, and the most terms, of an equation that is searched for factors other than variables.
const MAX_DEGREE: u64 = 16;
const MAX_TERMS: usize = 2000;

/// The bound on the coefficients of a random line. One that is unlucky costs only a factorization in vain.
const LINE_BOUND: i64 = 100;

/// Two coprime polynomials, neither of them constant, whose product is `f` up to a unit; `None` if none are found.
pub(super) fn two_factors(
    f: &Polynomial<Rationals>,
    characteristic: &Integer,
    context: &Context,
) -> Result<Option<[Polynomial<Rationals>; 2]>> {
    let ring = f.ring();
    let Some(content) = f.terms().iter().map(|term| term.0.clone()).reduce(|a, b| a.gcd(&b)) else { return Ok(None) };
    let factor = match content.powers().next() {
        Some((variable, exponent)) => ring.pow(&ring.variable(variable), u64::from(exponent)),
        // Modulo a prime, a whole solution takes too little time to spend any on factoring.
        None if !characteristic.is_zero() || !may_be_reducible(f, context)? => return Ok(None),
        None => match f.factors(context)?.first() {
            Some((factor, exponent)) => ring.pow(factor, u64::from(*exponent)),
            None => return Ok(None),
        },
    };
    Ok(f.divide_exact(&factor).filter(|rest| rest.as_constant().is_none()).map(|rest| [factor, rest]))
}

/// Whether `f` is of moderate size and factors on a random line. That rules out nearly all irreducible ones quickly.
fn may_be_reducible(f: &Polynomial<Rationals>, context: &Context) -> Result<bool> {
    if !f.degree().is_some_and(|degree| (2..=MAX_DEGREE).contains(&degree)) || f.terms().len() > MAX_TERMS {
        return Ok(false);
    }
    let (ring, mut random) = (UnivariateRing::new(Integers), generator(context.seed(), 0));
    let mut coordinate = |_| Univariate::from_integers(Integers, &[(); 2].map(|()| random.random_range(1..LINE_BOUND)));
    let line: Vec<_> = f.ring().variables().iter().map(&mut coordinate).collect();
    let denominator = f.terms().iter().fold(Integer::from(1), |lcm, term| lcm.lcm(term.1.denom()));
    let restricted = f.evaluate_in(&ring, |c| ring.constant((c.clone() * &denominator).into_numer_denom().0), &line);
    Ok(restricted.factors(context)?.len() > 1)
}
