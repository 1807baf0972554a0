//! Euclid's algorithm without inversions: each step scales the dividend, and the scales are removed at the end.

use std::mem::swap;

use zeroset_traits::generic::{self, Remainders};
use zeroset_traits::{NotInvertible, Ring};

use crate::PrimeField;
use crate::prime_field::fourier::Plan;
use crate::prime_field::linear::accumulator::MAX_WORDS;
use crate::prime_field::montgomery::Montgomery;
use crate::simd::{Kernel, Simd};

/// The zeros before the constant coefficient, and so the longest quotient of the kernel.
const MARGIN: usize = MAX_WORDS;

/// The fall in degree from which the half-GCD recursion pays.
fn recursion_threshold(field: &PrimeField, length: usize) -> usize {
    if field.modulus == 2 { 32 } else { 128 * Plan::new(field, length, length).map_or(3, |plan| plan.primes()) }
}

pub(in crate::prime_field) fn remainders(
    field: &PrimeField,
    a: &[u32],
    b: &[u32],
    length: usize,
) -> Result<Remainders<u32>, NotInvertible<u32>> {
    let fall = b.len().saturating_sub(length);
    if fall > 32 && fall > recursion_threshold(field, fall) {
        return generic::recursive_remainders(field, a, b, length);
    }
    classical(field, Remainders::new(field, a, b), length)
}

pub(in crate::prime_field) fn monic_gcd(
    field: &PrimeField,
    a: &[u32],
    b: &[u32],
) -> Result<Vec<u32>, NotInvertible<u32>> {
    let [a, b] = generic::shorten_pair(field, a, b, 8 * recursion_threshold(field, b.len()))?;
    let mut state = Remainders::new(field, &a, &b);
    state.cofactors = Default::default();
    generic::monic_gcd(field, &classical(field, state, 0)?.remainders[0], &[])
}

fn classical(
    field: &PrimeField,
    mut state: Remainders<u32>,
    length: usize,
) -> Result<Remainders<u32>, NotInvertible<u32>> {
    while state.remainders[1].len() > length {
        if field.modulus != 2 && suits_kernel(state.remainders.each_ref().map(Vec::len)) {
            field.instructions.run(Steps { field, state: &mut state, length })?;
        } else {
            state.step(field)?;
        }
    }
    Ok(state)
}

fn suits_kernel([dividend, divisor]: [usize; 2]) -> bool {
    (divisor..divisor + MARGIN).contains(&dividend)
}

/// A remainder and its two cofactors, each between zeros, all multiplied by `scale`.
struct Row {
    parts: [Vec<u32>; 3],
    lengths: [usize; 3],
    scale: u32,
}

impl Row {
    /// `growth` bounds how far the cofactors grow.
    fn new(state: &Remainders<u32>, row: usize, growth: usize) -> Self {
        let parts = [&state.remainders[row], &state.cofactors[2 * row], &state.cofactors[2 * row + 1]];
        let cofactors = state.cofactors.iter().map(Vec::len).max().filter(|&longest| longest > 0);
        let padded = |part: usize| {
            let room =
                if part == 0 { Some(state.remainders[0].len()) } else { cofactors.map(|longest| longest + growth) };
            room.map_or_else(Vec::new, |room| {
                let mut words = vec![0; room + 3 * MARGIN];
                words[MARGIN..][..parts[part].len()].copy_from_slice(parts[part]);
                words
            })
        };
        Self { parts: [0, 1, 2].map(padded), lengths: parts.map(Vec::len), scale: 1 }
    }

    /// The coefficient of the remainder that lies `depth` below the leading one.
    fn leading(&self, depth: usize) -> u32 {
        self.parts[0][MARGIN + self.lengths[0] - 1 - depth]
    }

    fn store(&self, field: &PrimeField, inverse: u32, state: &mut Remainders<u32>, row: usize) {
        let [left, right] = &mut state.cofactors.as_chunks_mut::<2>().0[row];
        for ((target, words), length) in
            [&mut state.remainders[row], left, right].into_iter().zip(&self.parts).zip(self.lengths)
        {
            target.clear();
            target.extend(words.iter().skip(MARGIN).take(length));
            generic::trim(field, target);
            field.scale(target, &inverse);
        }
    }
}

/// Divides while the later remainder is longer than `length` and the quotients are short.
struct Steps<'a> {
    field: &'a PrimeField,
    state: &'a mut Remainders<u32>,
    length: usize,
}

impl Kernel for Steps<'_> {
    type Output = Result<(), NotInvertible<u32>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { field, state, length } = self;
        let montgomery = Montgomery::new(simd, field.modulus);
        let product = |a: u32, b: u32| u64::from(a) * u64::from(b);
        let growth = state.remainders[0].len() - length;
        let (mut earlier, mut later) = (Row::new(state, 0, growth), Row::new(state, 1, growth));
        let (mut a, mut b) = (&mut earlier, &mut later);
        while b.lengths[0] > length && suits_kernel([a.lengths[0], b.lengths[0]]) {
            while let Some(shift) = a.lengths[0].checked_sub(b.lengths[0]) {
                // a = scale · a + (high · x^shift + low · x^(shift - 1)) · b cancels two terms, or one at shift 0.
                let (top, opposite) = (b.leading(0), field.modulus - a.leading(0));
                let (scale, high) = (montgomery.scalar(product(top, top)), montgomery.scalar(product(opposite, top)));
                let low = product(field.modulus - a.leading(1), top) + product(a.leading(0), b.leading(1));
                let low = if shift == 0 { 0 } else { montgomery.scalar(low) };
                a.scale = montgomery.scalar(product(a.scale, scale));
                let (scale, high, low) = (simd.splat(scale), simd.splat(high), simd.splat(low));
                for part in 0..3 {
                    if b.lengths[part] > 0 {
                        a.lengths[part] = a.lengths[part].max(b.lengths[part] + shift);
                    } else if a.lengths[part] == 0 {
                        continue;
                    }
                    let span = a.lengths[part].next_multiple_of(S::WORDS);
                    let shifted = |shift: usize| b.parts[part][MARGIN - shift..][..span].chunks_exact(S::WORDS);
                    let targets = a.parts[part][MARGIN..][..span].chunks_exact_mut(S::WORDS);
                    for (target, (first, second)) in targets.zip(shifted(shift).zip(shifted(shift.saturating_sub(1)))) {
                        let pairs = [[scale, simd.load(target)], [high, simd.load(first)], [low, simd.load(second)]];
                        simd.store(target, montgomery.sum_of_products(pairs));
                    }
                }
                while a.lengths[0] > 0 && a.leading(0) == 0 {
                    a.lengths[0] -= 1;
                }
            }
            swap(&mut a, &mut b);
        }
        let inverse = field.invert(&field.mul(&a.scale, &b.scale))?;
        a.store(field, field.mul(&inverse, &b.scale), state, 0);
        b.store(field, field.mul(&inverse, &a.scale), state, 1);
        Ok(())
    }
}
