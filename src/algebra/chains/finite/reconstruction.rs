//! From a triangular set modulo a large number to a regular chain over Z.

use rug::Complete;
use zeroset_impls::{
    Integer, Integers, IntegersModulo, Polynomial, PolynomialRing, PrimeField, TriangularRing, Univariate,
};
use zeroset_traits::{DensePoly, Poly, Result, Ring, TriangularSet};

use super::{members, raise};

/// A number is believed when the modulus exceeds its size by this many bits. A witness then confirms it.
const MARGIN: u32 = 32;

/// A monic member whose fractions have at most this many bits is always taken.
const SHORT: u32 = 96;

/// The chain, least member first, that `tower` is an image of and `witness` too; `None` if the modulus is too small.
///
/// Each member is monic up to a constant, or else multiplied by the derivatives of those below it, whichever has the
/// shorter fractions. In the second form, of Dahan and Schost, the digits grow with the number of points and not with
/// its square. The choice does not depend on the modulus, which varies with threads and checkpoints.
pub(super) fn reconstruct(
    ring: &PolynomialRing<Integers>,
    tower: &TriangularRing<IntegersModulo>,
    witness: &TriangularRing<PrimeField>,
) -> Result<Option<Vec<Polynomial<Integers>>>> {
    let (residues, images) = (ring.over(tower.base().clone()), ring.over(*witness.base()));
    let mut pairs: Vec<_> = members(tower).zip(members(witness)).collect();
    pairs.reverse();
    // The product of the derivatives of the first `multiplied` members. It is brought up to date only when needed.
    let (mut chain, mut derivatives, mut multiplied) = (Vec::new(), vec![Integer::from(1)], 0);
    for (place, &(member, expected)) in pairs.iter().enumerate() {
        let lifted = |form: &Univariate<_>| {
            let Some((found, bits)) = integer_multiple(ring, &member.ring().recursive_polynomial(&residues, form))
            else {
                return Ok(None);
            };
            let image = expected.ring().univariate(&found.map(&images, |c| witness.base().residue(c)))?;
            Result::<_>::Ok(is_associate(&image, expected).then_some((bits, found)))
        };
        let mut shortest = lifted(member)?;
        let is_short = shortest.as_ref().is_some_and(|&(bits, _)| bits <= SHORT);
        if !is_short && member.ring().size() > 1 {
            for (lower, _) in pairs[multiplied..place].iter().filter(|(lower, _)| lower.degree() > Some(1)) {
                derivatives = lower.derivative().scaled(&derivatives).coefficients().concat();
                derivatives = raise(&TriangularRing::extension(lower)?, derivatives);
            }
            multiplied = place;
            let other = lifted(&member.clone().scaled(&derivatives))?.map(|(bits, found)| (bits.max(SHORT), found));
            shortest = shortest.into_iter().chain(other).min_by_key(|form| form.0);
        }
        // A form that is not found is longer than any that passes this test.
        let is_certain = |form: &(u32, _)| is_short || form.0 + MARGIN + 2 <= tower.base().modulus().significant_bits();
        let Some((_, found)) = shortest.filter(is_certain) else { return Ok(None) };
        chain.push(found);
    }
    Ok(Some(chain))
}

/// Whether `f` is the `monic` polynomial times a unit. A chain with such images has as many points as their tower.
fn is_associate(f: &Univariate<TriangularRing<PrimeField>>, monic: &Univariate<TriangularRing<PrimeField>>) -> bool {
    let Some(initial) = f.leading_coefficient().filter(|_| f.degree() == monic.degree()) else { return false };
    let is_constant = initial[1..].iter().all(|&c| c == 0);
    monic.clone().scaled(initial) == *f && (is_constant || f.ring().invert(initial).is_ok())
}

/// The primitive multiple of the rational polynomial whose image `f` is, and the bits of its longest fraction.
///
/// Each coefficient is first multiplied by the denominators before it, which leaves little of its own to find.
fn integer_multiple(
    ring: &PolynomialRing<Integers>,
    f: &Polynomial<IntegersModulo>,
) -> Option<(Polynomial<Integers>, u32)> {
    let residues = f.ring().base();
    let mut denominator = Integer::from(1);
    let (mut fractions, mut bits) = (Vec::new(), 0);
    for (monomial, residue) in f.terms() {
        let fraction =
            Integers::reconstruct_rational(&residues.mul(residue, &denominator), residues.modulus(), MARGIN)?;
        bits = bits.max(fraction.numer().significant_bits() + fraction.denom().significant_bits());
        denominator *= fraction.denom();
        fractions.push((monomial.clone(), fraction.into_numer_denom().0, denominator.clone()));
    }
    let terms = fractions
        .into_iter()
        .map(|(monomial, top, bottom)| (monomial, top * denominator.div_exact_ref(&bottom).complete()));
    Some((ring.polynomial(terms).primitive_part(), bits))
}

#[cfg(test)]
mod tests {
    use zeroset_impls::ChineseRemainder;
    use zeroset_traits::Context;

    use super::super::remaindering::combined;
    use super::super::{over_residues, tails};
    use super::*;
    use crate::algebra::modular::Primes;
    use crate::problem::system::System;

    #[test]
    fn every_modulus_gives_the_same_chain() {
        for text in [
            "x^2 + 3y - 1, y^2 - 7x*y + 2",
            "41x^3 + 37x*y^2 - 59y + 3, 23y^4 - 71x^2*y + 19x - 83",
            "7x*y = 3^70, 5y^3 = y + 11^20",
        ] {
            let system: System = text.parse().unwrap();
            let (ring, mut primes) = (system.ring().over(Integers), Primes::new(0, &system));
            let image = |_| over_residues(&system, primes.next_fourier(64), false, &Context::default()).unwrap();
            let images: Vec<_> = (0..40).map(image).map(|found| found.unwrap().0.remove(0)).collect();
            let (witness, images) = images.split_first().unwrap();
            let from = |images: &[TriangularRing<PrimeField>]| {
                let remainders = ChineseRemainder::new(&images.iter().map(|t| *t.base()).collect::<Vec<_>>()).unwrap();
                let all: Vec<_> = images.iter().map(|image| tails(image).concat()).collect();
                let residues = |place: usize| all.iter().map(|image| image[place]).collect();
                reconstruct(&ring, &combined(&remainders, witness, &residues).unwrap(), witness).unwrap()
            };
            let chains: Vec<_> = (1..images.len()).filter_map(|count| from(&images[..count])).collect();
            assert!(chains.len() > 10 && chains.iter().all(|chain| *chain == chains[0]), "{text}");
        }
    }
}
