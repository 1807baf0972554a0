//! Products: the choice between the schoolbook and the transforms.

use std::ops::Range;

use zeroset_traits::{Ring, generic};

use crate::PrimeField;
use crate::prime_field::fourier::Plan;
use crate::prime_field::linear::accumulator::{Accumulator, MAX_WORDS, store_clipped};
use crate::simd::{Kernel, Simd};

/// Up to this many multiplications, setting up a kernel costs more than it saves.
const TINY: usize = 48;

/// The schoolbook multiplications that cost as much as one coefficient of a transformed product, for each prime.
const TRANSFORM_COST: usize = 40;

/// The plan for a product of `length` coefficients, if it beats `work` multiplications.
fn plan(field: &PrimeField, length: usize, terms: usize, work: usize) -> Option<Plan> {
    let cost = TRANSFORM_COST * (length + 64);
    (work > cost).then(|| Plan::new(field, length, terms)).flatten().filter(|plan| work > cost * plan.primes())
}

pub(in crate::prime_field) fn product_part(field: &PrimeField, a: &[u32], b: &[u32], part: Range<usize>) -> Vec<u32> {
    let (a, b) = (&a[..a.len().min(part.end)], &b[..b.len().min(part.end)]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let full = (a.len() + b.len()).saturating_sub(1);
    if short.is_empty() || part.start >= full {
        return vec![0; part.len()];
    }
    let filled = part.start..part.end.min(full);
    let work = short.len() * long.len().min(filled.len());
    // What wraps around may land below the part.
    let length = full.min(filled.end.max(full - filled.start).next_power_of_two());
    let mut product = if work <= TINY {
        let coefficient = |k: usize| {
            let terms = (k + 1).saturating_sub(long.len())..short.len().min(k + 1);
            terms.fold(0, |sum, i| field.reduce(u64::from(sum) + u64::from(short[i]) * u64::from(long[k - i])))
        };
        filled.map(coefficient).collect()
    } else if let Some(plan) = plan(field, length, short.len(), work) {
        crate::interruption::point();
        let below = 1 << length.ilog2();
        if (1..below / 8).contains(&(length - below)) && long.len() <= below {
            unwrapped(field, plan.product(short, long, below, 0..below), [short, long], filled)
        } else {
            plan.product(short, long, length, filled)
        }
    } else if short.len() > 1 << 16 && filled.len() > 1 << 16 {
        // Too long for the auxiliary primes, which the halves may not be.
        generic::karatsuba_step(field, short, long, |a, b| field.polynomial_product(a, b)).drain(filled).collect()
    } else {
        field.instructions.run(Schoolbook { field, short, long, part: filled })
    };
    product.resize(part.len(), 0);
    product
}

/// A part of a product, from the `cyclic` one in which its last few coefficients fell on the first.
fn unwrapped(field: &PrimeField, mut cyclic: Vec<u32>, [a, b]: [&[u32]; 2], part: Range<usize>) -> Vec<u32> {
    let low = product_part(field, a, b, 0..a.len() + b.len() - 1 - cyclic.len());
    for (index, low) in low.into_iter().enumerate() {
        cyclic.push(field.sub(&cyclic[index], &low));
        cyclic[index] = low;
    }
    cyclic.truncate(part.end);
    cyclic.drain(..part.start);
    cyclic
}

struct Schoolbook<'a> {
    field: &'a PrimeField,
    short: &'a [u32],
    long: &'a [u32],
    part: Range<usize>,
}

impl Kernel for Schoolbook<'_> {
    type Output = Vec<u32>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<u32> {
        const MARGIN: usize = 2 * MAX_WORDS;
        let Self { field, short, long, part } = self;
        let accumulator = Accumulator::new(simd, field);
        let mut padded = vec![0; long.len() + 2 * MARGIN];
        padded[MARGIN..][..long.len()].copy_from_slice(long);
        let mut product = vec![0; part.len()];
        for (target, at) in product.chunks_mut(2 * S::WORDS).zip(part.step_by(2 * S::WORDS)) {
            let terms = (at + 1).saturating_sub(long.len())..short.len().min(at + 2 * S::WORDS);
            let mut windows = padded[..MARGIN + at - terms.start + 2 * S::WORDS].windows(2 * S::WORDS).rev();
            let mut sums = [accumulator.zero(); 2];
            for factors in short[terms].chunks(accumulator.budget) {
                for (&factor, window) in factors.iter().zip(&mut windows) {
                    for (half, sum) in sums.iter_mut().enumerate() {
                        let words = accumulator.spread(simd.load(&window[half * S::WORDS..]));
                        accumulator.add_product(sum, words, [simd.splat(factor); 2]);
                    }
                }
                for sum in &mut sums {
                    accumulator.fold(sum);
                }
            }
            for (target, sum) in target.chunks_mut(S::WORDS).zip(sums) {
                store_clipped(simd, target, accumulator.residues(sum));
            }
        }
        product
    }
}

/// Transforms each entry once. Columns of short entries go to the schoolbook.
pub(in crate::prime_field) fn matrix_product(
    field: &PrimeField,
    left: &[&[u32]],
    right: &[&[u32]],
    inner: usize,
) -> Vec<Vec<u32>> {
    let longest = |entries: &[&[u32]]| entries.iter().map(|f| f.len()).max().unwrap_or(0);
    let (width, on_left, on_right) = (right.len() / inner, longest(left), longest(right));
    // Shared transforms about halve the cost of a product.
    let Some(plan) = plan(field, on_left + on_right, inner * on_left.min(on_right), 2 * on_left * on_right) else {
        return generic::polynomial_matrix_product(field, left, right, inner);
    };
    let column = |index: usize| right[index..].iter().step_by(width).copied().collect::<Vec<_>>();
    let is_long = |column: &Vec<&[u32]>| 2 * longest(column) > TRANSFORM_COST * plan.primes();
    let with_length = |column: Vec<_>| (column.clone(), on_left + longest(&column) - 1);
    let long: Vec<_> = (0..width).map(column).filter(is_long).map(with_length).collect();
    let mut transformed = plan.matrix_product(left, &long).into_iter();
    let mut product = vec![Vec::new(); left.len() / inner * width];
    for (index, column) in (0..width).map(column).enumerate() {
        let entries = if is_long(&column) { transformed.next() } else { None };
        let entries = entries.unwrap_or_else(|| generic::polynomial_matrix_product(field, left, &column, inner));
        for (target, entry) in product[index..].iter_mut().step_by(width).zip(entries) {
            *target = entry;
            generic::trim(field, target);
        }
    }
    product
}

/// One product, by `k! · g[k] = Σ i! · f[i] · shift^(i - k) / (i - k)!`, where the factorials are units.
pub(in crate::prime_field) fn taylor_shift(field: &PrimeField, coefficients: &mut [u32], shift: &u32) {
    let length = coefficients.len();
    if length < 16 {
        return generic::taylor_shift(field, coefficients, shift);
    } else if length > field.modulus as usize {
        return generic::halving_taylor_shift(field, coefficients, shift, 32);
    }
    let mut factorial = 1;
    for (k, c) in (1..).zip(&mut coefficients[1..]) {
        factorial = field.mul(&factorial, &k);
        *c = field.mul(c, &factorial);
    }
    let mut inverses = vec![field.invert(&factorial).expect("the factors are below the prime"); length];
    for k in (1..length).rev() {
        inverses[k - 1] = field.mul(&inverses[k], &(k as u32));
    }
    let mut exponential = generic::powers(field, shift, length);
    field.combine_columns(&mut exponential, &inverses, &[]);
    exponential.reverse();
    coefficients.copy_from_slice(&product_part(field, coefficients, &exponential, length - 1..2 * length - 1));
    field.combine_columns(coefficients, &inverses, &[]);
}
