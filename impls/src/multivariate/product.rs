//! The product of sparse polynomials.

use zeroset_traits::Ring;

use super::packing::{DenseSums, Packing, Radix, SparseSums, Sums, Unpacked};
use super::{Monomial, Polynomial};

/// Products of terms for each slot from which one univariate product is faster than they are.
const KRONECKER_DENSITY: u64 = 24;
/// Slots for each product of terms up to which an array is faster than a table.
const ARRAY_SPARSITY: u64 = 4;
/// The most slots of an array that is mostly empty.
const ARRAY_LIMIT: u64 = 1 << 23;

type Terms<R> = Vec<(Monomial, <R as Ring>::Element)>;

#[inline(never)]
pub(super) fn product<R: Ring>(a: &Polynomial<R>, b: &Polynomial<R>) -> Terms<R> {
    let (short, long) = if a.terms().len() <= b.terms().len() { (a, b) } else { (b, a) };
    let ring = a.ring().base();
    crate::interruption::point();
    match short.terms() {
        [] => return Vec::new(),
        [(monomial, factor)] => {
            let terms = long.terms().iter().map(|(other, c)| (monomial * other, ring.mul(factor, c)));
            return terms.filter(|(_, c)| !ring.is_zero(c)).collect();
        }
        _ => {}
    }
    let pairs = short.terms().len() as u64 * long.terms().len() as u64;
    match Radix::new(&(&a.degrees() * &b.degrees())) {
        Some(radix) if radix.size() <= pairs / KRONECKER_DENSITY => {
            collect(ring, &radix, DenseSums(ring.polynomial_product(&spread(a, &radix), &spread(b, &radix))))
        }
        Some(radix) if radix.size() <= ARRAY_LIMIT.min(pairs * ARRAY_SPARSITY) => {
            term_by_term(short, long, &radix, DenseSums(vec![ring.zero(); radix.size() as usize]))
        }
        Some(radix) => term_by_term(short, long, &radix, SparseSums::new()),
        None => term_by_term(short, long, &Unpacked, SparseSums::new()),
    }
}

/// The coefficients of the univariate image of a nonzero polynomial.
fn spread<R: Ring>(polynomial: &Polynomial<R>, radix: &Radix) -> Vec<R::Element> {
    let terms = polynomial.terms();
    let mut dense = vec![polynomial.ring().base().zero(); radix.pack(&terms[0].0) as usize + 1];
    for (monomial, coefficient) in terms {
        dense[radix.pack(monomial) as usize] = coefficient.clone();
    }
    dense
}

fn term_by_term<R: Ring, P: Packing>(
    short: &Polynomial<R>,
    long: &Polynomial<R>,
    packing: &P,
    mut sums: impl Sums<P::Key, R>,
) -> Terms<R> {
    let ring = short.ring().base();
    let long: Vec<_> = long.terms().iter().map(|(monomial, c)| (packing.pack(monomial), c)).collect();
    for (monomial, factor) in short.terms() {
        crate::interruption::point();
        let shift = packing.pack(monomial);
        for (key, coefficient) in &long {
            ring.add_product(sums.at(ring, P::product(&shift, key)), factor, coefficient);
        }
    }
    collect(ring, packing, sums)
}

fn collect<R: Ring, P: Packing>(ring: &R, packing: &P, mut sums: impl Sums<P::Key, R>) -> Terms<R> {
    let mut terms = Vec::new();
    while let Some((key, c)) = sums.pop(ring) {
        terms.push((packing.unpack(&key), c));
    }
    terms
}
