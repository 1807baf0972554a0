//! The coefficients that the engine works over.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use rand::Rng;
use rayon::prelude::*;
use zeroset_impls::{
    ChineseRemainder, GcdCoefficients, Integer, Integers, Polynomial, PolynomialRing, PrimeField, SubresultantCube,
    ZechField,
};
use zeroset_traits::{Context, Poly, Result, Ring};

use super::probe::{Probe, probe_in};
use crate::algebra::characteristic::ResidueField;
use crate::algebra::modular::Primes;
use crate::data::random::Generator;

/// Z, which stands for Q, or a prime field.
pub(crate) trait Domain: GcdCoefficients + 'static {
    /// A random probe of the empty chain.
    fn probe(ring: &PolynomialRing<Self>, generator: &mut Generator) -> Arc<dyn Probe<Self>>;

    /// The bits by which a product with `value` grows.
    fn bits(value: &Self::Element) -> usize;

    /// How many finite fields [`evaluated_subresultants`](Self::evaluated_subresultants) takes for this many
    /// `points`; `None` if it cannot evaluate at so many.
    fn images(pair: [&Polynomial<Self>; 2], variable: usize, points: u64) -> Option<u64>;

    /// Some subresultants, by evaluation and interpolation.
    fn evaluated_subresultants(
        pair: [&Polynomial<Self>; 2],
        variable: usize,
        indices: Range<usize>,
        context: &Context,
    ) -> Result<Vec<Polynomial<Self>>>;
}

impl<F: ResidueField> Domain for F {
    fn probe(ring: &PolynomialRing<F>, generator: &mut Generator) -> Arc<dyn Probe<F>> {
        let field = ring.base().clone();
        let Some(large) = field.characteristic().to_u64().and_then(ZechField::above) else {
            return probe_in(ring, field, Arc::new(Clone::clone), generator);
        };
        let embed = move |value: &F::Element| large.integer(field.representative(value).to_i64_wrapping());
        probe_in(ring, large, Arc::new(embed), generator)
    }

    fn bits(_: &F::Element) -> usize {
        0
    }

    fn images([f, _]: [&Polynomial<F>; 2], _: usize, points: u64) -> Option<u64> {
        f.ring().base().cardinality().to_u64().is_none_or(|size| size > 2 * points).then_some(1)
    }

    fn evaluated_subresultants(
        [f, g]: [&Polynomial<F>; 2],
        variable: usize,
        indices: Range<usize>,
        context: &Context,
    ) -> Result<Vec<Polynomial<F>>> {
        let mut cube = SubresultantCube::new(f, g, variable, context)?;
        indices.map(|index| cube.subresultant(index)).collect()
    }
}

impl Domain for Integers {
    fn probe(ring: &PolynomialRing<Self>, generator: &mut Generator) -> Arc<dyn Probe<Self>> {
        let field = Primes::new(generator.next_u64(), &()).next_fourier(1 << 10);
        probe_in(ring, field, Arc::new(move |value| field.residue(value)), generator)
    }

    fn bits(value: &Integer) -> usize {
        value.significant_bits().saturating_sub(1) as usize
    }

    fn images(pair: [&Polynomial<Self>; 2], variable: usize, _: u64) -> Option<u64> {
        Some(subresultant_bits(pair, variable) / 28 + 1).filter(|&primes| primes < 1 << 20)
    }

    fn evaluated_subresultants(
        pair: [&Polynomial<Self>; 2],
        variable: usize,
        indices: Range<usize>,
        context: &Context,
    ) -> Result<Vec<Polynomial<Self>>> {
        let initials = pair.map(|f| f.in_variable(variable).leading_coefficient().content());
        let mut bits = subresultant_bits(pair, variable) as i64;
        let usable = PrimeField::fourier_primes().filter(|field| initials.iter().all(|c| field.residue(c) != 0));
        let mut fields = Vec::new();
        for field in usable {
            if bits < 0 {
                break;
            }
            bits -= i64::from(field.modulus().ilog2());
            fields.push(field);
        }
        let ring = pair[0].ring();
        let image = |field: &PrimeField| {
            let ring = ring.over(*field);
            let [f, g] = pair.map(|f| f.map(&ring, |c| field.residue(c)));
            PrimeField::evaluated_subresultants([&f, &g], variable, indices.clone(), context)
        };
        let images: Vec<_> = fields.par_iter().map(image).collect::<Result<_>>()?;
        let remainders = ChineseRemainder::new(&fields)?;
        let combined = |place: usize| {
            let mut rests: Vec<_> = images.iter().map(|image| image[place].terms()).collect();
            let mut columns = Vec::new();
            while let Some(monomial) = rests.iter().filter_map(|rest| Some(&rest.first()?.0)).max() {
                let take = |rest: &mut &[_]| match rest.split_first() {
                    Some(((first, residue), later)) if first == monomial => {
                        *rest = later;
                        *residue
                    }
                    _ => 0,
                };
                columns.push((monomial.clone(), rests.iter_mut().map(take).collect::<Vec<u32>>()));
            }
            let terms =
                columns.into_par_iter().map(|(monomial, column)| (monomial, remainders.combine_signed(&column)));
            ring.polynomial(terms.collect::<Vec<_>>())
        };
        Ok((0..indices.len()).map(combined).collect())
    }
}

/// Bits that hold the sign and size of every coefficient of a subresultant (Goldstein and Graham's bound).
fn subresultant_bits([f, g]: [&Polynomial<Integers>; 2], variable: usize) -> u64 {
    let squared_row = |f: &Polynomial<Integers>| {
        let norm = |c: Polynomial<Integers>| c.terms().iter().map(|(_, c)| c.clone().abs()).sum::<Integer>();
        u64::from(f.in_variable(variable).terms().map(|(_, c)| norm(c).square()).sum::<Integer>().significant_bits())
    };
    (squared_row(f) * u64::from(g.degree_in(variable)) + squared_row(g) * u64::from(f.degree_in(variable))) / 2 + 2
}

/// The words that the coefficients take.
pub(super) fn size<R: Domain>(polynomial: &Polynomial<R>) -> usize {
    polynomial.terms().iter().map(|(_, coefficient)| 1 + R::bits(coefficient) / 64).sum()
}

/// Orders polynomials by main variable, then by main degree, then by size.
pub(super) fn rank<R: Domain>(polynomial: &Polynomial<R>) -> (Reverse<Option<usize>>, u32, usize) {
    (Reverse(polynomial.main_variable()), polynomial.main_degree(), size(polynomial))
}
