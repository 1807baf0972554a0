//! From a triangular set modulo a large number to a regular chain over Z.

use rug::Complete;
use zeroset_impls::{Integer, Integers, IntegersModulo, Polynomial, PolynomialRing, PrimeField, TriangularRing};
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
    let pairs: Vec<_> = members(tower).zip(members(witness)).collect();
    let (mut chain, mut derivatives) = (Vec::new(), vec![Integer::from(1)]);
    for (member, expected) in pairs.into_iter().rev() {
        let lower = member.ring();
        let mut forms = Vec::new();
        for (form, is_monic) in [(member.clone(), true), (member.clone().scaled(&derivatives), false)] {
            let Some((found, bits)) = integer_multiple(ring, &lower.recursive_polynomial(&residues, &form)) else {
                continue;
            };
            let image = expected.ring().univariate(&found.map(&images, |c| witness.base().residue(c)))?;
            let initial = image.leading_coefficient().filter(|_| image.degree() == expected.degree());
            if initial.is_some_and(|initial| expected.clone().scaled(initial) == image) {
                forms.push((if is_monic && bits <= SHORT { 0 } else { bits.max(SHORT) }, found));
            }
        }
        // A form that is not found is longer than any that passes this test.
        forms.retain(|&(bits, _)| bits + MARGIN + 2 <= tower.base().modulus().significant_bits());
        let Some((_, shortest)) = forms.into_iter().min_by_key(|form| form.0) else { return Ok(None) };
        chain.push(shortest);
        if member.degree() > Some(1) {
            derivatives = member.derivative().scaled(&derivatives).coefficients().concat();
            derivatives = raise(&TriangularRing::extension(member)?, derivatives);
        }
    }
    Ok(Some(chain))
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

    use super::super::{assemble, over_residues, tails};
    use super::*;
    use crate::algebra::modular::Primes;
    use crate::data::system::System;

    #[test]
    fn every_modulus_gives_the_same_chain() {
        for text in [
            "x^2 + 3y - 1, y^2 - 7x*y + 2",
            "41x^3 + 37x*y^2 - 59y + 3, 23y^4 - 71x^2*y + 19x - 83",
            "7x*y = 3^70, 5y^3 = y + 11^20",
        ] {
            let system: System = text.parse().unwrap();
            let (ring, mut primes) = (system.ring().over(Integers), Primes::new(0, &text));
            let image = |_| over_residues(&system, primes.next_fourier(64), false, &Context::default()).unwrap();
            let images: Vec<_> = (0..40).map(image).map(|found| found.unwrap().0.remove(0)).collect();
            let (witness, images) = images.split_first().unwrap();
            let from = |images: &[TriangularRing<PrimeField>]| {
                let remainders = ChineseRemainder::new(&images.iter().map(|t| *t.base()).collect::<Vec<_>>()).unwrap();
                let (all, modulus): (Vec<_>, _) = (images.iter().map(tails).collect(), remainders.modulus().clone());
                let entry = |i: usize, k: usize| remainders.combine(&all.iter().map(|t| t[i][k]).collect::<Vec<_>>());
                let combined = [0, 1].map(|i| (0..all[0][i].len()).map(|k| entry(i, k)).collect());
                let tower = assemble(IntegersModulo::new(modulus).unwrap(), witness.degrees(), &combined).unwrap();
                reconstruct(&ring, &tower, witness).unwrap()
            };
            let chains: Vec<_> = (1..images.len()).filter_map(|count| from(&images[..count])).collect();
            assert!(chains.len() > 10 && chains.iter().all(|chain| *chain == chains[0]), "{text}");
        }
    }
}
