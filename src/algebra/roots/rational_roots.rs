//! Rational roots, by lifting the roots modulo a prime.

use rug::ops::RemRounding;
use rug::{Assign, Complete};
use zeroset_impls::{Integer, Integers, PrimeField, Rational, Sorting, Univariate};
use zeroset_traits::{Context, DensePoly, Poly, Result};

use super::dyadic::size;
use super::root_bound;

/// The primes below this are searched for roots by trial.
const SMALL_PRIMES: u32 = 48;

/// The rational roots of a square-free polynomial in increasing order, and the polynomial without them.
pub(crate) fn split_rational_roots(
    f: &Univariate<Integers>,
    context: &Context,
) -> Result<(Vec<Rational>, Univariate<Integers>)> {
    let (mut roots, mut rest) = (Vec::new(), f.coefficients().to_vec());
    if f.degree() > Some(1) {
        let (prime, residues) = simple_roots(f, context)?;
        let (bound, mut quotient) = (root_bound(&rest).max(0), Vec::new());
        for residue in residues {
            if let Some(root) = lift(&rest, bound, (prime, residue), &mut quotient, context)? {
                roots.push(root);
                std::mem::swap(&mut rest, &mut quotient);
            }
        }
    } else if let [constant, slope] = f.coefficients() {
        return Ok((vec![-Rational::from((constant, slope))], Univariate::from_integers(Integers, &[1])));
    }
    roots.order();
    Ok((roots, Univariate::new(Integers, rest)))
}

/// A prime that keeps the degree and modulo which every root is simple, and those roots.
///
/// About one prime in three leaves a typical polynomial no root at all, so the search mostly ends among small ones.
fn simple_roots(f: &Univariate<Integers>, context: &Context) -> Result<(u32, Vec<u32>)> {
    let small = (2..SMALL_PRIMES).filter_map(PrimeField::if_prime);
    let mut best: Option<(u32, Vec<u32>)> = None;
    for field in small.chain(PrimeField::fourier_primes()) {
        let prime = field.modulus();
        if best.as_ref().is_some_and(|(_, roots)| roots.is_empty() || prime > SMALL_PRIMES) {
            break;
        }
        context.proceed()?;
        if f.leading_coefficient().is_some_and(|leading| leading.is_divisible_u(prime)) {
            continue;
        }
        let image = f.map(field, |c| field.residue(c));
        let by_trial = || (0..prime).filter(|x| image.evaluate(x) == 0).collect();
        let roots: Vec<u32> = if prime < SMALL_PRIMES { by_trial() } else { image.roots(context.seed()) };
        let derivative = image.derivative();
        let is_better = best.as_ref().is_none_or(|(_, known)| roots.len() < known.len());
        if is_better && roots.iter().all(|root| derivative.evaluate(root) != 0) {
            best = Some((prime, roots));
        }
    }
    Ok(best.expect("a square-free polynomial stays so modulo some prime"))
}

/// The rational root below `2^bound` that is `residue` modulo `prime`, if there is one. Then `quotient` is set too.
fn lift(
    f: &[Integer],
    bound: i64,
    (prime, residue): (u32, u32),
    quotient: &mut Vec<Integer>,
    context: &Context,
) -> Result<Option<Rational>> {
    let leading = &f[f.len() - 1];
    // The leading coefficient times a rational root is an integer of fewer bits than this.
    let enough = size(leading) + bound + 2;
    let (mut root, mut modulus) = (Integer::from(residue), Integer::from(prime));
    loop {
        context.proceed()?;
        let is_last = size(&modulus) > enough;
        let candidate = if is_last {
            Some(Rational::from(((&root * leading).complete().div_rem_round(modulus.clone()).1, leading)))
        } else {
            Integers::reconstruct_rational(&root, &modulus, 12)
        };
        let found = candidate.filter(|root| deflate(f, root, quotient));
        if found.is_some() || is_last {
            return Ok(found);
        }
        root = newton_step(f, root, &modulus);
        modulus.square_mut();
    }
}

/// Whether `root` is one. If so, `quotient` is `f` divided by its primitive linear factor, in the memory that it had.
fn deflate(f: &[Integer], root: &Rational, quotient: &mut Vec<Integer>) -> bool {
    if !f[0].is_divisible(root.numer()) {
        return false;
    }
    quotient.resize(f.len() - 1, Integer::new());
    let zero = Integer::new();
    let mut above = &zero;
    for (target, coefficient) in quotient.iter_mut().zip(&f[1..]).rev() {
        target.assign(coefficient + above * root.numer());
        if !root.is_integer() {
            if !target.is_divisible(root.denom()) {
                return false;
            }
            target.div_exact_mut(root.denom());
        }
        above = target;
    }
    (&f[0] + above * root.numer()).complete().is_zero()
}

/// From a simple root modulo `modulus`, the root modulo its square.
fn newton_step(f: &[Integer], root: Integer, modulus: &Integer) -> Integer {
    let (square, mut value, mut slope) = (modulus.square_ref().complete(), Integer::new(), Integer::new());
    for coefficient in f.iter().rev() {
        slope *= &root;
        slope += &value;
        slope %= modulus;
        value *= &root;
        value += coefficient;
        value %= &square;
    }
    (root - value * slope.invert(modulus).expect("the root is simple")).rem_euc(square)
}
