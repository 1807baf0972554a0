//! Dot products and scaled sums.

use zeroset_traits::generic;

use super::accumulator::{Accumulator, Factor, MAX_WORDS};
use crate::PrimeField;
use crate::simd::{Kernel, Simd};

/// Below this length, setting up a kernel costs more than it saves.
const SHORT: usize = 16;

pub(in crate::prime_field) fn dot(field: &PrimeField, a: &[u32], b: &[u32]) -> u32 {
    struct Dot<'a>(&'a PrimeField, &'a [u32], &'a [u32]);

    impl Kernel for Dot<'_> {
        type Output = u32;

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> u32 {
            dots(self.0, &Accumulator::new(simd, self.0), [self.1], self.2)[0]
        }
    }

    let length = a.len().min(b.len());
    if length < 3 * SHORT {
        let products = a.iter().zip(b).map(|(&a, &b)| u64::from(a) * u64::from(b));
        let (high, low) =
            products.fold((0, 0), |(high, low), product| (high + (product >> 32), low + (product as u32 as u64)));
        return field.reduce((u64::from(field.reduce(high)) << 32) + low);
    }
    field.instructions.run(Dot(field, &a[..length], &b[..length]))
}

/// The dot products of several rows with one vector of their length, which is at least `S::WORDS`.
#[inline(always)]
pub(super) fn dots<S: Simd, const ROWS: usize>(
    field: &PrimeField,
    accumulator: &Accumulator<S>,
    mut rows: [&[u32]; ROWS],
    vector: &[u32],
) -> [u32; ROWS] {
    let simd = accumulator.simd;
    for row in &mut rows {
        *row = &row[..vector.len()];
    }
    let whole = vector.len() / S::WORDS * S::WORDS;
    let mut sums = [accumulator.zero(); ROWS];
    let mut at = 0;
    while at < whole {
        let end = whole.min(at + accumulator.budget * S::WORDS);
        while at < end {
            let shared = accumulator.spread(simd.load(&vector[at..]));
            for row in 0..ROWS {
                accumulator.add_product(&mut sums[row], accumulator.spread(simd.load(&rows[row][at..])), shared);
            }
            at += S::WORDS;
        }
        for sum in &mut sums {
            accumulator.fold(sum);
        }
    }
    // The last vector of each row overlaps the one before, where the shared vector is made zero.
    let (last, mut rest) = (vector.len() - S::WORDS, [0; MAX_WORDS]);
    if whole < vector.len() {
        rest[whole - last..S::WORDS].copy_from_slice(&vector[whole..]);
    }
    let shared = accumulator.spread(simd.load(&rest));
    let mut results = [0; ROWS];
    for row in 0..ROWS {
        let mut sum = sums[row];
        accumulator.add_product(&mut sum, accumulator.spread(simd.load(&rows[row][last..])), shared);
        let mut words = [0; MAX_WORDS];
        simd.store(&mut words, accumulator.residues(sum));
        results[row] = field.reduce(words[..S::WORDS].iter().map(|&word| u64::from(word)).sum());
    }
    results
}

pub(in crate::prime_field) fn add_scaled(field: &PrimeField, target: &mut [u32], factor: &u32, source: &[u32]) {
    struct AddScaled<'a>(&'a PrimeField, &'a mut [u32], u32, &'a [u32]);

    impl Kernel for AddScaled<'_> {
        type Output = ();

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) {
            let Self(field, target, factor, source) = self;
            let factor = Factor::new(simd, field, factor);
            // The last vector may overlap the one before, so it is computed first.
            let last = target.len() - S::WORDS;
            let end = factor.add(simd.load(&target[last..]), factor.times(simd.load(&source[last..])));
            for (target, source) in target.chunks_exact_mut(S::WORDS).zip(source.chunks_exact(S::WORDS)) {
                simd.store(target, factor.add(simd.load(target), factor.times(simd.load(source))));
            }
            simd.store(&mut target[last..], end);
        }
    }

    let length = target.len().min(source.len());
    if length < SHORT {
        return generic::add_scaled(field, target, factor, source);
    }
    field.instructions.run(AddScaled(field, &mut target[..length], *factor, &source[..length]));
}

pub(in crate::prime_field) fn scale(field: &PrimeField, target: &mut [u32], factor: &u32) {
    struct Scale<'a>(&'a PrimeField, &'a mut [u32], u32);

    impl Kernel for Scale<'_> {
        type Output = ();

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) {
            let Self(field, target, factor) = self;
            let factor = Factor::new(simd, field, factor);
            let last = target.len() - S::WORDS;
            let end = factor.times(simd.load(&target[last..]));
            for target in target.chunks_exact_mut(S::WORDS) {
                simd.store(target, factor.times(simd.load(target)));
            }
            simd.store(&mut target[last..], end);
        }
    }

    if target.len() < SHORT {
        return generic::scale(field, target, factor);
    }
    field.instructions.run(Scale(field, target, *factor));
}
