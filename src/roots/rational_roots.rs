//! Rational roots, by lifting the roots modulo a prime.

use rug::Complete;
use rug::ops::RemRounding;
use zeroset_impls::{Integer, Integers, PrimeField, Rational, Univariate};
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
    let (mut roots, mut rest) = (Vec::new(), f.clone());
    if f.degree() > Some(1) {
        let (prime, residues) = simple_roots(f, context)?;
        for residue in residues {
            if let Some((root, quotient)) = lift(&rest, prime, residue, context)? {
                roots.push(root);
                rest = quotient;
            }
        }
    } else if let [constant, slope] = f.coefficients() {
        return Ok((vec![-Rational::from((constant, slope))], Univariate::from_integers(Integers, &[1])));
    }
    roots.sort();
    Ok((roots, rest))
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

/// The rational root that is `residue` modulo `prime`, if there is one, and the quotient by its linear factor.
fn lift(
    f: &Univariate<Integers>,
    prime: u32,
    residue: u32,
    context: &Context,
) -> Result<Option<(Rational, Univariate<Integers>)>> {
    let leading = &f.coefficients()[f.coefficients().len() - 1];
    // The leading coefficient times a rational root is an integer of fewer bits than this.
    let enough = size(leading) + root_bound(f.coefficients()).max(0) + 2;
    let (mut root, mut modulus) = (Integer::from(residue), Integer::from(prime));
    loop {
        context.proceed()?;
        let is_last = size(&modulus) > enough;
        let candidate = if is_last {
            Some(Rational::from(((&root * leading).complete().div_rem_round(modulus.clone()).1, leading)))
        } else {
            Integers::reconstruct_rational(&root, &modulus, 12)
        };
        let divide = |root: Rational| {
            let linear = Univariate::new(Integers, vec![-root.numer().clone(), root.denom().clone()]);

            let is_plausible = leading.is_divisible(root.denom()) && f.coefficients()[0].is_divisible(root.numer());
            Some((root, is_plausible.then(|| f.divide_exact(&linear))??))
        };
        let found = candidate.and_then(divide);
        if found.is_some() || is_last {
            return Ok(found);
        }
        root = newton_step(f.coefficients(), root, &modulus);
        modulus.square_mut();
    }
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
