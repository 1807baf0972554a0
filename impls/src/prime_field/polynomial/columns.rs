//! The same linear step on many polynomials, one in each lane.

use zeroset_traits::{ColumnTerm, generic};

use crate::PrimeField;
use crate::prime_field::linear::accumulator::{Factor, MAX_WORDS, load_padded, store_clipped};
use crate::prime_field::montgomery::Montgomery;
use crate::simd::{Kernel, Simd};

pub(in crate::prime_field) fn combine_columns(
    field: &PrimeField,
    target: &mut [u32],
    scales: &[u32],
    terms: &[ColumnTerm<u32>],
) {
    match *terms {
        _ if field.modulus == 2 || target.len() < MAX_WORDS => generic::combine_columns(field, target, scales, terms),
        [] => field.instructions.run(Columns { field, target, scales, terms: [] }),
        [first] => field.instructions.run(Columns { field, target, scales, terms: [first] }),
        [first, second] => field.instructions.run(Columns { field, target, scales, terms: [first, second] }),
        _ => generic::combine_columns(field, target, scales, terms),
    }
}

struct Columns<'a, const TERMS: usize> {
    field: &'a PrimeField,
    target: &'a mut [u32],
    scales: &'a [u32],
    terms: [ColumnTerm<'a, u32>; TERMS],
}

impl<const TERMS: usize> Columns<'_, TERMS> {
    #[inline(always)]
    fn sum<S: Simd>(montgomery: Montgomery<S>, pairs: [[S::Vector; 2]; 3]) -> S::Vector {
        match TERMS {
            0 => montgomery.sum_of_products([pairs[0]]),
            1 => montgomery.sum_of_products([pairs[0], pairs[1]]),
            _ => montgomery.sum_of_products(pairs),
        }
    }
}

impl<const TERMS: usize> Kernel for Columns<'_, TERMS> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { field, target, scales, terms } = self;
        let montgomery = Montgomery::new(simd, field.modulus);
        let radix = Factor::new(simd, field, field.reduce(1 << 32));
        let (width, shortest) =
            (scales.len(), terms.iter().fold(target.len(), |least, term| least.min(term.source.len())));
        for column in (0..width).step_by(S::WORDS) {
            let mut pairs = [[radix.times(load_padded(simd, &scales[column..])); 2]; 3];
            for term in 0..TERMS {
                pairs[term + 1][0] = radix.times(load_padded(simd, &terms[term].factors[column..width]));
            }
            let (span, mut at) = (S::WORDS.min(width - column), column);
            // Padding calls a function, across which no factor would stay in its register.
            while span == S::WORDS && at + S::WORDS <= shortest {
                pairs[0][1] = simd.load(&target[at..]);
                for term in 0..TERMS {
                    pairs[term + 1][1] = simd.load(&terms[term].source[at..]);
                }
                simd.store(&mut target[at..], Self::sum(montgomery, pairs));
                at += width;
            }
            for at in (at..target.len()).step_by(width) {
                pairs[0][1] = load_padded(simd, &target[at..]);
                for term in 0..TERMS {
                    pairs[term + 1][1] = load_padded(simd, &terms[term].source[at..]);
                }
                store_clipped(simd, &mut target[at..at + span], Self::sum(montgomery, pairs));
            }
        }
    }
}
