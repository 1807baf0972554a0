//! From a triangular set modulo a large number to a regular chain over Z.

use rug::Complete;
use zeroset_impls::{Integer, Integers, IntegersModulo, Polynomial, PolynomialRing, PrimeField, TriangularRing};
use zeroset_traits::{DensePoly, Poly, Result, Ring, TriangularSet};

use super::{members, raise};

/// A number is believed when the modulus exceeds its size by this many bits. A witness then confirms it.
const MARGIN: u32 = 32;

/// The chain, least member first, that `tower` is an image of and `witness` too; `None` if the modulus is too small.
///
/// Each member is monic up to a constant, or else multiplied by the derivatives of those below it, whichever is
/// shorter. In the second form, of Dahan and Schost, the digits grow with the number of points and not with its square.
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
        for form in [member.clone(), member.clone().scaled(&derivatives)] {
            let Some(found) = integer_multiple(ring, &lower.recursive_polynomial(&residues, &form)) else { continue };
            let image = expected.ring().univariate(&found.map(&images, |c| witness.base().residue(c)))?;
            let initial = image.leading_coefficient().filter(|_| image.degree() == expected.degree());
            if initial.is_some_and(|initial| expected.clone().scaled(initial) == image) {
                forms.push(found);
            }
        }
        let bits =
            |f: &Polynomial<Integers>| f.terms().iter().map(|(_, c)| 8 + u64::from(c.significant_bits())).sum::<u64>();
        let Some(shortest) = forms.into_iter().min_by_key(bits) else { return Ok(None) };
        chain.push(shortest);
        if member.degree() > Some(1) {
            derivatives = member.derivative().scaled(&derivatives).coefficients().concat();
            derivatives = raise(&TriangularRing::extension(member)?, derivatives);
        }
    }
    Ok(Some(chain))
}

/// The primitive multiple of the rational polynomial whose image `f` is.
///
/// Each coefficient is first multiplied by the denominators before it, which leaves little of its own to find.
fn integer_multiple(ring: &PolynomialRing<Integers>, f: &Polynomial<IntegersModulo>) -> Option<Polynomial<Integers>> {
    let residues = f.ring().base();
    let mut denominator = Integer::from(1);
    let mut fractions = Vec::new();
    for (monomial, residue) in f.terms() {
        let fraction =
            Integers::reconstruct_rational(&residues.mul(residue, &denominator), residues.modulus(), MARGIN)?;
        denominator *= fraction.denom();
        fractions.push((monomial.clone(), fraction.into_numer_denom().0, denominator.clone()));
    }
    let terms = fractions
        .into_iter()
        .map(|(monomial, top, bottom)| (monomial, top * denominator.div_exact_ref(&bottom).complete()));
    Some(ring.polynomial(terms).primitive_part())
}
